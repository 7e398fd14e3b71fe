// Builds certificates and committed blocks by hand, for tests that then spoil one part of them.
import { blockHash, bodyOf, Domain, firstEpoch, Replica, sealTx } from "../src/index.ts";
import { txHash } from "../src/tx.ts";
import { CHAIN_ID, keyOf, memberOf, recover } from "./keys.ts";

export const NOW = Date.UTC(2026, 0, 1);
export const TIMING = {
  idleInterval: 1000,
  roundTimeout: 1000,
  heartbeatInterval: 1000,
  jailAfter: 10_000,
};
export const domain = new Domain(CHAIN_ID, recover);
export const FOUNDERS = [0, 1, 2, 3].map((index) => memberOf(index));
export const EPOCH = firstEpoch(CHAIN_ID, FOUNDERS);
export const GENESIS_QC = { epoch: 0, round: 0, blockHash: CHAIN_ID, votes: [] };

export function signedBy(indexes, statement) {
  return indexes.map(keyOf).map((key) => {
    return { validator: key.address, signature: domain.sign(statement, key) };
  });
}

export function qcFor(header, voters = [0, 1, 2]) {
  const subject = { epoch: header.epoch, round: header.round, blockHash: blockHash(header) };
  return { ...subject, votes: signedBy(voters, { type: "vote", ...subject }) };
}

export function tcFor(round, qc, signers = [0, 1, 2]) {
  const statement = { type: "timeout", epoch: qc.epoch, round, qcRound: qc.round };
  const timeouts = signedBy(signers, statement).map((one) => ({ ...one, qcRound: qc.round }));
  return { round, qc, timeouts };
}

export function txOf(index, nonce, actions = []) {
  const signature = { r: "0x1", s: "0x1", v: 27 };
  const texts = actions.map((action) => JSON.stringify({ signature, action, nonce }));
  return sealTx(domain, keyOf(index), nonce, bodyOf(texts));
}

/** `parent` is null for the first block. */
export function headerAfter(parent, changes = {}, txs = [], voters = undefined) {
  const round = changes.round ?? (parent?.round ?? 0) + 1;
  return {
    epoch: parent?.epoch ?? 0,
    height: (parent?.height ?? 0) + 1,
    round,
    time: NOW + round,
    hardfork: { version: 3, round: 1 },
    proposer: EPOCH.set.leader(round).validator,
    txHashes: txs.map(txHash),
    qc: parent ? qcFor(parent, voters) : GENESIS_QC,
    tc: null,
    nextSet: null,
    ...changes,
  };
}

export function withProof(header, txs = [], voters = undefined) {
  const child = headerAfter(header, {}, [], voters);
  return { header, proof: { between: [], child, grandchildQc: qcFor(child, voters) }, txs };
}

/** At `handoverAt`, validators 4 to 7 take over from the founders. */
export function committedChain(length, handoverAt = Infinity) {
  const blocks = [];
  for (let height = 1; height <= length; height++) {
    const isLater = height > handoverAt;
    const voters = isLater ? [4, 5, 6] : [0, 1, 2];
    const nextSet = height === handoverAt ? [4, 5, 6, 7].map((index) => memberOf(index)) : null;
    const txs = [txOf(0, NOW + height, [{ type: "noop" }])];
    const changes = { epoch: isLater ? 1 : 0, nextSet };
    const header = headerAfter(blocks.at(-1)?.header ?? null, changes, txs, voters);
    blocks.push(withProof(header, txs, voters));
  }
  return blocks;
}

export function executedAt(height, changes = {}) {
  const broadcasters = new Set();
  return { height, members: FOUNDERS, broadcasters, clockLead: 0, dueTime: Infinity, ...changes };
}

/** Null for a non-validator. */
export function replicaOf(index, start = {}) {
  const key = index === null ? null : keyOf(index);
  const terms = { domain, key, timing: TIMING, hardfork: 3, takesControls: false };
  const tip = { block: EPOCH.anchor, epoch: EPOCH };
  const stored = { record: null, held: [], recentTxs: [] };
  return new Replica(terms, { tip, executed: executedAt(0), ...stored, ...start });
}

export function faultOf(run) {
  try {
    run();
    return null;
  } catch (error) {
    return error.code ?? error;
  }
}
