// For the files that people write by hand.
import { readFileSync, statSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { encodingOf, InputError, isRecord, messageOf, parseJson } from "@hl-replica/protocol";

const MAX_TEXT_BYTES = 64 * 1024 * 1024;

export function readJsonObject(path: string, maxBytes = MAX_TEXT_BYTES): Record<string, unknown> {
  const written = parseJson(readText(path, maxBytes));
  if (!isRecord(written)) throw new InputError("badShape", "expected a JSON object");
  return written;
}

export function readText(path: string, maxBytes = MAX_TEXT_BYTES): string {
  try {
    if (statSync(path).size > maxBytes) throw new Error(`over ${maxBytes} bytes`);
    const stored = readFileSync(path);
    const isGzip = stored.toString("hex", 0, 2) === "1f8b";
    const bytes = isGzip ? gunzipSync(stored, { maxOutputLength: maxBytes }) : stored;
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch (error) {
    throw new InputError("unreadable", `cannot read it (${messageOf(error)})`);
  }
}
