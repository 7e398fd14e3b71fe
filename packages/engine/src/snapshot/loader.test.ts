import { encodeRecord, MINUTE } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { everyKindScenario, playEveryKind } from "../../test/every-kind.ts";
import { ALICE, BOB, CAROL, DAVE, ETH, Scenario } from "../../test/scenario.ts";
import { recordsOf, Twin } from "../../test/twin.ts";
import { StateLoader, saveState } from "../index.ts";

test("a loaded state keeps nothing of the bytes that it was read from", () => {
  const ex = everyKindScenario();
  playEveryKind(ex);
  const loader = new StateLoader();
  for (const [section, records] of saveState(ex.state)) {
    const bytes = Buffer.concat([...records].map(encodeRecord));
    if (bytes.length > 0) loader.addEncoded(section, bytes);
    bytes.fill(0);
  }
  expect(recordsOf(loader.finish())).toEqual(recordsOf(ex.state));
});

test("after a load, a pruned position leaves its watch behind only if it had one", () => {
  const ex = new Scenario({ funds: { [DAVE]: "500" } });
  // Dave and Carol can fail. Alice's cash covers any fall, so nothing is watched for her.
  ex.trade(DAVE, "buy", "1", "2000");
  ex.trade(ALICE, "buy", "1", "2000");
  ex.setPrice(ETH, "2000");
  ex.trade(DAVE, "sell", "1", "2000");
  const twin = new Twin(ex);
  ex.block = (entries = []) => {
    const results = Scenario.prototype.block.call(ex, entries);
    twin.follow(entries);
    return results;
  };
  const watches = () =>
    recordsOf(twin.state)
      .filter(([section]) => section === "riskWatches")
      .map(([, { user, isOrphan = false }]) => [user, isOrphan]);
  expect(watches()).toEqual([
    [CAROL, false],
    [DAVE, false],
  ]);

  ex.trade(ALICE, "sell", "1", "2000", { maker: BOB });
  // A recent price action keeps the marks, and so the watches, from being renewed.
  ex.now += MINUTE;
  for (const { perps } of [ex.state, twin.state]) perps.lastPriceAction = ex.now;
  ex.block();
  expect(twin.state.perps.peek(ALICE).positions.size).toBe(0);
  expect(watches()).toEqual([
    [CAROL, false],
    [DAVE, true],
  ]);

  // These take the rows that have become free.
  ex.trade(DAVE, "sell", "1", "2000", { maker: ALICE });
  ex.setPrice(ETH, "2001");
  twin.restart();
  twin.expectSameGraph();
});
