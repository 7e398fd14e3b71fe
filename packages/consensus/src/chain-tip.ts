import type { Hex, Millis } from "@hl-replica/protocol";
import { blockHash, type Header, type Member, type Qc } from "./blocks.ts";
import { demand } from "./faults.ts";
import { ValidatorSet } from "./validator-set.ts";

/** What a block must know of its parent. */
export interface Parent {
  readonly hash: Hex;
  readonly height: number;
  readonly round: number;
  readonly time: Millis;
  readonly hardfork: Header["hardfork"] | null;
}

/** The rounds of one validator set. */
export interface Epoch {
  readonly number: number;
  readonly set: ValidatorSet;
  /** The handover that began it, or the genesis. */
  readonly anchor: Parent;
}

/** The last committed block, and the epoch of the next. */
export interface ChainTip {
  readonly block: Parent;
  readonly epoch: Epoch;
}

export function firstEpoch(chainId: Hex, founders: readonly Member[]): Epoch {
  const anchor = { hash: chainId, height: 0, round: 0, time: 0, hardfork: null };
  return { number: 0, set: new ValidatorSet(founders), anchor };
}

export function epochAfter(handover: Header): Epoch {
  demand(handover.nextSet, "NoHandover");
  const set = new ValidatorSet(handover.nextSet);
  return { number: handover.epoch + 1, set, anchor: asParent(handover) };
}

export function tipAfter({ epoch }: ChainTip, header: Header): ChainTip {
  return { block: asParent(header), epoch: header.nextSet ? epochAfter(header) : epoch };
}

export function asParent(header: Header): Parent {
  const { height, round, time, hardfork } = header;
  return { hash: blockHash(header), height, round, time, hardfork };
}

/** What an epoch's first block builds on. It needs no votes, because the anchor is committed. */
export function anchorQc({ number, anchor }: Epoch): Qc {
  return { epoch: number, round: anchor.round, blockHash: anchor.hash, votes: [] };
}
