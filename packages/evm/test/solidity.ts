import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import solc from "solc";

export const CONTRACTS = fileURLToPath(new URL("../contracts", import.meta.url));

/** Every contract of the folder's files, by name, as `{abi, bytecode, runtime}`. */
export function compile(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith(".sol"));
  const sources = names.map((name) => [
    name,
    { content: readFileSync(`${folder}/${name}`, "utf8") },
  ]);
  const settings = {
    evmVersion: "cancun",
    optimizer: { enabled: true, runs: 200 },
    metadata: { appendCBOR: false },
    outputSelection: {
      "*": { "*": ["abi", "evm.bytecode.object", "evm.deployedBytecode.object"] },
    },
  };
  const input = { language: "Solidity", sources: Object.fromEntries(sources), settings };
  const { contracts, errors = [] } = JSON.parse(solc.compile(JSON.stringify(input)));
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
