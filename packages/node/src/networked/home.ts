// The official node's config files, where it has them under a home folder.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Key, keccak } from "@hl-replica/consensus";
import type { Genesis } from "@hl-replica/engine";
import { GOSSIP_PORT, type Gossip, plainIp } from "@hl-replica/network";
import {
  atPlace,
  type Chain,
  field,
  type Hex,
  InputError,
  isRecord,
  parseShape,
  stringifyJson,
} from "@hl-replica/protocol";
import { z } from "zod";
import { loadGenesis } from "../genesis-file.ts";
import { readKey } from "../signers/key.ts";
import { readJsonObject, readText } from "../text-file.ts";

const MAX_CONFIG_BYTES = 1024 * 1024;
const MAX_ADDRESSES = 256;

export const ipText = z
  .union([z.ipv4(), z.ipv6()], { error: "expected an IP address" })
  .transform(plainIp);

const visorConfig = z.object({ chain: field.chain });
const gossipConfig = z.strictObject({
  root_node_ips: z
    .array(z.strictObject({ Ip: ipText, Port: field.uint.min(1).max(65_535).default(GOSSIP_PORT) }))
    .max(MAX_ADDRESSES),
  try_new_peers: z.boolean().default(false),
  chain: field.chain.optional(),
  reserved_peer_ips: z.array(ipText).max(MAX_ADDRESSES).default([]),
  split_client_blocks: z.literal(false, { error: "only false is supported" }).optional(),
  n_gossip_peers: field.uint.min(8).max(100).default(8),
});
const sentryIps = z.array(ipText).max(2).default([]);

export interface NodeConfig {
  readonly key: Key;
  readonly sentryIps: readonly string[];
}

export class Home {
  readonly path: string;
  readonly visorFile: string;
  readonly gossipFile: string;
  /** Unless `--data-dir` names another. */
  readonly dataDir: string;
  readonly nodeFile: string;
  readonly publicIpFile: string;

  constructor(path: string) {
    this.path = resolve(path);
    this.visorFile = join(this.path, "visor.json");
    this.gossipFile = join(this.path, "override_gossip_config.json");
    this.dataDir = join(this.path, "hl");
    this.nodeFile = join(this.dataDir, "hyperliquid_data", "node_config.json");
    this.publicIpFile = join(this.dataDir, "override_public_ip_address");
  }

  checkVisor(chain: Chain): void {
    if (!existsSync(this.visorFile)) return;
    atPlace(this.visorFile, () => {
      checkChain(
        parseShape(visorConfig, readJsonObject(this.visorFile, MAX_CONFIG_BYTES)).chain,
        chain,
      );
    });
  }

  /** Without the file, the node dials nobody. */
  gossip(chain: Chain): Gossip {
    return atPlace(this.gossipFile, () => {
      const written = existsSync(this.gossipFile)
        ? readJsonObject(this.gossipFile, MAX_CONFIG_BYTES)
        : { root_node_ips: [] };
      const config = parseShape(gossipConfig, written);
      checkChain(config.chain, chain);
      return {
        roots: config.root_node_ips.map(({ Ip, Port }) => ({ ip: Ip, port: Port })),
        triesNewPeers: config.try_new_peers,
        maxPeers: config.n_gossip_peers,
        reservedIps: config.reserved_peer_ips,
      };
    });
  }

  node(): NodeConfig | null {
    if (!existsSync(this.nodeFile)) return null;
    return atPlace(this.nodeFile, () => {
      const { key, sentry_ips, ...others } = readSecretObject(this.nodeFile);
      if (Object.keys(others).length > 0)
        throw new InputError("badShape", "expected no other fields than key and sentry_ips");
      const sentries = atPlace("sentry_ips", () => parseShape(sentryIps, sentry_ips));
      return { key: readKey(key), sentryIps: sentries };
    });
  }

  publicIp(): string | null {
    const path = this.publicIpFile;
    if (!existsSync(path)) return null;
    return atPlace(path, () => parseShape(ipText, readText(path, MAX_CONFIG_BYTES).trim()));
  }
}

export function checkChain(named: Chain | undefined, chain: Chain): void {
  if (named === undefined || named === chain) return;
  throw new InputError("badShape", `it says ${named}, but the genesis says ${chain}`);
}

/**
 * The id is that of the file as it is written, apart from spacing and the order of keys. So it stays
 * the same when a later release has more sections to fill in.
 */
export function readNetworkGenesis(path: string): { genesis: Genesis; chainId: Hex } {
  if (!existsSync(path)) {
    const remedy = "Make a network with `init`, or join one with `init --genesis FILE --root IP`.";
    const official = "The official Mainnet and Testnet cannot be joined; `mirror` follows them.";
    throw new InputError("unreadable", `${path} does not exist. ${remedy} ${official}`);
  }
  const genesis = loadGenesis(path);
  const written = stringifyJson(withSortedKeys(readJsonObject(path)));
  return { genesis, chainId: keccak(Buffer.from(written)) };
}

function withSortedKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withSortedKeys);
  if (!isRecord(value)) return value;
  const keys = Object.keys(value).sort();
  return Object.fromEntries(keys.map((key) => [key, withSortedKeys(value[key])]));
}

/** A JSON parser's error quotes the text around the fault. */
function readSecretObject(path: string): Record<string, unknown> {
  try {
    return readJsonObject(path, MAX_CONFIG_BYTES);
  } catch (error) {
    if (!(error instanceof InputError) || error.code !== "badJson") throw error;
    throw new InputError("badJson", 'not valid JSON. It should read {"key": "0x…"}');
  }
}
