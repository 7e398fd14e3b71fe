import { views } from "@hl-replica/engine";
import { expect, test } from "vitest";
import { RandomPlay } from "../../../engine/test/random-play.ts";
import { writeFiles } from "../../../storage/test/temp-folder.ts";
import { verify } from "./verify.ts";

const STREAMS = {
  node_fills: "fills",
  node_order_statuses: "orderStatuses",
  node_raw_book_diffs: "bookDiffs",
};

/** The files that an official node would write for a random story, from an empty book on. */
function filesOf(seed) {
  const story = new RandomPlay(seed);
  const results = Array.from({ length: 400 }, () => {
    story.ex.block(story.next());
    return story.ex.last;
  });
  const coins = views.meta(story.ex.state.perps).universe.map(({ name }) => [name, [[], []]]);
  const files = { snapshot: JSON.stringify([0, coins]) };
  for (const [name, key] of Object.entries(STREAMS)) {
    const line = (result) =>
      JSON.stringify({
        block_time: result.block.time,
        block_number: result.block.height,
        events: result[key],
      });
    files[name] = results.map(line).join("\n");
  }
  return files;
}

// The recorded samples lack triggers, liquidations, self-trades and makers short of margin.
test("verify follows every kind of event that the engine itself produces", async () => {
  const given = new Set();
  for (let seed = 1; seed <= Number(process.env.HL_SEEDS ?? 15); seed++) {
    const report = await verify([writeFiles(filesOf(seed))], "Testnet");
    expect(report.mismatches.slice(0, 1), `seed ${seed}`).toEqual([]);
    expect(report.checks.trades.matched).toBeGreaterThan(10);
    for (const name of Object.keys(report.given)) given.add(name);
  }
  expect([...given]).toEqual(
    expect.arrayContaining([
      "ordersWithoutStatus",
      "triggerStatuses",
      "reduceOnlyShrinks",
      "liquidatedCanceled",
    ]),
  );
});
