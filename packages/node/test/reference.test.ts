import { readFileSync } from "node:fs";
import { CORE_WRITER_ACTIONS, READ_PRECOMPILES } from "@hl-replica/evm";
import {
  ACTION_SCHEMAS,
  factsOf,
  isValidatorAction,
  OTHER_NAMES,
  UNSUPPORTED_TYPES,
  USER_SIGNED_TYPES,
} from "@hl-replica/protocol";
import { DEV_SCHEMAS, EVM_METHODS, EXPLORER_REQUESTS, FEEDS, INFO_REQUESTS } from "@hl-replica/rpc";
import { expect, test } from "vitest";
import { createProgram } from "../src/cli/program.ts";
import { ROOT } from "./program.ts";

const SHARED_FIELDS = ["type", "signatureChainId", "hyperliquidChain"];

const code = (name) => `\`${name}\``;

function table(heads, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  return [line(heads), `|${"---|".repeat(heads.length)}`, ...rows.map(line)].join("\n");
}

function fieldList(fields) {
  const own = Object.entries(fields).filter(([name]) => !SHARED_FIELDS.includes(name));
  return own
    .map(([name, schema]) => code(name) + (schema.safeParse(undefined).success ? "?" : ""))
    .join(", ");
}

const ON_BEHALF = { subAccount: "sub-account", vault: "vault", either: "vault, sub-account" };

function actionRow(schema) {
  const { shape, description } = schema;
  const type = shape.type.value;
  const { basis, onBehalfOf, needsOwnKey } = factsOf(type);
  const fields = fieldList(shape);
  const isChoice =
    fields !== "" && !schema.safeParse({ type }).success && /^(`\w+`\?(, )?)+$/.test(fields);
  const signing =
    USER_SIGNED_TYPES.has(type) || type === "multiSig"
      ? "User"
      : needsOwnKey
        ? "L1, own key"
        : "L1";
  return [
    code(type),
    basis,
    isChoice ? `One of ${fields.replaceAll("?", "")}` : fields,
    description,
    ...(isValidatorAction(type) ? [] : [signing, ON_BEHALF[onBehalfOf] ?? ""]),
  ];
}

function requestTable(requests) {
  const rows = [...requests].map(([type, { fields, summary, isMirrored }]) => {
    return [code(type), fieldList(fields), summary, isMirrored ? "Yes" : ""];
  });
  return table(["Type", "Fields", "Meaning", "Mirror"], rows);
}

const page = (...parts) => `${parts.join("\n\n")}\n`;

// `npm test -- --update` rewrites these pages from the declarations.
test("docs/actions.md lists what is declared", async () => {
  const heads = ["Type", "Basis", "Fields", "Effect"];
  const isOfValidator = ({ shape }) => isValidatorAction(shape.type.value);
  const text = page(
    "# Actions",
    "Generated from the action table in the source. A `?` marks an optional field. The basis is that of the action's main effect: observed in recorded data, documented, or assumed. [Parity](parity.md) has it rule by rule.",
    "## From clients",
    "An agent can sign an L1 action, unless it needs the user's own key. The last column says whom `vaultAddress` may name.",
    table(
      [...heads, "Signing", "On behalf of"],
      ACTION_SCHEMAS.filter((s) => !isOfValidator(s)).map(actionRow),
    ),
    "## From validators",
    "These appear in blocks, and `/exchange` does not take them. Mainnet's encodings of `voteGlobal`, `govPropose`, `govVote`, `voteJail`, `ForceIncreaseEpoch` and the two validator-set votes are not public, so the fields here are this project's own. The `Devnet` actions exist only here.",
    table(heads, ACTION_SCHEMAS.filter(isOfValidator).map(actionRow)),
    "## Unsupported",
    "A replay counts each of these by name and does not execute it. So it does with any other type, and with a known type that has other fields.",
    table(
      ["Type", "Why"],
      [...UNSUPPORTED_TYPES].map(([type, why]) => [code(type), why]),
    ),
    "## Other names",
    "Studies of mainnet list these as types. Their fields are not public, so under these names they are unsupported.",
    table(
      ["Name", "Its effect is that of"],
      [...OTHER_NAMES].map((names) => names.map(code)),
    ),
  );
  await expect(text).toMatchFileSnapshot(`${ROOT}docs/actions.md`);
});

test("docs/reference.md lists what is declared", async () => {
  const heads = ["Type", "Fields", "Meaning"];
  const text = page(
    "# Request reference",
    "Generated from the declarations in the source. A `?` marks an optional field. [Actions](actions.md) has what `/exchange` takes, and [API](api.md) the routes and errors.",
    "A [mirror](mirror.md) serves those that are marked. `/info` also takes [`fileSnapshot`](api.md#writing-books-to-a-file).",
    "## `/info`",
    requestTable(INFO_REQUESTS),
    "## `/explorer`",
    requestTable(EXPLORER_REQUESTS),
    "## Subscriptions",
    requestTable(FEEDS),
    "## `/dev`",
    table(
      heads,
      DEV_SCHEMAS.map(({ shape, description }) => [
        code(shape.type.value),
        fieldList(shape),
        description,
      ]),
    ),
  );
  await expect(text).toMatchFileSnapshot(`${ROOT}docs/reference.md`);
});

