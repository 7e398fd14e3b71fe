import { readFileSync } from "node:fs";
import { ACTION_SCHEMAS, isValidatorAction } from "@hl-replica/protocol";
import { DEV_SCHEMAS, INFO_REQUESTS } from "@hl-replica/rpc";
import { expect, test } from "vitest";
import { ROOT, run } from "./program.ts";

const SHARED_FIELDS = ["type", "signatureChainId", "hyperliquidChain"];

function table(rows) {
  const lines = rows.map(([type, fields, summary]) => {
    const names = Object.entries(fields)
      .filter(([name]) => !SHARED_FIELDS.includes(name))
      .map(([name, schema]) => `\`${name}\`${schema.safeParse(undefined).success ? "?" : ""}`);
    return `| \`${type}\` | ${names.join(", ")} | ${summary} |`;
  });
  return ["| Type | Fields | Meaning |", "|---|---|---|", ...lines].join("\n");
}

const rowsOf = (schemas) =>
  schemas.map(({ shape, description }) => [shape.type.value, shape, description]);
const actions = rowsOf(ACTION_SCHEMAS);

// `npm test -- --update` rewrites the page from the declarations.
test("docs/reference.md lists what is declared", async () => {
  const page = [
    "# Request reference",
    "Generated from the declarations in the source. A `?` marks an optional field. [API](api.md) has the routes and errors.",
    "## `/exchange`",
    table(actions.filter(([type]) => !isValidatorAction(type))),
    "## `/info`",
    table([...INFO_REQUESTS].map(([type, { fields, summary }]) => [type, fields, summary])),
    "## `/dev`",
    table(rowsOf(DEV_SCHEMAS)),
    "## Validator actions",
    "These appear in blocks. `/exchange` does not take them.",
    table(actions.filter(([type]) => isValidatorAction(type))),
  ];
  await expect(`${page.join("\n\n")}\n`).toMatchFileSnapshot(`${ROOT}docs/reference.md`);
});

test.each([
  ["devnet", ["--port", "--host", "--data-dir", "--genesis", "--chain", "--no-bots"]],
  ["replay", ["--genesis", "--json"]],
  ["verify", ["--chain", "--json"]],
])("%s keeps its released flags, and the manual has each", async (command, flags) => {
  const { code, stdout } = await run(command, "--help");
  expect([code, stdout.match(/(?<=^ {2})--[\w-]+/gm)]).toEqual([0, flags]);
  const manual = readFileSync(`${ROOT}docs/commands.md`, "utf8");
  for (const flag of flags) expect(manual).toContain(flag);
});
