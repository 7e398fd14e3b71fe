import { type Millis, parseShape, SECOND, stringifyJson } from "@hl-replica/protocol";
import type { News } from "@hl-replica/storage";
import { z } from "zod";
import { type EventReaders, hasState, type Readers } from "../backend.ts";
import { needsState } from "../http-error.ts";

/** How long a view that has not changed may go unsent, so that silence means a dead feed. */
const REPEAT_AFTER: Millis = 5 * SECOND;

/** The messages of one subscription. All who have that subscription share it. */
export interface Channel<R = EventReaders> {
  /** What a new subscriber is sent first. */
  first?(readers: R): string[] | Promise<string[]>;
  /** Called for every block. */
  onNews?(news: News, readers: R): string[];
  /** Called after blocks, but not after each, and before `first`. */
  refresh?(readers: R): string[];
}

export interface Feed {
  readonly summary: string;
  readonly fields: Fields;
  readonly isMirrored: boolean;
  /** Drops unknown fields and fills in defaults, so that equal subscriptions look alike. */
  normalize(subscription: unknown): Record<string, unknown>;
  /** Throws an `HttpError` if the subscription names what does not exist. */
  open(readers: EventReaders, subscription: unknown): Channel;
}

type Fields = Record<string, z.ZodType>;
type Opener<F extends Fields, R> = (terms: z.output<z.ZodObject<F>>, readers: R) => Channel<R>;

export function declareMirrored<F extends Fields>(
  summary: string,
  fields: F,
  open: Opener<F, EventReaders>,
): Feed {
  const schema = z.object(fields);
  return {
    summary,
    fields,
    isMirrored: true,
    normalize: (subscription) => parseShape(schema, subscription),
    open(readers, subscription) {
      if (readers.isEvmOnly) throw needsState("this subscription", true);
      return open(parseShape(schema, subscription), readers);
    },
  };
}

/** A feed that only a node with account state has. */
export function declare<F extends Fields>(
  summary: string,
  fields: F,
  open: Opener<F, Readers>,
): Feed {
  const feed = declareMirrored(summary, fields, (terms, readers) => {
    if (!hasState(readers)) throw needsState("this subscription");
    return open(terms, readers);
  });
  return { ...feed, isMirrored: false };
}

export function message(channel: string, data: unknown): string {
  return stringifyJson({ channel, data });
}

/** One message if there are entries, and none if not. */
export function ifAny<Entry>(
  entries: Entry[] | undefined,
  send: (entries: Entry[]) => string,
): string[] {
  return entries?.length ? [send(entries)] : [];
}

/** Sends the whole view whenever more than its time has changed. */
export function viewChannel<R>(channel: string, view: (readers: R) => unknown): Channel<R> {
  let last = { text: "", content: "", sent: 0 };
  return {
    first: () => [last.text],
    refresh(readers) {
      const text = message(channel, view(readers));
      const content = text.replace(/"(?:time|serverTime)":\d+/g, "");
      const isNews = content !== last.content || performance.now() - last.sent >= REPEAT_AFTER;
      last = { text, content, sent: isNews ? performance.now() : last.sent };
      return isNews ? [text] : [];
    },
  };
}
