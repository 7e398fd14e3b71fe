// A devnet of several validators is so many `run-validator` processes, each with its own home.

import { fork } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { isDeepStrictEqual } from "node:util";
import type { Genesis } from "@hl-replica/engine";
import { type Endpoint, nameOf } from "@hl-replica/network";
import {
  type Address,
  type Chain,
  InputError,
  isRecord,
  privateKeyAddress,
} from "@hl-replica/protocol";
import { DataDir, makeScratchFolder, removeFolder } from "@hl-replica/storage";
import type { Logger } from "pino";
import { BotsFile } from "../bots/bots-file.ts";
import { type BotWishes, inviteBots } from "../bots/invitation.ts";
import type { Listing } from "../bots/listing.ts";
import { loadGenesis } from "../genesis-file.ts";
import { Home } from "../networked/home.ts";
import { genesisFileOf, genesisFor, writeHome, writeRoots } from "../networked/write-home.ts";
import { Releases } from "../releases.ts";
import { fundedTestAccounts } from "./default-genesis.ts";
import { devnetSecret } from "./validator.ts";

const KEEP_LITTLE = ["--retain-size", "0KB"];
/** Below those that a system hands out for port 0, so that none is given away in the meantime. */
const GOSSIP_PORTS = { from: 10_000, below: 32_768 };

export interface ClusterOptions extends BotWishes {
  readonly count: number;
  /** The first validator's. Zero takes any free ones. */
  readonly port: number;
  /** Null keeps nothing. */
  readonly dataDir: string | null;
  readonly genesisFile: string | null;
  readonly chain: Chain | null;
  /** For every validator. */
  readonly args: readonly string[];
  readonly log: Logger;
  /** Ends a start that is under way. */
  readonly signal?: AbortSignal;
  /** Called when the last validator has ended. */
  readonly onHalt: (error: unknown) => void;
}

interface Member {
  readonly url: string;
  readonly gossipAddress: string;
  readonly pid: number | undefined;
  readonly home: string;
}

export interface Cluster {
  readonly nodes: readonly Member[];
  readonly chain: Chain;
  /** The test accounts that the genesis has. */
  readonly funded: readonly Address[];
  /** What the bots trade in. They run in the first validator. Null if none do. */
  readonly listing: Listing | null;
  close(): Promise<void>;
}

export function startCluster(options: ClusterOptions): Promise<Cluster> {
  const { count, port, dataDir, log, signal } = options;
  if (port + count - 1 > 65_535)
    throw new InputError("badShape", `${count} validators need as many ports from --port on.`);
  const releases = new Releases();
  return releases.unlessOpened(async () => {
    const folder = dataDir ?? makeScratchFolder();
    if (dataDir === null) releases.add(() => removeFolder(folder));
    const dir = releases.hold(new DataDir(folder));
    const isNewAndBuiltIn =
      options.genesisFile === null && !existsSync(genesisFileOf(homeOf(dir, 0)));
    const genesis = clusterGenesis(dir, options);
    const addresses = await freeAddresses(count);
    signal?.throwIfAborted();
    const aborted = new Promise<never>((_, reject) => {
      signal?.addEventListener("abort", () => reject(signal.reason));
    });
    const children: Child[] = [];
    releases.add(() => Promise.all(children.map(({ stop }) => stop())));

    const nodes = addresses.map(async (address, at) => {
      const home = homeOf(dir, at);
      const roots = addresses.filter((other) => other !== address);
      const content = { chain: genesis.chain, genesis, secret: devnetSecret(at), roots };
      if (existsSync(genesisFileOf(home))) writeRoots(home, genesis.chain, roots);
      else writeHome(home, content);
      const ports = ["--port", `${port === 0 ? 0 : port + at}`, "--gossip-port", `${address.port}`];
      const kept = dataDir === null ? KEEP_LITTLE : [];
      const hasBots =
        at === 0 && inviteBots(options, new BotsFile(home.dataDir), { genesis, isNewAndBuiltIn });
      const args = ["--home", home.path, ...ports, ...kept, ...options.args];
      const child = startChild(at, args, hasBots);
      children.push(child);
      child.ended.then((code) => log.info({ node: at, code }, "a validator has ended"));
      return {
        url: await child.url,
        gossipAddress: nameOf(address),
        pid: child.pid,
        home: home.path,
      };
    });
    Promise.all(children.map(({ ended }) => ended)).then(() => {
      options.onHalt(new InputError("unavailable", "Every validator has ended."));
    });
    return {
      nodes: await Promise.race([aborted, Promise.all(nodes)]),
      chain: genesis.chain,
      funded: fundedTestAccounts(genesis),
      listing: (await Promise.race([aborted, children[0]?.listing])) ?? null,
      close: () => releases.close(),
    };
  });
}

