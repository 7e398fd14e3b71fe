import { expect, test } from "vitest";
import { domain, EPOCH, GENESIS_QC, headerAfter, NOW, qcFor, tcFor } from "../test/chain.ts";
import { CHAIN_ID, keyOf, memberOf } from "../test/keys.ts";
import { firstEpoch } from "./chain-tip.ts";
import { Safety } from "./safety.ts";

const first = headerAfter(null);

test.each([
  ["NotMainSigner", { ...memberOf(0), signer: keyOf(7).address }],
  ["NotInActiveSet", memberOf(7)],
  ["Jailed", memberOf(0, 1, "jailed")],
  ["Disabled", memberOf(0, 1, "disabled")],
])("the gate %s keeps a key from signing anything", (gate, member) => {
  const safety = new Safety(domain, firstEpoch(CHAIN_ID, [member, memberOf(1)]), keyOf(0), null);
  expect([safety.propose(first), safety.vote(first), safety.timeOut()]).toEqual([gate, gate, gate]);
});

test("a validator signs only for the round that it is in, and once, even across a restart", () => {
  const safety = new Safety(domain, EPOCH, keyOf(0), null);
  expect(safety.vote(headerAfter(first))).toBe("RoundMismatch");
  const vote = safety.vote(first);
  expect([vote.round, safety.propose(first).length]).toEqual([1, 132]);

  const restarted = new Safety(domain, EPOCH, keyOf(0), safety.record);
  const rival = { ...first, time: NOW };
  expect([restarted.vote(rival), restarted.propose(rival)]).toEqual([vote, "AlreadyVoted"]);
  expect(restarted.timeOut()).toMatchObject({ round: 1, qc: GENESIS_QC });
});

test("it casts no vote in a round that it has given up", () => {
  const safety = new Safety(domain, EPOCH, keyOf(0), null);
  safety.timeOut();
  expect(safety.vote(first)).toBe("AlreadyVoted");
});

test("after a TC it votes only for a block that builds on the TC's QC or a higher one", () => {
  const safety = new Safety(domain, EPOCH, keyOf(0), null);
  const tc = tcFor(2, qcFor(first));
  safety.observe(tc.qc, tc);
  expect(safety.vote(headerAfter(null, { round: 3, tc }))).toBe("BadBlockRound");
  expect(safety.vote(headerAfter(first, { round: 3 }))).toBe("BadBlockRound");
  expect(safety.vote(headerAfter(first, { round: 3, tc }))).toMatchObject({ round: 3 });
  expect(safety.record).toMatchObject({ lastVotedRound: 3, oneChainRound: 1 });
});
