import { messageOf, parseJson, stringifyJson } from "@hl-replica/protocol";
import { HttpError } from "./http-error.ts";

const TIMEOUT_MS = 15_000;
const MAX_ANSWER_BYTES = 64 * 1024 * 1024;
const MAX_AT_ONCE = 256;

/** The API that the user has named for what a mirror cannot answer. */
export class Upstream {
  readonly #base: string;
  #underWay = 0;

  constructor(url: URL) {
    this.#base = url.href.replace(/\/(?:info\/?)?$/, "");
  }

  /** Gives its answer, or throws its refusal with its own status. */
  async forward(
    route: `/${"info" | "exchange" | "explorer" | "evm"}`,
    body: unknown,
  ): Promise<unknown> {
    if (this.#underWay === MAX_AT_ONCE) {
      throw new HttpError(503, "Too many requests are being forwarded. Try again.");
    }
    this.#underWay++;
    try {
      const response = await fetch(this.#base + route, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: stringifyJson(body),
        // A redirect would lead to a host that the user has not named.
        redirect: "error",
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      const text = await readAnswer(response);
      if (response.ok) return parseJson(text);
      throw new HttpError(response.status, text === "null" ? null : text, "refused upstream");
    } catch (error) {
      if (error instanceof HttpError) throw error;
      // The cause stays in the log: it can quote the URL, and a URL can hold a key.
      const cause = error instanceof Error && error.cause ? error.cause : error;
      throw new HttpError(
        502,
        "The API that this node forwards to gave no answer.",
        messageOf(cause),
      );
    } finally {
      this.#underWay--;
    }
  }
}

export async function readAnswer({ body }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of body ?? []) {
    length += chunk.length;
    if (length > MAX_ANSWER_BYTES)
      throw new RangeError(`the answer is over ${MAX_ANSWER_BYTES} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}
