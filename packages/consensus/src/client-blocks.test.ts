import { expect, test } from "vitest";
import {
  committedChain,
  domain,
  EPOCH,
  faultOf,
  headerAfter,
  NOW,
  qcFor,
  replicaOf,
  txOf,
  withProof,
} from "../test/chain.ts";
import { keyOf } from "../test/keys.ts";
import { checkHandover } from "./client-blocks.ts";
import { sealTx } from "./tx.ts";

const [first, second] = committedChain(2);
const { header, proof, txs } = second;
const rival = headerAfter(null, { time: NOW });
const lateChild = headerAfter(header, { round: 4 });
const holding = (tx) => withProof(headerAfter(first.header, {}, [tx]), [tx]);
const proved = (changes) => ({ ...second, proof: { ...proof, ...changes } });

function verdicts(blocks) {
  const replica = replicaOf(null);
  return blocks.map((block) => {
    const { refusal, committed } = replica.step({ type: "synced", block }, NOW);
    return refusal?.code ?? committed.length;
  });
}

test.each([
  ["ClientBlockQcRound", withProof({ ...header, qc: { ...header.qc, round: 0 } }, txs)],
  ["ClientBlockQcHash", withProof({ ...header, qc: qcFor(rival) }, txs)],
  ["ClientBlockTx", holding({ ...txs[0], nonce: 5 })],
  ["ClientBlockTx", holding(sealTx(domain, keyOf(0), NOW, Buffer.from("[1]")))],
  ["ClientBlockTxHashes", { ...second, txs: [txOf(1, NOW)] }],
  ["ClientBlockTxHashes", { ...second, txs: [] }],
  ["ClientBlockTime", withProof({ ...header, time: NOW }, txs)],
  ["ClientBlockMissingCommitProof", { ...second, proof: null }],
  ["CommitProofChildQc", { ...second, proof: first.proof }],
  ["CommitProofChildQc", { ...second, header: { ...header, proposer: keyOf(9).address } }],
  ["CommitProofGrandchildQc", proved({ grandchildQc: qcFor(header) })],
  ["CommitProofConsecutive", proved({ child: lateChild, grandchildQc: qcFor(lateChild) })],
  ["QcNoQuorum", withProof(header, txs, [0, 1])],
  ["UnknownValidator", withProof(header, txs, [4, 5, 6])],
  ["BadBlockHeight", withProof({ ...header, height: 3 }, txs)],
])("a non-validator refuses a block by %s, and then takes the true one", (fault, block) => {
  expect(verdicts([first, block, second, second])).toEqual([1, fault, 1, 0]);
});

test("a block that was committed as an ancestor is proved through its descendants", () => {
  const { proof: later } = withProof(lateChild);
  expect(verdicts([first, proved({ ...later, between: [lateChild] })])).toEqual([1, 1]);
  expect(verdicts([first, proved(later)])).toEqual([1, "CommitProofChildQc"]);
});

test("after a handover only the new validators can commit a block", () => {
  const [one, handover, next] = committedChain(3, 2);
  const byOldSet = withProof(headerAfter(handover.header));
  const inNewName = withProof(next.header, next.txs, [0, 1, 2]);
  expect(verdicts([one, handover, byOldSet, inNewName, next])).toEqual([
    1,
    1,
    "WrongEpoch",
    "UnknownValidator",
    1,
  ]);

  expect(checkHandover(domain, EPOCH, handover).set.members).toBe(handover.header.nextSet);
  expect(faultOf(() => checkHandover(domain, EPOCH, one))).toBe("NoHandover");
  const selfMade = withProof(handover.header, [], [4, 5, 6]);
  expect(faultOf(() => checkHandover(domain, EPOCH, selfMade))).toBe("UnknownValidator");
});
