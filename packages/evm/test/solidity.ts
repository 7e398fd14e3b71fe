import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

export const CONTRACTS = fileURLToPath(new URL("../contracts", import.meta.url));
const CACHE = fileURLToPath(new URL("../node_modules/.cache", import.meta.url));
const require = createRequire(import.meta.url);

const SETTINGS = {
  evmVersion: "cancun",
  optimizer: { enabled: true, runs: 200 },
  metadata: { appendCBOR: false },
  outputSelection: { "*": { "*": ["abi", "evm.bytecode.object", "evm.deployedBytecode.object"] } },
};

/** Every contract of the folder's files, by name, as `{abi, bytecode, runtime}`. */
export function compile(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith(".sol"));
  const sources = Object.fromEntries(
    names.map((name) => [name, { content: readFileSync(`${folder}/${name}`, "utf8") }]),
  );
  const { contracts, errors = [] } = solc({ language: "Solidity", sources, settings: SETTINGS });
  const fault = errors.find(({ severity }) => severity === "error");
  if (fault) throw new Error(fault.formattedMessage);

  const all = Object.values(contracts).flatMap(Object.entries);
  return Object.fromEntries(
    all.map(([name, { abi, evm }]) => [
      name,
      { abi, bytecode: `0x${evm.bytecode.object}`, runtime: `0x${evm.deployedBytecode.object}` },
    ]),
  );
}

/** The compiler takes seconds to start, and several test files need the same contracts. */
function solc(input) {
  const text = JSON.stringify(input);
  const name = createHash("sha256").update(require("solc/package.json").version + text);
  const file = `${CACHE}/${name.digest("hex")}.json`;
  if (!existsSync(file)) {
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(`${file}.${process.pid}`, require("solc").compile(text));
    renameSync(`${file}.${process.pid}`, file);
  }
  return JSON.parse(readFileSync(file, "utf8"));
}
