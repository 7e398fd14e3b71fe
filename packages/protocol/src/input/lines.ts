import { InputError, messageOf } from "./input-error.ts";
import { parseJson } from "./json.ts";
import { asUtf8 } from "./text.ts";

/** Mainnet's longest lines, the hourly funding events, reach tens of megabytes. */
export const MAX_LINE_BYTES = 256 * 1024 * 1024;

const NEWLINE = 10;
const NEVER_LAST = ["{", "[", ","];
/** No pretty-printer starts an inner line like this, and every record on one line does. */
const RECORD_START = /^[{[]["\d].*[}\]]\s*$/s;

export interface JsonLine {
  readonly value: unknown;
  /** The file and line, for error messages. */
  readonly place: string;
  /** Of its text, as a measure of the memory that the value takes. */
  readonly chars: number;
}

/**
 * Reads one JSON value a line, holding one line in memory. Blank lines are passed over. A value that
 * is pretty-printed over several lines counts as its first line.
 */
export async function* readJsonLines(
  chunks: AsyncIterable<Uint8Array>,
  file: string,
  maxLineBytes = MAX_LINE_BYTES,
): AsyncGenerator<JsonLine> {
  let parts: Uint8Array[] = [];
  let length = 0;
  let lineNumber = 1;
  let spread: SpreadValue | null = null;
  const place = (): string => spread?.place ?? `${file}:${lineNumber}`;

  const keep = (part: Uint8Array): void => {
    length += part.length;
    if (length > maxLineBytes) {
      throw new InputError("tooLarge", `${place()}: the line is over ${maxLineBytes} bytes long`);
    }
    parts.push(part);
  };
  const endLine = (isLast: boolean): JsonLine | null => {
    const line = textOf(parts);
    parts = [];
    // Trimming also drops a carriage return and a byte order mark.
    let text = line.trim();
    if (!spread && NEVER_LAST.includes(text.slice(-1))) spread = new SpreadValue(place());
    const start = place();
    if (spread) {
      if (!spread.endsWith(line) && !isLast) return null;
      text = spread.text.trim();
      spread = null;
    }
    length = 0;
    return text ? parseLine(text, start, !isLast) : null;
  };

  for await (const chunk of namingFailures(asUtf8(chunks), place)) {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      keep(chunk.subarray(start, end));
      const line = endLine(false);
      if (line) yield line;
      lineNumber++;
      start = end + 1;
    }
    keep(chunk.subarray(start));
  }
  const line = endLine(true);
  if (line) yield line;
}

function textOf(parts: readonly Uint8Array[]): string {
  const [only] = parts;
  if (!only || parts.length > 1) return Buffer.concat(parts).toString();
  return Buffer.from(only.buffer, only.byteOffset, only.length).toString();
}

/** Gathers lines until their brackets are closed. */
class SpreadValue {
  readonly place: string;
  text = "";
  #depth = 0;

  constructor(place: string) {
    this.place = place;
  }

  endsWith(line: string): boolean {
    // The first line was a damaged one, which must not swallow the rest of the file.
    if (this.text && RECORD_START.test(line)) return true;
    if (line.trim()) this.text += `${line}\n`;
    let isInString = false;
    for (let at = 0; at < line.length; at++) {
      const char = line[at];
      if (char === '"') isInString = !isInString;
      else if (isInString) at += char === "\\" ? 1 : 0;
      else if (char === "{" || char === "[") this.#depth++;
      else if (char === "}" || char === "]") this.#depth--;
    }
    return this.#depth <= 0 || isInString;
  }
}

function parseLine(text: string, place: string, isTerminated: boolean): JsonLine {
  try {
    return { value: parseJson(text), place, chars: text.length };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (/[}\]]\r[{[]/.test(text) && !text.includes("\n")) {
      const cause = "its lines end in a carriage return alone. Save it with LF or CRLF.";
      throw new InputError("badJson", `${place}: ${cause}`);
    }
    if (isTerminated || error.code !== "badJson") {
      throw new InputError(error.code, `${place}: ${error.message}`);
    }
    const remedy = "Fetch the file again, or remove its last line.";
    throw new InputError("cutOff", `${place}: the file is cut off in this line. ${remedy}`);
  }
}

async function* namingFailures(
  chunks: AsyncIterable<Uint8Array>,
  place: () => string,
): AsyncGenerator<Uint8Array> {
  try {
    yield* chunks;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("unreadable", `${place()}: cannot read on (${messageOf(error)})`);
  }
}
