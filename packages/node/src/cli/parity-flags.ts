// The flags of `replay` that concern its report, and the report's way out.
import { accessSync, constants, existsSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { isOfficialHardfork } from "@hl-replica/engine";
import {
  type Block,
  type Chain,
  type Hex,
  InputError,
  messageOf,
  type RecordedBlock,
} from "@hl-replica/protocol";
import { type Command, Option } from "commander";
import { loadGenesis } from "../genesis-file.ts";
import { EventComparison } from "../parity/event-comparison.ts";
import { eventFilesAt, eventFilesBeside } from "../parity/event-files.ts";
import { asHtml } from "../parity/present/as-html.ts";
import { asText } from "../parity/present/as-text.ts";
import type { Document } from "../parity/present/document.ts";
import { replayDocument } from "../parity/present/of-replay.ts";
import { statelessDocument } from "../parity/present/of-stateless.ts";
import { hasDifference, type ParityReport } from "../parity/report.ts";
import { checkWithoutState } from "../parity/stateless.ts";
import { SignerPool } from "../signers/pool.ts";
import { notSupported } from "./options.ts";
import { createLog, EXIT, printResult } from "./output.ts";

export interface ParityFlags {
  readonly html?: string;
  readonly realign?: boolean;
  readonly events?: readonly string[] | false;
  readonly json?: boolean;
  readonly chain?: Chain;
  readonly dataDir?: string;
}

export function withParityFlags(command: Command): Command {
  const events = new Option(
    "--events <path>",
    "fills or order statuses to compare with (default: the data directory's); may be repeated",
  ).argParser((path, earlier: ParityFlags["events"]) => [...(earlier || []), path]);
  return command
    .option("--html <file>", "also write the report as one HTML file")
    .option("--realign", "take oids, TWAP ids and signers from the recorded responses")
    .addOption(events)
    .option("--no-events", "compare only the responses");
}

/** Before any work, which can take hours. */
export function checkParityFlags(flags: ParityFlags, isEvm: boolean): void {
  const { html, realign, events, dataDir } = flags;
  const [given] = Object.entries({ html, realign, events }).find(([, value]) => value) ?? [];
  if (isEvm && given) throw notSupported(`--${given} with EVM block files`);
  if (realign && dataDir !== undefined) {
    const cause = "a realigned state does not follow from its blocks, so no node could resume it";
    throw new InputError("badShape", `--realign cannot be used with --data-dir: ${cause}.`);
  }
  if (html === undefined) return;
  writingHtml(html, () => {
    const exists = existsSync(html);
    if (html === "" || (exists && statSync(html).isDirectory())) throw new Error("not a file name");
    accessSync(exists ? html : dirname(html), constants.W_OK);
  });
}

/** The caller closes it. */
export async function openEvents(
  source: string,
  { events }: ParityFlags,
): Promise<EventComparison> {
  if (events === undefined) return new EventComparison(await eventFilesBeside(source));
  return new EventComparison(await eventFilesAt(events || []));
}

export function printParity(report: ParityReport & { stateDigest: Hex }, flags: ParityFlags): void {
  print(report, replayDocument(report), hasDifference(report) ? EXIT.mismatch : EXIT.ok, flags);
}

/** For a node, whose exit code says nothing of parity. */
export function writeHtmlReport(report: ParityReport, { html }: ParityFlags): void {
  if (html !== undefined) writeHtml(html, replayDocument(report));
}

/** For blocks that begin after block 1, when nothing gives the state before them. */
export async function runStateless(
  first: Block,
  blocks: AsyncIterable<RecordedBlock>,
  genesisFile: string | null,
  flags: ParityFlags,
  afterBlock: (block: Block) => void,
): Promise<void> {
  const usual = isOfficialHardfork(first.hardfork) ? "Mainnet" : "Testnet";
  const chain = flags.chain ?? (genesisFile === null ? usual : loadGenesis(genesisFile).chain);
  const cause = `the blocks start at ${first.height}, and a genesis gives only the state before block 1`;
  const log = createLog();
  log.warn({ chain }, `no starting state, so only the stateless checks run: ${cause}`);

  const pool = new SignerPool();
  const report = await checkWithoutState(blocks, pool, chain, ({ block }) =>
    afterBlock(block),
  ).finally(() => pool.close());
  const remedy = `To execute them, give the whole chain, or --snapshot with the state after block ${first.height - 1}.`;
  const message = `There is no state to run them on: ${cause}. ${remedy}`;
  report.notes.push(message);
  if (flags.realign || flags.events) report.notes.push("--realign and --events need a state too.");
  // Whatever the checks found, a script must not take this for a replay that matched.
  const error = { code: "missingBlocks", message };
  print({ ...report, error }, statelessDocument(report), EXIT.badInput, flags);
}

function print(report: object, document: Document, exitCode: number, flags: ParityFlags): void {
  const { html, json = false } = flags;
  // The other forms come first, so that a full disk does not cost the whole run.
  printResult(json, report, asText(document));
  process.exitCode = exitCode;
  if (html !== undefined) writeHtml(html, document);
}

function writeHtml(path: string, document: Document): void {
  writingHtml(path, () => writeFileSync(path, asHtml(document)));
}

function writingHtml(path: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new InputError("unreadable", `--html ${path}: cannot write it (${messageOf(error)})`);
  }
}
