// What a node that takes no part in the votes checks before it believes a block.
import { type Block, millisToTime } from "@hl-replica/protocol";
import {
  blockHash,
  type ClientBlock,
  type CommitProof,
  type FullBlock,
  type Header,
  type Qc,
  type Tx,
} from "./blocks.ts";
import { checkQc } from "./certificates.ts";
import { type ChainTip, type Epoch, epochAfter, type Parent } from "./chain-tip.ts";
import { ConsensusError, demand } from "./faults.ts";
import type { Domain } from "./signing.ts";
import { actionsIn, bundleOf, checkTxSigned, txHash } from "./tx.ts";

/** The official node's nine checks, in its order, and then the signatures of the proof. */
export function checkClientBlock(domain: Domain, tip: ChainTip, block: ClientBlock): void {
  const { header, txs, proof } = block;
  checkParent(tip.block, header);
  for (const tx of txs) checkTx(domain, tx);
  checkTxHashes(block);
  checkSequel(tip.block, header);
  checkCommitProof(domain, tip.epoch, header, proof);
}

/** Gives the next epoch, without the blocks in between. */
export function checkHandover(
  domain: Domain,
  epoch: Epoch,
  { header, proof }: Pick<ClientBlock, "header" | "proof">,
): Epoch {
  checkCommitProof(domain, epoch, header, proof);
  return epochAfter(header);
}

export function checkParent(parent: Parent, { qc }: Header): void {
  demand(qc.round === parent.round, "ClientBlockQcRound");
  demand(qc.blockHash === parent.hash, "ClientBlockQcHash");
}

export function checkSequel(parent: Parent, { time, height }: Header): void {
  demand(time >= parent.time, "ClientBlockTime");
  demand(height === parent.height + 1, "BadBlockHeight");
}

export function checkTxHashes({ header: { txHashes }, txs }: FullBlock): void {
  const areListed = txs.every((tx, at) => txHash(tx) === txHashes[at]);
  demand(areListed && txs.length === txHashes.length, "ClientBlockTxHashes");
}

function checkTx(domain: Domain, tx: Tx): void {
  try {
    checkTxSigned(domain, tx);
    actionsIn(tx.body);
  } catch (error) {
    throw error instanceof ConsensusError ? new ConsensusError("ClientBlockTx", error.code) : error;
  }
}

/** A hash covers its whole header, so the last QC's signatures vouch for all that leads to it. */
function checkCommitProof(
  domain: Domain,
  epoch: Epoch,
  header: Header,
  proof: CommitProof | null,
): void {
  demand(proof, "ClientBlockMissingCommitProof");
  const { between, child, grandchildQc } = proof;
  let parent = header;
  for (const next of [...between, child]) {
    demand(certifies(next.qc, parent), "CommitProofChildQc");
    parent = next;
  }
  demand(certifies(grandchildQc, child), "CommitProofGrandchildQc");
  demand(child.round === child.qc.round + 1, "CommitProofConsecutive");
  demand(header.epoch === epoch.number, "WrongEpoch");
  checkQc(domain, epoch, grandchildQc);
}

function certifies(qc: Qc, header: Header): boolean {
  return qc.round === header.round && qc.blockHash === blockHash(header);
}

/** In the shape of `replica_cmds`, which is what the engine executes. */
export function executable({ header, txs }: FullBlock): Block {
  const { height, time, round, qc, hardfork, proposer } = header;
  const bundles = txs.map(bundleOf);
  return {
    height,
    time: millisToTime(time),
    round,
    parentRound: qc.round,
    hardfork,
    proposer,
    bundles,
  };
}
