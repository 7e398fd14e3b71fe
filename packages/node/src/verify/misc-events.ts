import { field, ZERO_HASH } from "@hl-replica/protocol";
import { z } from "zod";
import type { EventFile } from "./detect.ts";
import { eventBlocks } from "./event-blocks.ts";
import { recomputedHash } from "./hashes.ts";
import type { Tally } from "./report.ts";

const miscEvent = z.object({ hash: field.hash });

export async function verifyMiscEvents(file: EventFile, tally: Tally): Promise<void> {
  for await (const { height, events, place } of eventBlocks(file, miscEvent, tally)) {
    for (const { hash } of events) {
      if (hash === ZERO_HASH) {
        tally.take("eventsOutsideTransactions");
        continue;
      }
      const computed = recomputedHash(hash, height);
      tally.check("eventHashes", computed === hash, () => {
        return `${place}: block ${height}: the hash is ${hash}, recomputed ${computed}`;
      });
    }
  }
}
