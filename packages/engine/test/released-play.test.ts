// The digests were taken from the engine that held every user as objects, in a red-black risk index.
import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { CrowdPlay } from "./crowd-play.ts";
import { LendingPlay } from "./lending-play.ts";
import { recordsOf } from "./twin.ts";
import { UpheavalPlay } from "./upheaval-play.ts";

const textOf = (value) =>
  JSON.stringify(value, (_, item) => (typeof item === "bigint" ? `${item}n` : item));

/** Of every response, event and app hash, and of the state's records now and then. */
function digestOf(story, blocks, awakeLimit) {
  const { ex } = story;
  const hash = createHash("sha256");
  if (awakeLimit !== undefined) ex.state.accounts.awakeLimit = awakeLimit;
  for (let block = 1; block <= blocks; block++) {
    ex.block(story.next());
    const { responses, orderStatuses, bookDiffs, fills, miscEvents, appHash } = ex.last;
    hash.update(textOf([responses, orderStatuses, bookDiffs, fills, miscEvents, appHash]));
    if (block % (blocks / 10) === 0) hash.update(textOf(recordsOf(ex.state)));
  }
  return hash.digest("hex").slice(0, 16);
}

test.each([
  [CrowdPlay, 1, 40, "1c2c82f5121257a9"],
  [CrowdPlay, 2, 40, "cc6ee96b15a79dbe"],
  [UpheavalPlay, 1, 400, "4d7283f01b96ba2e"],
  [LendingPlay, 1, 400, "315f70b6c317c027"],
])("%o with seed %i gives what it gave, whoever is asleep", (Story, seed, blocks, digest) => {
  expect(digestOf(new Story(seed), blocks)).toBe(digest);
  expect(digestOf(new Story(seed), blocks, 0)).toBe(digest);
});
