import { randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { privateKeyAddress } from "@hl-replica/protocol";
import { BlockLog } from "@hl-replica/storage";
import { pino } from "pino";
import { expect, onTestFinished, vi } from "vitest";
import { tempFolder, writeFiles } from "../../../storage/test/temp-folder.ts";
import { timingOf } from "../../src/cli/consensus-flags.ts";
import { initCommand } from "../../src/cli/init-command.ts";
import { keyCommands } from "../../src/cli/key-commands.ts";
import { freeAddresses } from "../../src/devnet/cluster.ts";
import { Home } from "../../src/networked/home.ts";
import { startNetworkNode } from "../../src/networked/network-node.ts";
import { genesisFor, writeHome } from "../../src/networked/write-home.ts";
import { limit } from "../program.ts";
import { apiAt, storageFrom } from "../storage/nodes.ts";

export const until = (read) => expect.poll(read, { timeout: 100_000, interval: 100 });

/** Such a node dials only these. */
export function setRoots(home, roots, others = {}) {
  const config = {
    root_node_ips: roots.map(({ ip, port }) => ({ Ip: ip, Port: port })),
    ...others,
  };
  writeFileSync(new Home(home).gossipFile, JSON.stringify(config));
}

export function secretIn(home) {
  return JSON.parse(readFileSync(new Home(home).nodeFile, "utf8")).key;
}

/** What `init` does, without a process for it. */
export async function foundNetwork(count, sections = {}) {
  const addresses = await freeAddresses(count);
  const secrets = addresses.map(() => randomBytes(32));
  const file = join(
    writeFiles({ "g.json": JSON.stringify({ version: 3, ...sections }) }),
    "g.json",
  );
  const genesis = genesisFor(secrets.map(privateKeyAddress), file, null);
  const newHome = (roots, secret = randomBytes(32)) => {
    const home = tempFolder();
    writeHome(new Home(home), { chain: genesis.chain, genesis, secret, roots });
    setRoots(home, roots);
    return { home, signer: privateKeyAddress(secret) };
  };
  const founders = addresses.map((listen, at) => {
    const roots = addresses.filter((other) => other !== listen);
    return { ...newHome(roots, secrets[at]), listen, isValidator: true };
  });
  return { founders, newHome };
}

/** A node in this process, which is much cheaper than one in its own. */
export async function openPeer({ home, flags = [], logs = [], jailAfter = 600_000, ...changes }) {
  const halts = [];
  const node = await startNetworkNode({
    home: new Home(home),
    isValidator: false,
    data: storageFrom(join(home, "hl"), flags),
    serve: {
      host: "127.0.0.1",
      port: 0,
      hasRateLimits: false,
      snapshotFolders: [],
      upstream: null,
    },
    listen: { ip: "127.0.0.1", port: 0 },
    takesSnapshot: true,
    timing: { ...timingOf({ roundTimeout: 500, jailAfter }), idleInterval: 200 },
    appHashInterval: 10,
    log: pino({}, { write: (line) => logs.push(JSON.parse(line)) }),
    onHalt: (error) => halts.push(error),
    ...changes,
  });
  onTestFinished(() => node.close());
  const address = { ip: "127.0.0.1", port: Number(node.gossipAddress.split(":")[1]) };
  const faults = () => logs.flatMap(({ fault }) => fault ?? []);
  return { ...apiAt(node.url), address, logs, halts, faults, close: node.close };
}

/** Runs `init` or a key command in this process, and gives what it printed. */
export async function command(name, ...args) {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  const notes = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => {
    process.exitCode = 0;
  });
  try {
    const found = [initCommand(), ...keyCommands()].find((other) => other.name() === name);
    found.exitOverride().configureOutput({ writeErr() {} });
    await found.parseAsync(args, { from: "user" });
    return write.mock.calls.join("");
  } finally {
    write.mockRestore();
    notes.mockRestore();
  }
}

/** Gives the oid of an order that rests. */
export async function rest(client) {
  const { response } = await client.order(limit("buy", "0.01", "2000"));
  return response.data.statuses[0].resting.oid;
}

export async function catchesUp(node, leader) {
  const { height } = await leader.health();
  await until(async () => (await node.health()).height).toBeGreaterThanOrEqual(height);
}

/** By height, of a node that has stopped. */
export async function appHashesIn(home) {
  const blocks = await BlockLog.open(join(home, "hl", "blocks"));
  const hashes = new Map();
  for await (const { block, appHash } of blocks.after(blocks.extent.base))
    hashes.set(block.height, `${block.round} ${appHash}`);
  await blocks.close();
  return hashes;
}