test("docs/evm-reference.md lists what is declared", async () => {
  const methods = (declared) =>
    table(
      ["Method", "Parameters", "Meaning"],
      [...declared].map(([name, { params, summary }]) => [
        code(name),
        Object.entries(params)
          .map(([key, schema]) => code(key) + (schema.safeParse(undefined).success ? "?" : ""))
          .join(", "),
        summary,
      ]),
    );
  const text = page(
    "# EVM reference",
    "Generated from the declarations in the source. A `?` marks an optional parameter. [HyperEVM](evm.md) has the rules, errors and limits.",
    "## Methods of every node",
    methods(EVM_METHODS.chain),
    "## Methods that need the state",
    "A [mirror](mirror.md) refuses or forwards these.",
    methods(EVM_METHODS.state),
    "## Methods of a devnet",
    "`hardhat_` can stand for `anvil_`.",
    methods(EVM_METHODS.dev),
    "## Read precompiles",
    table(
      ["Address", "Name", "Input", "Output"],
      READ_PRECOMPILES.map(({ address, name, input, output }) => [
        code(`0x${address.slice(-3)}`),
        name,
        input && code(input),
        code(output),
      ]),
    ),
    "## CoreWriter actions",
    table(
      ["Id", "Action", "Fields"],
      CORE_WRITER_ACTIONS.map(({ name, fields }, at) => [at + 1, name, code(fields)]),
    ),
  );
  await expect(text).toMatchFileSnapshot(`${ROOT}docs/evm-reference.md`);
});

const SERVER_FLAGS = "--port --host --rate-limits --max-lag";
const CONSENSUS_FLAGS = "--round-timeout --jail-after --app-hash-interval";
const STORAGE_FLAGS = `--write-trades --write-fills --write-order-statuses --write-raw-book-diffs
  --write-hip3-oracle-updates --write-misc-events --write-system-and-core-writer-actions
  --batch-by-block --stream-with-block-info --replica-cmds-style --disable-output-file-buffering
  --snapshot-interval --retain-age --retain-size`;

const EXPORT_FLAGS = `--redis --redis-stream --redis-events --redis-length --redis-queue --archive
  --archive-interval --s3-endpoint --s3-region`;

test.each([
  [
    "devnet",
    `${SERVER_FLAGS} --data-dir --genesis --chain --bots --no-bots --seed --file-snapshot-dir --validators
    --fork --fork-user --fork-books --fork-dexes --fork-save
    ${CONSENSUS_FLAGS} ${STORAGE_FLAGS} ${EXPORT_FLAGS}`,
  ],
  ["init", "--validators --address --root --genesis --chain --json"],
  [
    "run-validator",
    `${SERVER_FLAGS} --home --data-dir --chain --gossip-host --gossip-port --from-genesis
    --file-snapshot-dir --serve-info --serve-eth-rpc --serve-evm-rpc ${CONSENSUS_FLAGS} ${STORAGE_FLAGS} ${EXPORT_FLAGS}`,
  ],
  [
    "run-non-validator",
    `${SERVER_FLAGS} --home --data-dir --chain --gossip-host --gossip-port --from-genesis
    --file-snapshot-dir --serve-info --serve-eth-rpc --serve-evm-rpc --from-archive --follow --snapshot --genesis
    --realign --history-age --skip-rejections --html --forward ${STORAGE_FLAGS} ${EXPORT_FLAGS}`,
  ],
  ["import-abci-state", "--chain --spot-meta --json"],
  ["delegate", "--key --chain --json --url --undelegate"],
  [
    "mirror",
    `${SERVER_FLAGS} --snapshot --layout --data-dir --forward --skip-rejections --retain-age
    --evm-from --spot-meta --no-evm`,
  ],
  [
    "replay",
    `--genesis --snapshot --chain --spot-meta --json --data-dir --from --to --blocks-per-file --dry-run
    --checkpoint --checkpoint-every --s3-endpoint --s3-region --s3-retries --s3-timeout --cache
    --cache-size --html --realign --events --no-events ${STORAGE_FLAGS}`,
  ],
  ["verify", "--chain --json"],
  ["export-evm-blocks", "--from --to --json"],
  ["compute-l4-snapshots", "--include-users"],
])("%s keeps its released flags, and the manual has each", (command, names) => {
  const flags = names.split(/\s+/);
  const { commands } = createProgram();
  const help = commands.find((each) => each.name() === command).helpInformation();
  expect(help.match(/(?<=^ {2})--[\w-]+/gm)).toEqual(flags);
  const pages = [
    "commands",
    "storage",
    "mirror",
    "evm-files",
    "replay",
    "parity-report",
    "follow",
    "export",
  ];
  const manual = pages.map((name) => readFileSync(`${ROOT}docs/${name}.md`, "utf8")).join();
  for (const flag of flags) expect(manual).toContain(flag);
});
