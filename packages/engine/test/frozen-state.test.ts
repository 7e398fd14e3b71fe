import { encodeRecord } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { freezeState } from "../src/index.ts";
import { CrowdPlay } from "./crowd-play.ts";
import { ProductPlay } from "./product-play.ts";
import { recordsOf } from "./twin.ts";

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
