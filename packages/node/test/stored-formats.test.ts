// These files were written under version 1 of each format. They are never regenerated: if a test
// here fails, the change needs a new hardfork or genesis version.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { writeFiles } from "../../storage/test/temp-folder.ts";
import { loadGenesis } from "../src/genesis-file.ts";
import { ROOT, run } from "./program.ts";

const VERSION_1 = `${ROOT}fixtures/version-1`;

test("a stored chain of version 1 replays to its responses and app hash", async () => {
  const { code, json } = await run("replay", VERSION_1, "--json");
  expect(json).toMatchObject({
    height: 400,
    matched: json.actions,
    appHash: "0xbc5daa7b4404796a624e5065238a155de5a00aa9991ac8a5ee3109844d84a555",
  });
  expect(code).toBe(0);
});

test("a genesis of version 1 that leaves everything out still means the same", () => {
  const folder = writeFiles({ "bare.json": '{"version":1}' });
  const stored = JSON.parse(readFileSync(`${VERSION_1}/default-genesis.json`, "utf8"));
  expect(loadGenesis(`${folder}/bare.json`)).toMatchObject(stored);
});
