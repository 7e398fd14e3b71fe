import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Address, type Chain, field, InputError, messageOf } from "@hl-replica/protocol";
import {
  makeFolder,
  makeScratchFolder,
  removeFolder,
  writeWholeFile,
  writing,
} from "@hl-replica/storage";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Logger } from "pino";
import { TEST_MNEMONIC } from "../devnet/default-genesis.ts";
import { fork } from "../fork/fork.ts";
import { agentKeyOf } from "../fork/residents.ts";
import { loadGenesis } from "../genesis-file.ts";
import { readJsonObject } from "../text-file.ts";
import { givenFlags } from "./options.ts";
import { printText } from "./output.ts";

const FUNDED = `The first ten accounts of "${TEST_MNEMONIC}" are funded.`;

interface ForkFlags {
  readonly fork?: string;
  readonly forkUser?: Address[];
  readonly forkBooks?: string[];
  readonly forkDexes?: string[];
  readonly forkSave?: string;
  readonly genesis?: string;
}

/** Where a devnet's chain begins. */
export interface Origin {
  readonly genesisFile: string | null;
  /** What to say about it once the node is up. */
  lines(chain: Chain): string[];
  /** Once the node has read the file. */
  close(): void;
}

export function forkOptions(): Option[] {
  const option = (flags: string, purpose: string): Option => new Option(flags, purpose);
  return [
    option("--fork <url>", "start from the markets and books of this /info endpoint"),
    option("--fork-user <address...>", "take these accounts too").argParser(addUsers),
    option(
      "--fork-books <coins>",
      "all (the default), held, none, or a list such as held,BTC",
    ).argParser(addWords),
    option("--fork-dexes <names>", "the HIP-3 dexes: all (the default), none, or a list").argParser(
      addWords,
    ),
    option("--fork-save <file>", "also write the fork's genesis here, for --genesis"),
  ];
}

/** Forks, unless no flag asks for it or the data directory holds the fork already. */
export async function findOrigin(
  command: Command,
  dataDir: string | null,
  log: Logger,
  signal: AbortSignal,
): Promise<Origin> {
  const flags = command.opts<ForkFlags>();
  const {
    forkUser: users = [],
    forkBooks: books = ["all"],
    forkDexes: dexes = ["all"],
    forkSave,
  } = flags;
  if (flags.fork === undefined) {
    const [flag] = givenFlags(command, forkOptions());
    if (flag) throw new InputError("badShape", `${flag} needs --fork URL.`);
    const lines = (): string[] => (flags.genesis === undefined ? [FUNDED] : []);
    return { genesisFile: flags.genesis ?? null, lines, close: () => {} };
  }
  if (flags.genesis !== undefined) {
    throw new InputError("badShape", "--fork makes the genesis, so it cannot go with --genesis.");
  }
  const url = readUrl(flags.fork);
  if (forkSave !== undefined) checkWritable(forkSave);
  const lines = (chain: Chain): string[] => [FUNDED, ...agentLines(users, chain)];

  const stored = dataDir === null ? undefined : storedGenesisIn(dataDir);
  if (stored) {
    resume(stored, users, forkSave);
    return { genesisFile: null, lines, close: () => {} };
  }
  const named = (words: string[]): string[] => words.filter((word) => word !== "none");
  const wanted = {
    books: named(books),
    dexes: dexes.includes("all") ? ("all" as const) : named(dexes),
  };
  const { genesis, report } = await fork({ url, users, ...wanted, log, signal });
  signal.throwIfAborted();
  printText(
    process.stderr,
    report.map((line, at) => (at === 0 ? line : `  ${line}`)),
  );

  const scratch = forkSave === undefined ? makeScratchFolder() : null;
  const genesisFile = forkSave ?? join(scratch ?? "", "genesis.json");
  save(genesisFile, genesis);
  return { genesisFile, lines, close: () => scratch && removeFolder(scratch) };
}

/** That of a single node, or of the first of several. */
function storedGenesisIn(dataDir: string): string | undefined {
  return [dataDir, join(dataDir, "node-0", "hl")]
    .map((dir) => join(dir, "genesis.json"))
    .find(existsSync);
}

function resume(stored: string, users: readonly Address[], copy: string | undefined): void {
  const { books, accounts } = loadGenesis(stored);
  const missing = users.find(
    (user) => !accounts.some((account) => account.user === user && account.agents),
  );
  if (!books || missing) {
    const cause = books ? `a fork without ${missing}` : "a chain that is no fork";
    throw new InputError("badShape", `${stored} belongs to ${cause}. Use another --data-dir.`);
  }
  if (copy !== undefined)
    save(copy, { ...readJsonObject(stored), chain: undefined, validators: undefined });
  printText(process.stderr, [`Resuming the fork of ${stored}. The endpoint is not read again.`]);
}

function save(path: string, genesis: object): void {
  writing(path, () => writeWholeFile(path, `${JSON.stringify(genesis, null, 2)}\n`));
}

/** Before minutes of reading, and not after them. */
function checkWritable(path: string): void {
  try {
    makeFolder(dirname(path));
    accessSync(dirname(path), constants.W_OK);
    if (!path || (existsSync(path) && !statSync(path).isFile())) throw new Error("it is no file");
  } catch (error) {
    throw new InputError("badShape", `--fork-save: cannot write ${path} (${messageOf(error)})`);
  }
}

function agentLines(users: readonly Address[], chain: Chain): string[] {
  if (users.length === 0) return [];
  return [
    ...[...new Set(users)].map(
      (user) => `Trade as ${user} with the public agent key ${agentKeyOf(user)}`,
    ),
    `What a real key signs here is valid on the real ${chain} too.`,
  ];
}

/** No message quotes it, because it can hold a key. */
function readUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url;
  const expected = "an http or https URL without a password, such as https://api.hyperliquid.xyz";
  throw new InputError("badShape", `--fork: expected ${expected}`);
}

function addUsers(text: string, before: Address[] = []): Address[] {
  const users = field.address.array().safeParse(addWords(text));
  if (!users.success) throw new InvalidArgumentError("Expected an address: 0x and 40 hex digits.");
  return [...before, ...users.data];
}

function addWords(text: string, before: string[] = []): string[] {
  const words = text.split(",").map((word) => word.trim());
  if (words.includes(""))
    throw new InvalidArgumentError("Expected names with commas between them.");
  return [...before, ...words];
}
