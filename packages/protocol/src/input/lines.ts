import { InputError, messageOf } from "./input-error.ts";
import { parseJson } from "./json.ts";

/** Mainnet's longest lines, the hourly funding events, reach tens of megabytes. */
export const MAX_LINE_BYTES = 256 * 1024 * 1024;

const NEWLINE = 10;

export interface JsonLine {
  readonly value: unknown;
  /** The file and line, for error messages. */
  readonly place: string;
}

/** Reads one JSON value a line, holding one line in memory. Blank lines are passed over. */
export async function* readJsonLines(
  chunks: AsyncIterable<Uint8Array>,
  file: string,
  maxLineBytes = MAX_LINE_BYTES,
): AsyncGenerator<JsonLine> {
  let parts: Uint8Array[] = [];
  let length = 0;
  let lineNumber = 1;
  const place = (): string => `${file}:${lineNumber}`;

  const keep = (part: Uint8Array): void => {
    length += part.length;
    if (length > maxLineBytes) {
      throw new InputError("tooLarge", `${place()}: the line is over ${maxLineBytes} bytes long`);
    }
    parts.push(part);
  };
  // Trimming also drops a carriage return and a byte order mark.
  const take = (): string => {
    const text = Buffer.concat(parts, length).toString("utf8").trim();
    parts = [];
    length = 0;
    return text;
  };

  for await (const chunk of namingFailures(chunks, place)) {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      keep(chunk.subarray(start, end));
      const text = take();
      if (text) yield parseLine(text, place(), true);
      lineNumber++;
      start = end + 1;
    }
    keep(chunk.subarray(start));
  }
  const text = take();
  if (text) yield parseLine(text, place(), false);
}

function parseLine(text: string, place: string, isTerminated: boolean): JsonLine {
  try {
    return { value: parseJson(text), place };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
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
