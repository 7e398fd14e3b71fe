import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { EPOCH, FOUNDERS, replicaOf, txOf } from "../../../consensus/test/chain.ts";
import { Driver } from "../../src/networked/driver.ts";

/** The first round's leader, with a bundle to propose. */
function leaderWith(write) {
  // Or a pause of this process would bring another heartbeat, and a timeout.
  const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now());
  onTestFinished(() => clock.mockRestore());
  const index = FOUNDERS.indexOf(EPOCH.set.leader(1));
  const [sent, halts] = [[], []];
  const network = { sendTo: (_to, { message }) => sent.push(message.type), publish() {} };
  const onHalt = (error) => halts.push(error.message);
  const driver = new Driver({ replica: replicaOf(index), committed: { write }, network, onHalt });
  driver.step({ type: "tx", tx: txOf(index, Date.now()) });
  return { driver, sent, halts };
}

test("no signature leaves before the safety record is durable", async () => {
  let finish = () => {};
  const write = vi.fn(async () => {});
  write.mockImplementationOnce(() => new Promise((resolve) => (finish = resolve)));
  const { driver, sent } = leaderWith(write);
  driver.step({ type: "tick" });
  await nextTurn();
  expect(write.mock.calls).toMatchObject([
    [[{ record: { lastVotedRound: 1, lastProposedRound: 1 } }]],
  ]);
  expect(sent).toEqual([]);
  finish();
  await driver.stop();
  expect(sent).toEqual(["tx", "heartbeat", "proposal", "vote"]);
});

test("if it cannot be written, none leaves at all and the node halts", async () => {
  const { driver, sent, halts } = leaderWith(() => Promise.reject(new Error("disk full")));
  await nextTurn();
  driver.step({ type: "tick" });
  await driver.stop();
  expect([sent, halts]).toEqual([[], ["disk full"]]);
});
