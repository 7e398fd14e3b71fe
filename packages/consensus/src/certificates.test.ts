import { expect, test } from "vitest";
import {
  domain,
  EPOCH,
  faultOf,
  GENESIS_QC,
  headerAfter,
  qcFor,
  signedBy,
  tcFor,
} from "../test/chain.ts";
import { CHAIN_ID, keyOf, memberOf, recover } from "../test/keys.ts";
import { checkQc, checkTc } from "./certificates.ts";
import { firstEpoch } from "./chain-tip.ts";
import { Domain } from "./signing.ts";
import { ValidatorSet } from "./validator-set.ts";

const first = headerAfter(null);
const qc = qcFor(first);

test("a quorum is over two thirds of the voters' stake, whatever their number", () => {
  const members = [memberOf(0, 60), memberOf(1, 7), memberOf(2, 6), memberOf(3, 26)];
  const epoch = firstEpoch(CHAIN_ID, [...members, memberOf(4, 500, "jailed")]);
  const verdict = (voters) => faultOf(() => checkQc(domain, epoch, qcFor(first, voters)));
  // Of 99, 66 is too little and 67 is enough.
  expect(
    [
      [0, 2],
      [0, 1],
      [1, 2, 3],
      [0, 4],
    ].map(verdict),
  ).toEqual(["QcNoQuorum", null, "QcNoQuorum", "UnknownValidator"]);
});

test.each([
  [null, qc],
  [null, GENESIS_QC],
  ["QcDuplicateVoter", qcFor(first, [0, 1, 1])],
  ["BadSignature", { ...qc, blockHash: CHAIN_ID }],
  ["BadSignature", { ...qc, votes: signedBy([0, 1, 2], { ...qc, type: "proposal" }) }],
  ["QcRoundBeforeHardfork", { ...GENESIS_QC, blockHash: qc.blockHash }],
  ["WrongEpoch", qcFor({ ...first, epoch: 1 })],
])("a QC: %s", (fault, given) => {
  expect(faultOf(() => checkQc(domain, EPOCH, given))).toBe(fault);
});

test("a QC of one chain does not hold on another", () => {
  const other = new Domain(`0x${"d".repeat(64)}`, recover);
  expect(faultOf(() => checkQc(other, EPOCH, qc))).toBe("BadSignature");
});

test.each([
  [null, tcFor(2, qc)],
  ["TcNoQuorum", tcFor(2, qc, [0, 1])],
  ["AlreadyHaveTimeoutFromNode", tcFor(2, qc, [0, 1, 1])],
  ["TimeoutRoundMismatch", tcFor(1, qc)],
  ["TcQcMismatch", { ...tcFor(2, qc), qc: GENESIS_QC }],
  ["QcNoQuorum", tcFor(2, qcFor(first, [0]))],
  ["BadSignature", { ...tcFor(2, qc), round: 3 }],
])("a TC: %s", (fault, given) => {
  expect(faultOf(() => checkTc(domain, EPOCH, given))).toBe(fault);
});

test.each([
  ["EmptyValidators", []],
  ["EmptyValidators", [memberOf(0, 1, "jailed")]],
  ["BadValidatorSet", [memberOf(0), { ...memberOf(1), signer: keyOf(0).address }]],
  ["BadValidatorSet", [memberOf(0, 0)]],
])("a set: %s", (fault, members) => {
  expect(faultOf(() => new ValidatorSet(members))).toBe(fault);
});

test("validators lead in proportion to their stake, and a jailed one never", () => {
  const stakes = [50, 30, 15, 5];
  const members = stakes.map((stake, index) => memberOf(index, stake));
  const set = new ValidatorSet([memberOf(9, 100, "jailed"), ...members]);
  const leaders = Array.from({ length: 1000 }, (_, at) => set.leader(1_493_629_492 + at));
  for (const [index, stake] of stakes.entries()) {
    const led = leaders.filter((leader) => leader === members[index]).length;
    expect(Math.abs(led - 10 * stake)).toBeLessThanOrEqual(3);
  }
});