function clusterGenesis(dir: DataDir, { count, genesisFile, chain }: ClusterOptions): Genesis {
  const refuse = (cause: string): never => {
    throw new InputError("badShape", `${dir.path} holds ${cause}. Use another --data-dir.`);
  };
  if (existsSync(dir.genesisFile)) refuse("the chain of a single node");
  const signers = Array.from({ length: count }, (_, at) => privateKeyAddress(devnetSecret(at)));
  const storedFile = genesisFileOf(homeOf(dir, 0));
  if (!existsSync(storedFile)) return genesisFor(signers, genesisFile, chain);

  const stored = loadGenesis(storedFile, chain);
  if (!isDeepStrictEqual(stored.validators, signers))
    refuse(`another network, of ${stored.validators.length} validators`);
  const asked = genesisFile === null ? stored : genesisFor(signers, genesisFile, stored.chain);
  return isDeepStrictEqual(asked, stored) ? stored : refuse("a chain with another genesis");
}

function homeOf(dir: DataDir, index: number): Home {
  return new Home(join(dir.path, `node-${index}`));
}

/** Each is free only until a validator listens on it, which can be seconds later. */
export async function freeAddresses(count: number): Promise<Endpoint[]> {
  const ip = "127.0.0.1";
  const ports = new Set<number>();
  while (ports.size < count) {
    const port = randomInt(GOSSIP_PORTS.from, GOSSIP_PORTS.below);
    if (await isFree({ ip, port })) ports.add(port);
  }
  return [...ports].map((port) => ({ ip, port }));
}

async function isFree({ ip, port }: Endpoint): Promise<boolean> {
  const probe = createServer((socket) => socket.destroy());
  try {
    await once(probe.listen(port, ip), "listening");
  } catch (error) {
    if (isRecord(error) && error.code === "EADDRINUSE") return false;
    throw error;
  }
  await once(probe.close(), "close");
  return true;
}

interface Child {
  readonly pid: number | undefined;
  /** Of its API, once that is up. */
  readonly url: Promise<string>;
  /** It sends that once its bots have opened their markets. */
  readonly listing: Promise<Listing | null>;
  readonly ended: Promise<unknown>;
  stop(): Promise<unknown>;
}

function startChild(index: number, args: readonly string[], hasBots: boolean): Child {
  const main = createRequire(import.meta.url).resolve("#main");
  const child = fork(main, ["run-validator", ...args, ...(hasBots ? ["--devnet-bots"] : [])], {
    silent: true,
    execArgv: [],
  });
  const { stdout, stderr, pid } = child;
  if (!stdout || !stderr) throw new Error("A validator was started without its pipes.");
  let lastLine = "";
  createInterface(stderr).on("line", (line) => {
    lastLine = line;
    process.stderr.write(`${line.replace(/^\{/, `{"node":${index},`)}\n`);
  });
  const ended = once(child, "close").then(([code, signal]) => code ?? signal);
  const url = new Promise<string>((resolve, reject) => {
    createInterface(stdout).once("line", (line) => resolve(/http:[^,]+/.exec(line)?.[0] ?? line));
    const cause = (): string => `Validator ${index} did not start. ${lastLine}`;
    ended.then(() => reject(new InputError("unavailable", cause())), reject);
  });
  const listing = new Promise<Listing | null>((resolve) => {
    if (!hasBots) resolve(null);
    child.once("message", resolve).once("close", () => resolve(null));
  });
  const stop = (): Promise<unknown> => {
    child.kill();
    return ended;
  };
  return { pid, url, listing, ended, stop };
}
