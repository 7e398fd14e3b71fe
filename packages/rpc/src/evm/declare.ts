import { describeFault } from "@hl-replica/protocol";
import { z } from "zod";
import type { Service } from "../service.ts";
import type { Simulator } from "./calls/simulator.ts";
import type { Filters } from "./filters.ts";
import type { DevSettings } from "./methods/dev.ts";
import { CODE, RpcError } from "./rpc-error.ts";
import type { Subscriptions } from "./subscriptions.ts";

export interface EvmService extends Service {
  readonly simulator: Simulator;
  readonly filters: Filters;
  readonly settings: DevSettings;
}

export interface Caller extends EvmService {
  readonly ip: string;
  /** Throws unless the caller may drive a devnet. */
  readonly checkIsOwn: (method: string) => void;
  /** Null over HTTP. */
  readonly subscriptions: Subscriptions | null;
}

/** Its keys are in the order of the parameters. */
type Params = Readonly<Record<string, z.ZodType>>;

export interface Method {
  readonly summary: string;
  readonly params: Params;
  answer(caller: Caller, params: readonly unknown[]): unknown;
}

export function method<P extends Params>(
  summary: string,
  params: P,
  answer: (caller: Caller, params: z.output<z.ZodObject<P>>) => unknown,
): Method {
  const schema = z.object(params);
  const names = Object.keys(params);
  return {
    summary,
    params,
    answer(caller, values) {
      if (values.length > names.length) {
        throw new RpcError(CODE.params, `too many arguments, want at most ${names.length}`);
      }
      const named = names.map((name, at) => [name, values[at] ?? undefined]);
      const parsed = schema.safeParse(Object.fromEntries(named));
      if (parsed.success) return answer(caller, parsed.data);
      throw new RpcError(CODE.params, `invalid argument ${describeFault(parsed.error)}`);
    },
  };
}
