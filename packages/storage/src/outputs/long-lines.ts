// Mainnet's hour of funding is one line of some 500 MB, which is more than a string can hold.
import { type MiscEvent, stringifyJson } from "@hl-replica/protocol";
import type { Layout } from "./streams.ts";

export const DELTAS_PER_PIECE = 2000;

export function hasLongFunding({ inner }: MiscEvent): boolean {
  return "Funding" in inner && inner.Funding.deltas.length > DELTAS_PER_PIECE;
}

/** Joined, they are the lines that whole strings would be. */
export function* miscLinePieces(
  events: readonly MiscEvent[],
  layout: Layout,
  head: object,
): Generator<string> {
  const envelope = `${stringifyJson(head).slice(0, -1)},"events":[`;
  const [opening, closing] = layout === "" ? ["", "\n"] : [envelope, "]}\n"];
  const isOneLine = layout === "_by_block";
  for (const [at, event] of events.entries()) {
    const before = isOneLine && at > 0 ? "," : opening;
    const after = isOneLine && at < events.length - 1 ? "" : closing;
    yield* eventPieces(before, event, after);
  }
}

function* eventPieces(before: string, event: MiscEvent, after: string): Generator<string> {
  const { time, hash, inner } = event;
  if (!("Funding" in inner)) return yield before + stringifyJson(event) + after;
  const closing = "]}}}";
  const empty = stringifyJson({ time, hash, inner: { Funding: { deltas: [] } } });
  let piece = before + empty.slice(0, -closing.length);
  let deltas: unknown[] = [];
  for (const delta of inner.Funding.deltas) {
    if (deltas.length === DELTAS_PER_PIECE) {
      yield piece + JSON.stringify(deltas).slice(1, -1);
      piece = ",";
      deltas = [];
    }
    deltas.push(delta);
  }
  yield piece + JSON.stringify(deltas).slice(1, -1) + closing + after;
}
