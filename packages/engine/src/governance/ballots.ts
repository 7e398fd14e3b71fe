import {
  type ActionResponse,
  type Address,
  DAY,
  MINUTE,
  type Millis,
  stringifyJson,
} from "@hl-replica/protocol";
import { type BlockContext, periodsBegun } from "../block/context.ts";
import { invariant } from "../invariant.ts";
import type { Validator } from "../staking/staking.ts";
import { reject, voted } from "../wording.ts";

const LIFETIME: Millis = DAY;
const MAX_OPEN_PER_VALIDATOR = 10_000;

export interface Ballot {
  /** The action, without anything that differs from voter to voter. */
  readonly subject: { readonly type: string };
  readonly opener: Validator;
  readonly expires: Millis;
  readonly voters: Set<Validator>;
  hasPassed: boolean;
}

export class Ballots {
  /** By the subject's JSON, in order of expiry. */
  readonly byKey = new Map<string, Ballot>();
  readonly #openCounts = new Map<Validator, number>();

  openBy(validator: Validator): number {
    return this.#openCounts.get(validator) ?? 0;
  }

  put(key: string, ballot: Ballot): void {
    this.remove(key);
    this.byKey.set(key, ballot);
    this.#count(ballot, 1);
  }

  pass(ballot: Ballot): void {
    this.#count(ballot, -1);
    ballot.hasPassed = true;
  }

  remove(key: string): void {
    const ballot = this.byKey.get(key);
    if (ballot) this.#count(ballot, -1);
    this.byKey.delete(key);
  }

  #count({ opener, hasPassed }: Ballot, change: number): void {
    if (!hasPassed) this.#openCounts.set(opener, this.openBy(opener) + change);
  }
}

/**
 * Counts a vote, and runs `enact` with the one that completes a quorum. If that refuses, so does
 * the vote. A late vote joins the ballot that has passed; a second one opens the matter again.
 */
export function castVote(
  { state: { staking, governance }, now }: BlockContext,
  address: Address,
  subject: Ballot["subject"],
  enact: () => ActionResponse,
): ActionResponse {
  const { ballots } = governance;
  const validator = staking.validators.get(address);
  invariant(validator, "only a validator is authorized to vote");
  const key = stringifyJson(subject);
  const found = ballots.byKey.get(key);
  const isSpent =
    found && (now >= found.expires || (found.hasPassed && found.voters.has(validator)));
  const fresh = { subject, opener: validator, expires: now + LIFETIME, hasPassed: false };
  const ballot = found && !isSpent ? found : { ...fresh, voters: new Set<Validator>() };

  const passes = !ballot.hasPassed && staking.isQuorum(new Set([...ballot.voters, validator]));
  if (ballot !== found && !passes && ballots.openBy(validator) >= MAX_OPEN_PER_VALIDATOR) {
    return reject("tooMany", "open votes", MAX_OPEN_PER_VALIDATOR);
  }
  const response = passes ? enact() : null;
  if (response?.status === "err") return response;

  if (ballot !== found) ballots.put(key, ballot);
  ballot.voters.add(validator);
  if (passes) ballots.pass(ballot);
  return voted(passes);
}

export function pruneBallots(ctx: BlockContext): void {
  if (periodsBegun(ctx, MINUTE) === 0) return;
  const { ballots } = ctx.state.governance;
  for (const [key, { expires }] of ballots.byKey) {
    if (expires > ctx.now) return;
    ballots.remove(key);
  }
}
