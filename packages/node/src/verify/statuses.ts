import { orderStatusEvent, ZERO_HASH } from "@hl-replica/protocol";
import type { Scales } from "./book/scales.ts";
import type { EventFile } from "./detect.ts";
import { eventBlocks, locate } from "./event-blocks.ts";
import { recomputedHash } from "./hashes.ts";
import type { Tally } from "./report.ts";

/** Checks the hashes in a statuses file, and learns each coin's decimals on the way. */
export async function verifyStatuses(file: EventFile, scales: Scales, tally: Tally): Promise<void> {
  for await (const block of eventBlocks(file, orderStatusEvent, tally)) {
    for (const { hash, order } of block.events) {
      scales.observe(order);
      if (hash === null || hash === ZERO_HASH) continue;
      const computed = recomputedHash(hash, block.height);
      tally.check("statusHashes", computed === hash, () => {
        return `${locate(block, order.oid)}: the hash is ${hash}, recomputed ${computed}`;
      });
    }
  }
}
