import { expect, test } from "vitest";
import { CONTRACTS, compile } from "../../test/solidity.ts";

test("the system code is what the Solidity compiles to", async () => {
  const lines = Object.entries(compile(CONTRACTS))
    .filter(([, { runtime }]) => runtime !== "0x")
    .map(([name, { runtime }]) => `  ${name}:\n    "${runtime}",\n`);
  const source = [
    "// Compiled from `contracts/` by the test beside this file. The app hash covers these bytes, so\n",
    "// other code needs another hardfork.\n",
    "export const SYSTEM_CODE = {\n",
    ...lines,
    "} as const;\n",
  ];
  await expect(source.join("")).toMatchFileSnapshot("system-code.ts");
});
