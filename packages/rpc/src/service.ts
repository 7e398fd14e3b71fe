import type { Backend } from "./backend.ts";
import type { Faults } from "./faults/faults.ts";
import type { Limits } from "./rate-limits.ts";
import type { Upstream } from "./upstream.ts";

/** What answers a request, whether it came over HTTP or a socket. */
export interface Service {
  readonly backend: Backend;
  readonly upstream: Upstream | null;
  readonly limits: Limits;
  /** Only a devnet ever has any. */
  readonly faults: Faults;
}
