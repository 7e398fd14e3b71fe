import type { views } from "@hl-replica/engine";
import { isRecord, stringifyJson } from "@hl-replica/protocol";
import type { Backend, EventReaders, Listener } from "../backend.ts";
import { INFO_REQUESTS } from "./answer.ts";
import { type InfoRequest, NO_STATE } from "./declare.ts";

/** What many clients ask for alike. Each is answered at once, from the state alone. */
const SHARED_TYPES = new Set([
  "l2Book",
  "clearinghouseState",
  "allMids",
  "meta",
  "metaAndAssetCtxs",
  "allPerpMetas",
  "spotMeta",
  "spotMetaAndAssetCtxs",
]);

export const MAX_KEPT_CHARS = 16 * 1024 * 1024;

/** Keeps the JSON of `/info` answers until the chain changes, which no query can come between. */
export class SharedAnswers implements Listener {
  readonly #backend: Backend;
  readonly #texts = new Map<string, string>();
  #chars = 0;

  constructor(backend: Backend) {
    this.#backend = backend;
    backend.listen(this);
  }

  /**
   * Null if the request has to take the usual way. The key is the text that `body` was parsed from:
   * printing it again would make some requests alike, such as those with `1e999` and `null`.
   */
  textFor(body: unknown, key: string): Promise<string | null> | null {
    const type = isRecord(body) && typeof body.type === "string" ? body.type : "";
    const request = SHARED_TYPES.has(type) && INFO_REQUESTS.get(type);
    if (!request) return null;
    return this.#backend.read(
      (readers) => this.#texts.get(key) ?? this.#make(key, request, readers, body),
    );
  }

  onNews(): void {
    this.#texts.clear();
    this.#chars = 0;
  }

  onRewind(): void {
    this.onNews();
  }

  #make(key: string, request: InfoRequest, readers: EventReaders, body: unknown): string | null {
    const answer = readers.isEvmOnly ? NO_STATE : request.answer(readers, body);
    if (answer === NO_STATE) return null;
    const isBook = answer !== null && request === INFO_REQUESTS.get("l2Book");
    const text = isBook ? bookJson(answer as views.L2Book) : stringifyJson(answer);
    this.#chars += key.length + text.length;
    if (this.#chars <= MAX_KEPT_CHARS) this.#texts.set(key, text);
    return text;
  }
}

/** `JSON.stringify` takes as long for a book's forty small objects as finding them does. */
function bookJson({ coin, time, levels, spread }: views.L2Book): string {
  const [bids, asks] = levels.map((side) =>
    side.map(({ px, sz, n }) => `{"px":"${px}","sz":"${sz}","n":${n}}`).join(","),
  );
  const end = spread === undefined ? "" : `,"spread":"${spread}"`;
  return `{"coin":${JSON.stringify(coin)},"time":${time},"levels":[[${bids}],[${asks}]]${end}}`;
}
