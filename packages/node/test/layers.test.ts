import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ROOT } from "./program.ts";

// The linter refuses an import that a package does not declare; this bounds what each may declare.
test.each([
  ["native/lthash", []],
  ["native/crypto", []],
  ["packages/protocol", ["crypto"]],
  ["packages/engine", ["lthash", "protocol"]],
  ["packages/evm", ["lthash", "protocol"]],
  ["packages/consensus", ["protocol"]],
  ["packages/network", ["consensus", "protocol"]],
  ["packages/page", []],
  ["packages/storage", ["protocol"]],
  ["packages/rpc", ["engine", "evm", "protocol", "storage"]],
])("%s is private, and depends on no layer above it", (folder, allowed) => {
  const manifest = JSON.parse(readFileSync(`${ROOT}${folder}/package.json`, "utf8"));
  const own = Object.keys(manifest.dependencies).filter((name) => name.startsWith("@hl-replica/"));
  expect([manifest.private, own]).toEqual([true, allowed.map((name) => `@hl-replica/${name}`)]);
});
