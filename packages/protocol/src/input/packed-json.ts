import { InputError } from "./input-error.ts";
import type { PackedCursor } from "./packed-cursor.ts";

const PART_CHARS = 64 * 1024;

interface Open {
  readonly isMap: boolean;
  /** A map's keys and values count apart. */
  readonly values: number;
  done: number;
}

/** The whole store as JSON, in parts. Integers keep every digit, and bytes become hex. */
export function* packedAsJson(cursor: PackedCursor): Generator<string> {
  const open: Open[] = [];
  let json = "";
  let offset = 0;
  do {
    const parent = open.at(-1);
    const isKey = parent?.isMap && parent.done % 2 === 0;
    if (parent && parent.done++ > 0) json += parent.isMap && !isKey ? ":" : ",";
    const kind = cursor.moveTo(offset);
    if (isKey) {
      json += kind === "text" ? scalarJson(cursor) : JSON.stringify(keyText(cursor, offset));
      offset = cursor.endOf(offset);
    } else if (kind === "list" || kind === "map") {
      const isMap = kind === "map";
      open.push({ isMap, values: isMap ? 2 * cursor.count : cursor.count, done: 0 });
      json += isMap ? "{" : "[";
      offset = cursor.body;
    } else {
      json += scalarJson(cursor);
      offset = cursor.body + cursor.count;
    }
    for (let last = open.at(-1); last && last.done === last.values; last = open.at(-1)) {
      json += last.isMap ? "}" : "]";
      open.pop();
    }
    if (json.length < PART_CHARS) continue;
    yield json;
    json = "";
  } while (open.length > 0);
  yield `${json}\n`;
}

/** JSON has only text for keys. */
function keyText(cursor: PackedCursor, offset: number): string {
  if (cursor.kind === "bytes") return `0x${cursor.text("hex")}`;
  if (cursor.kind !== "list" && cursor.kind !== "map") return scalarJson(cursor);
  throw new InputError(
    "unsupported",
    `the key at byte ${offset} is a ${cursor.kind}, which JSON cannot hold`,
  );
}

function scalarJson(cursor: PackedCursor): string {
  switch (cursor.kind) {
    case "boolean":
      return String(cursor.isTrue);
    case "integer":
      return String(cursor.number());
    case "float":
      return JSON.stringify(cursor.number()).replace(/^-?\d+$/, "$&.0");
    case "text":
      return JSON.stringify(cursor.text());
    case "bytes":
      return `"0x${cursor.text("hex")}"`;
    default:
      return "null";
  }
}
