import { field, type Hex, txHash, txPosition, ZERO_HASH } from "@hl-replica/protocol";
import { z } from "zod";
import type { EventFile } from "./detect.ts";
import { eventBlocks } from "./event-blocks.ts";
import type { Tally } from "./report.ts";

/**
 * The hash for this height and for the place in the block that the recorded hash spells out.
 * Nothing else in an output file gives that place; it fixes a few bytes, and the rest are derived.
 */
export function recomputedHash(recorded: Hex, height: number): Hex | null {
  const position = txPosition(recorded);
  return position && txHash({ ...position, height });
}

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
