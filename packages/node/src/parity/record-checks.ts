// The engine's rules that a record can be held to by itself.
import { isOfficialHardfork, Nonces, rulesAt } from "@hl-replica/engine";
import {
  type Block,
  type Hex,
  isRecord,
  isValidatorAction,
  type PlainAction,
  type RecordedAction,
  type RecordedBlock,
  type SignedAction,
  type Signer,
  timeToMillis,
  unwrapped,
} from "@hl-replica/protocol";
import type { Tally } from "../verify/report.ts";
import { shownOids } from "./oid-plan.ts";
import { statusesOf } from "./outcomes.ts";

/** Beyond this many, the nonces seen so far are forgotten. */
const MAX_SIGNERS = 200_000;

interface Entry {
  readonly bundle: number;
  readonly index: number;
  readonly signed: SignedAction;
  readonly signer: Signer;
  readonly recorded: RecordedAction;
}

export class RecordChecks {
  readonly #tally: Tally;
  #block: Block | null = null;
  #place = "";
  #now = 0;
  #window = { min: 0, max: 0 };
  #nonces = new Nonces();
  #signerCount = 0;
  #lastOid: number | null = null;

  constructor(tally: Tally) {
    this.#tally = tally;
  }

  startBlock({ block, place }: RecordedBlock): void {
    const [before, then] = [this.#block, this.#now];
    const { nonceMaxAge, nonceMaxLead } = rulesAt(block.hardfork);
    this.#block = block;
    this.#place = `${place}: block ${block.height}`;
    this.#now = timeToMillis(block.time);
    // A devnet's time can be any way ahead of its clients' clocks.
    const min = isOfficialHardfork(block.hardfork) ? this.#now - nonceMaxAge : 0;
    this.#window = { min, max: this.#now + nonceMaxLead };
    if (!before) return;

    const { height, round, parentRound } = block;
    const follows =
      height === before.height + 1 &&
      this.#now >= then &&
      parentRound >= before.round &&
      round > parentRound;
    this.#tally.check("continuity", follows, () => {
      const own = `time ${block.time}, round ${round} and parent round ${parentRound}`;
      const last = `block ${before.height} of time ${before.time} and round ${before.round}`;
      return `${this.#place}: with ${own} it cannot follow ${last}`;
    });
  }

  /** In the order of execution. */
  action(entry: Entry): void {
    const { action } = entry.signed;
    if (action.type === "unsupported" || entry.recorded.res.status !== "ok") return;
    if (action.type !== "evmRawTx" && !isValidatorAction(action.type)) this.#checkNonce(entry);
    const inner = unwrapped(action);
    const cloids = cloidsOf(inner);
    if (cloids) this.#checkStatuses(entry, cloids);
    if (cloids || inner.type === "trailingStop") this.#checkOids(entry);
  }

  #checkNonce(entry: Entry): void {
    const { signer, signed } = entry;
    if (signer === null) return;
    if (this.#nonces.highest(signer) === 0 && ++this.#signerCount > MAX_SIGNERS) {
      this.#nonces = new Nonces();
      this.#signerCount = 1;
    }
    const hasExpired = this.#window.min > 0 && (signed.expiresAfter ?? this.#now) < this.#now;
    const refusal = this.#nonces.consume(signer, signed.nonce, this.#window)?.response;
    this.#check("nonces", entry, !hasExpired && refusal === undefined, () => {
      return `it was accepted from ${signer}, but would be refused here: ${refusal ?? "expired"}`;
    });
  }

  #checkStatuses(entry: Entry, cloids: readonly (Hex | null)[]): void {
    const statuses = statusesOf(entry.recorded.res) ?? [];
    const fits = statuses.length === cloids.length || statuses.length === 1;
    const stranger = statuses.findIndex((status, at) => {
      const ids = isRecord(status) ? (status.resting ?? status.filled) : null;
      return isRecord(ids) && typeof ids.cloid === "string" && ids.cloid !== cloids[at];
    });
    this.#check("statuses", entry, fits && stranger < 0, () => {
      return fits
        ? `status ${stranger} names another cloid than its order has`
        : `it asks for ${cloids.length} and has ${statuses.length} statuses`;
    });
  }

  #checkOids(entry: Entry): void {
    for (const oid of shownOids(entry.recorded.res)) {
      const last = this.#lastOid;
      this.#lastOid = oid;
      if (last === null) continue;
      this.#check("oidOrder", entry, oid > last, () => {
        return `oid ${oid} comes after oid ${last} in the order of execution`;
      });
    }
  }

  #check(name: string, { bundle, index }: Entry, holds: boolean, describe: () => string): void {
    this.#tally.check(name, holds, () => {
      return `${this.#place}, bundle ${bundle}, action ${index}: ${describe()}`;
    });
  }
}

/** One for each status that a batch should get, or null if the action is no batch. */
function cloidsOf(action: PlainAction): (Hex | null)[] | null {
  switch (action.type) {
    case "order":
      return action.orders.map(({ c }) => c ?? null);
    case "batchModify":
      return action.modifies.map(({ order }) => order.c ?? null);
    case "cancel":
    case "cancelByCloid":
      return action.cancels.map(() => null);
    default:
      return null;
  }
}
