// What a leader puts in a block, and what the others ask of it before they vote.
import { type Address, type Hex, MINUTE, type Millis, SECOND } from "@hl-replica/protocol";
import type { Branch } from "./block-tree.ts";
import { blockHash, type FullBlock, type Header, MAX_BLOCK_BYTES, type Member } from "./blocks.ts";
import { checkQc, checkSigned, checkTc, opensRound } from "./certificates.ts";
import { asParent, type ChainTip, type Epoch, type Parent } from "./chain-tip.ts";
import { checkParent, checkSequel, checkTxHashes } from "./client-blocks.ts";
import { demand } from "./faults.ts";
import type { Mempool } from "./mempool.ts";
import type { Proposal } from "./messages.ts";
import type { Domain } from "./signing.ts";
import { txHash } from "./tx.ts";
import { setHash } from "./validator-set.ts";

const MAX_CLOCK_DRIFT: Millis = 5 * SECOND;
/** Consensus waits for execution beyond this. */
export const MAX_UNEXECUTED_BLOCKS = 16;
/** While chain time is further behind, blocks hold no actions, whose nonces would be refused. */
const MAX_TIME_LAG: Millis = MINUTE;

/** What consensus needs to know of the executed state. */
export interface Executed {
  readonly height: number;
  /** The validators as the staking state has them. */
  readonly members: readonly Member[];
  /** Beside the signers of the validators who vote. */
  readonly broadcasters: ReadonlySet<Address>;
  /** How far chain time has been moved ahead of the clock. */
  readonly clockLead: Millis;
  /** The next time that a block must not jump over. */
  readonly dueTime: Millis;
}

/** Where a block would stand. */
export interface Ground {
  readonly tip: ChainTip;
  readonly branch: Branch;
  readonly executed: Executed;
  readonly mempool: Mempool;
  /** The newest that this release can execute. */
  readonly hardfork: number;
  readonly now: Millis;
}

/** All that can be checked without the block's ancestors. */
export function checkProposal(domain: Domain, epoch: Epoch, { block, signature }: Proposal): void {
  const { header, txs } = block;
  const { round, proposer, qc, tc } = header;
  demand(proposer === epoch.set.leader(round).validator, "WrongProposer");
  const subject = { epoch: epoch.number, round, blockHash: blockHash(header) };
  checkSigned(domain, epoch, { type: "proposal", ...subject }, [
    { validator: proposer, signature },
  ]);
  demand(opensRound(round, qc, tc), "BadBlockRound");
  checkQc(domain, epoch, qc);
  if (tc) checkTc(domain, epoch, tc);
  demand(txs.reduce((sum, { body }) => sum + body.length, 0) <= MAX_BLOCK_BYTES, "BlockTooLarge");
  checkTxHashes(block);
}

export function isExecutionBehind({ tip, executed }: Ground): boolean {
  return tip.block.height - executed.height > MAX_UNEXECUTED_BLOCKS;
}

/** Whether anything waits for a block, or for the blocks that would commit one. */
export function hasWork(ground: Ground): boolean {
  const { tip, branch, executed, mempool } = ground;
  if (executed.dueTime <= chainNow(ground) && tip.block.time < executed.dueTime) return true;
  if (branch.some(({ header, txs }) => txs.length > 0 || header.nextSet)) return true;
  return wantedSet(ground) !== null || (takesActions(ground) && mempool.size > 0);
}

export function buildBlock(
  ground: Ground,
  place: Pick<Header, "round" | "proposer" | "qc" | "tc">,
): FullBlock {
  const { tip, branch, mempool, hardfork: version } = ground;
  const parent = parentOf(ground);
  const isOpen = !followsHandover(branch);
  const txs = isOpen && takesActions(ground) ? mempool.select(inFlight(branch)) : [];
  const isSameFork = parent.hardfork !== null && parent.hardfork.version >= version;
  const header = {
    epoch: tip.epoch.number,
    height: parent.height + 1,
    time: timeFor(ground),
    hardfork: isSameFork ? parent.hardfork : { version, round: place.round },
    txHashes: txs.map(txHash),
    nextSet: isOpen ? wantedSet(ground) : null,
    ...place,
  };
  return { header, txs };
}

/** False if this validator's clock or state may yet come to agree. It throws if they never can. */
export function approves(ground: Ground, { header, txs }: FullBlock): boolean {
  const parent = parentOf(ground);
  checkParent(parent, header);
  checkSequel(parent, header);
  // Every hour after the first block gets a block of its own before any action runs.
  const isStale = parent.height === 0 && chainNow(ground) - header.time > MAX_TIME_LAG;
  demand(!isStale, "FirstBlockTooOld");
  checkHardfork(ground, parent, header);
  const isEmpty = txs.length === 0 && !header.nextSet;
  demand(isEmpty || !followsHandover(ground.branch), "BlockAfterHandover");

  if (header.time > Math.max(parent.time, chainNow(ground) + MAX_CLOCK_DRIFT)) return false;
  const wanted = wantedSet(ground);
  if (header.nextSet && (!wanted || setHash(header.nextSet) !== setHash(wanted))) return false;
  ground.mempool.checkProposed(txs, inFlight(ground.branch), ground.now);
  return true;
}

/** So a hardfork begins once a quorum runs the release that has it. */
function checkHardfork({ hardfork: newest }: Ground, parent: Parent, header: Header): void {
  const { version, round } = header.hardfork;
  const isKept = version === parent.hardfork?.version && round === parent.hardfork.round;
  const isNew = version === newest && version > (parent.hardfork?.version ?? 0);
  demand(version <= newest && (isKept || (isNew && round === header.round)), "BadHardfork");
}

/** A state from before the epoch would ask for a set that is already replaced. */
function wantedSet({ tip: { epoch }, executed }: Ground): readonly Member[] | null {
  const differs = setHash(executed.members) !== setHash(epoch.set.members);
  return differs && executed.height >= epoch.anchor.height ? executed.members : null;
}

/** Such blocks only serve to commit the handover, and are then dropped. */
function followsHandover(branch: Branch): boolean {
  return branch.some(({ header }) => header.nextSet);
}

function inFlight(branch: Branch): Set<Hex> {
  return new Set(branch.flatMap(({ header }) => header.txHashes));
}

function parentOf({ tip, branch }: Ground): Parent {
  const last = branch.at(-1);
  return last ? asParent(last.header) : tip.block;
}

function timeFor(ground: Ground): Millis {
  return Math.max(parentOf(ground).time, Math.min(chainNow(ground), ground.executed.dueTime));
}

function takesActions(ground: Ground): boolean {
  return chainNow(ground) - timeFor(ground) <= MAX_TIME_LAG;
}

function chainNow({ now, executed }: Ground): Millis {
  return now + executed.clockLead;
}
