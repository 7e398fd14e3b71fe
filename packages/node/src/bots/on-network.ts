import { messageOf } from "@hl-replica/protocol";
import type { Logger } from "pino";
import type { Sequencer } from "../sequencer.ts";
import type { Bots } from "./bots.ts";
import type { Listing } from "./listing.ts";

/**
 * Opens the markets once the validators make blocks and this one has them all. If that fails, the
 * turns make up for it. Returns the function that stops the bots.
 */
export function playOnNetwork(
  bots: Bots,
  sequencer: Sequencer,
  onOpen: (listing: Listing) => void,
  log: Logger,
): () => Promise<void> {
  const playing = sequencer
    .mine()
    .then(() => bots.open())
    .catch((error: unknown): Listing => {
      log.warn({ cause: messageOf(error) }, "the bots have not opened their markets yet");
      return [];
    })
    .then((listing) => {
      onOpen(listing);
      return bots.keepPlaying();
    });
  return async () => (await playing)();
}
