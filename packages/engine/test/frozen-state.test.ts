import { encodeRecord, formatUsd } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { freezeState, views } from "../src/index.ts";
import { CrowdPlay } from "./crowd-play.ts";
import { ProductPlay } from "./product-play.ts";
import { ALICE, CAROL, Scenario } from "./scenario.ts";
import { load, recordsOf } from "./twin.ts";

const bytesOf = (records) =>
  Buffer.concat(records.map((one) => (one instanceof Uint8Array ? one : encodeRecord(one))));

test.each([
  [CrowdPlay, 3, 8],
  [ProductPlay, 8, 50],
])(
  "in %o a frozen state gives the bytes of its own block, many blocks later",
  (Story, rounds, blocks) => {
    const story = new Story(3);
    const { state } = story.ex;
    for (let round = 0; round < rounds; round++) {
      state.accounts.awakeLimit = round % 2 ? 0 : 5000;
      const expected = bytesOf(recordsOf(state).map(([, record]) => record));
      const frozen = freezeState(state);
      for (let block = 0; block < blocks; block++) story.ex.block(story.next());
      const bytes = bytesOf(frozen.sections.flatMap(([, records]) => [...records]));
      frozen.release();
      expect(bytes.equals(expected), `round ${round}`).toBe(true);
    }
  },
);

test("funding and a fall of prices leave only those awake who cannot sleep", () => {
  const story = new CrowdPlay(1);
  const { accounts } = story.ex.state;
  accounts.awakeLimit = 0;
  for (let block = 0; block < 10; block++) story.ex.block(story.next());
  const awake = [...accounts.profiles.awake()];
  expect(awake.length).toBeGreaterThan(0);
  expect(awake.filter(({ openOrders }) => openOrders === 0)).toEqual([]);
});

test("a dex's collateral is summed without waking anyone", () => {
  const story = new CrowdPlay(1);
  for (let block = 0; block < 5; block++) story.ex.block(story.next());
  const { accounts, perps } = load(recordsOf(story.ex.state));
  const awake = accounts.profiles.awakeCount;
  const status = views.perpDexStatus(perps);
  expect(accounts.profiles.awakeCount).toBe(awake);

  const total = [...perps.accounts.values()].reduce((sum, { wholeValue }) => sum + wholeValue, 0);
  expect(status).toEqual({ totalNetDeposit: formatUsd(total) });
});

test("an account's value is the same double before and after a sleep", () => {
  const perps = [..."ABC"].map((name) => ({ name, szDecimals: 2, marginTableId: 10, px: "100" }));
  const ex = new Scenario({ perps });
  // As doubles, 0.3 + 0.2 + 0.1 is not 0.1 + 0.2 + 0.3.
  for (const [a, px] of [...["99.9", "99.8", "99.7"].entries()].reverse())
    ex.trade(ALICE, "buy", "1", px, { maker: CAROL, a });
  const slept = load(recordsOf(ex.state));
  expect(views.accountValue(ex.state, ALICE).unrealizedPnl).toBeCloseTo(0.6);
  expect(views.accountValue(slept, ALICE)).toEqual(views.accountValue(ex.state, ALICE));
});
