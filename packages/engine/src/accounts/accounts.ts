import type { Address } from "@hl-replica/protocol";
import { Agents } from "./agents.ts";
import { Nonces } from "./nonces.ts";

/** Who may act, and with which nonces. */
export class Accounts {
  /** An address becomes a user when it first receives funds. */
  readonly users = new Set<Address>();
  readonly agents = new Agents();
  readonly nonces = new Nonces();

  readonly validators: ReadonlySet<Address>;
  /** Apart from the users' nonces, so that no user action can use up a validator's. */
  readonly validatorNonces = new Nonces();

  constructor(validators: readonly Address[]) {
    this.validators = new Set(validators);
  }
}
