import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { tempFolder } from "../test/temp-folder.ts";
import { Database, sortable, under } from "./database.ts";

const TERMS = { version: 1, remedy: "Rebuild it." };
/** They fill several of the journal's 32 KB blocks, after which LevelDB finds its feet again. */
const ROWS = fc
  .sample(fc.base64String({ minLength: 400, maxLength: 400 }), { seed: 1, numRuns: 300 })
  .map((text, at) => [`row/${sortable(at)}`, text]);

async function filled() {
  const path = join(tempFolder(), "blocks");
  const database = await Database.open(path, TERMS);
  await Promise.all(ROWS.map((row) => database.write([row], false)));
  await database.close();
  return path;
}

async function rowsAt(path) {
  const database = await Database.open(path, TERMS);
  try {
    const rows = [];
    for await (const row of database.entries(under("row/"))) rows.push(row);
    return rows;
  } finally {
    await database.close();
  }
}

/** A copy in which the file with this ending is changed. */
function changed(original, ending, change) {
  const path = join(tempFolder(), "blocks");
  cpSync(original, path, { recursive: true });
  const name = readdirSync(path).find((file) => file.endsWith(ending));
  writeFileSync(join(path, name), change(readFileSync(join(path, name))));
  return path;
}

const flipAt = (share) => (bytes) => {
  const at = Math.floor(share * bytes.length);
  return bytes.with(at, bytes[at] ^ 1);
};
const damageIn = (path) => new RegExp(`^${path} is damaged: .*\\. Rebuild it\\.$`);

test("writes that overlap are all kept", async () => {
  expect(await rowsAt(await filled())).toEqual(ROWS);
});

test.each([0, 0.1, 0.4, 0.7])(
  "a flipped bit at %d of the journal is refused at each start",
  async (share) => {
    const path = changed(await filled(), ".log", flipAt(share));
    await expect(rowsAt(path)).rejects.toThrow(damageIn(path));
    await expect(rowsAt(path)).rejects.toThrow(damageIn(path));
  },
);

test("a journal that is cut, as by a crash, gives the writes up to the cut", async () => {
  const path = changed(await filled(), ".log", (bytes) => bytes.subarray(0, bytes.length >> 1));
  const rows = await rowsAt(path);
  expect(rows.length).toBeGreaterThan(ROWS.length / 3);
  expect(rows).toEqual(ROWS.slice(0, Math.min(rows.length, ROWS.length - 1)));
});

test("a table that is cut is named at the start, and a flipped bit in one when it is read", async () => {
  const original = await filled();
  // Opening turns the journal into a table.
  await rowsAt(original);
  const cut = changed(original, ".ldb", (bytes) => bytes.subarray(0, -1));
  await expect(Database.open(cut, TERMS)).rejects.toThrow(/\d+\.ldb has \d+ of its \d+ bytes/);
  for (const share of [0.1, 0.3, 0.5, 0.7]) {
    const path = changed(original, ".ldb", flipAt(share));
    await expect(rowsAt(path)).rejects.toThrow(damageIn(path));
  }
});

test("a damaged list of tables is damage, and only a lock is a lock", async () => {
  const original = await filled();
  const path = changed(original, "CURRENT", () => "MANIFEST-000099\n");
  await expect(rowsAt(path)).rejects.toThrow(damageIn(path));

  const holder = await Database.open(original, TERMS);
  await expect(rowsAt(original)).rejects.toThrow(`${original} is in use by another process`);
  await holder.close();
});
