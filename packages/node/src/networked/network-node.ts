import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Domain, firstEpoch, type Key, Replica, type Timing } from "@hl-replica/consensus";
import { CURRENT_HARDFORK, createState } from "@hl-replica/engine";
import { BlockSync, type Endpoint, type Gossip, nameOf, PeerNetwork } from "@hl-replica/network";
import {
  type Address,
  atPlace,
  type Chain,
  InputError,
  type Millis,
  messageOf,
  SECOND,
} from "@hl-replica/protocol";
import { type ArchivePlace, DataDir } from "@hl-replica/storage";
import type { Logger } from "pino";
import { Bots } from "../bots/bots.ts";
import { BotsFile } from "../bots/bots-file.ts";
import type { Listing } from "../bots/listing.ts";
import { playOnNetwork } from "../bots/on-network.ts";
import { type StorageOptions, StoredChain } from "../chain/stored-chain.ts";
import { VALIDATOR } from "../devnet/validator.ts";
import { Releases } from "../releases.ts";
import { repeat } from "../repeat.ts";
import { checkPortIsFree, type ServeOptions, serve } from "../serve.ts";
import { recoverStrictly } from "../signers/key.ts";
import { SignerPool } from "../signers/pool.ts";
import { ArchiveSource } from "./archive-source.ts";
import { proofsIn } from "./archived-proofs.ts";
import { NetworkBackend, voicesOf } from "./backend.ts";
import { bootstrap, refuseBlocksWithoutProofs } from "./bootstrap.ts";
import { ConsensusLog } from "./consensus-log.ts";
import { Driver } from "./driver.ts";
import { executedView, membersOf } from "./executed.ts";
import { Executor } from "./executor.ts";
import { checkChain, type Home, readNetworkGenesis } from "./home.ts";
import { NodeHost, startingHost } from "./host.ts";
import { Relay } from "./relay.ts";
import { SnapshotShelf } from "./snapshot-shelf.ts";
import { Standing } from "./standing.ts";
import { Submissions } from "./submissions.ts";
import { ValidatorRole } from "./validator-role.ts";

const MAX_SILENCE: Millis = 10 * SECOND;
const MAX_LAG: Millis = 2 * SECOND;
/** A founder cannot wait for ever for a snapshot: the chain may be waiting for it. */
const FOUNDER_PATIENCE: Millis = SECOND;
const CHORE_INTERVAL: Millis = 250;

export interface NetworkNodeOptions {
  readonly home: Home;
  readonly isValidator: boolean;
  readonly chain: Chain | undefined;
  readonly data: { readonly dir: string; readonly options: StorageOptions };
  readonly serve: ServeOptions;
  readonly listen: Endpoint;
  readonly takesSnapshot: boolean;
  readonly fromArchive?: ArchivePlace | undefined;
  readonly timing: Timing;
  readonly appHashInterval: number;
  /** Given to the one validator of a devnet that is to run its bots. */
  readonly onBotsOpen?: ((listing: Listing) => void) | undefined;
  readonly log: Logger;
  /** Ends a start that is under way. */
  readonly signal?: AbortSignal;
  /** Called if the node cannot go on. The caller must then close it. */
  readonly onHalt: (error: unknown) => void;
}

export interface NetworkNode {
  readonly url: string;
  readonly gossipAddress: string;
  readonly chain: Chain;
  readonly signer: Address | null;
  close(): Promise<void>;
}

/** All that is there before the node takes part. */
interface Footing {
  readonly dir: DataDir;
  readonly domain: Domain;
  /** A non-validator's serves only to broadcast. */
  readonly key: Key | null;
  readonly sentryIps: readonly string[];
  readonly committed: ConsensusLog;
  readonly network: PeerNetwork;
  readonly chain: StoredChain;
  readonly executor: Executor;
}

export function startNetworkNode(options: NetworkNodeOptions): Promise<NetworkNode> {
  const releases = new Releases();
  return releases.unlessOpened(async () => {
    const footing = await open(options, releases);
    const url = await takePart(footing, options, releases);
    const { network, chain, key } = footing;
    return {
      url,
      gossipAddress: nameOf({ ip: options.listen.ip, port: network.port }),
      chain: chain.pipeline.state.chain,
      signer: key?.address ?? null,
      close: () => releases.close(),
    };
  });
}

async function open(options: NetworkNodeOptions, releases: Releases): Promise<Footing> {
  const { home, isValidator, data, listen, fromArchive, log, signal, onHalt } = options;
  const { genesis, chainId } = readNetworkGenesis(join(data.dir, "genesis.json"));
  atPlace("--chain", () => checkChain(options.chain, genesis.chain));
  home.checkVisor(genesis.chain);
  const gossip = home.gossip(genesis.chain);
  const { key = null, sentryIps: listed = [] } = home.node() ?? {};
  if (isValidator && !key)
    throw new InputError(
      "unreadable",
      `${home.nodeFile} does not exist. It holds the signer's key.`,
    );
  const sentryIps = isValidator ? listed : [];

  const dir = releases.hold(new DataDir(data.dir));
  await refuseBlocksWithoutProofs(dir);
  dir.makeDataFolder();
  const epoch = firstEpoch(chainId, membersOf(createState(genesis)));
  const isFounder = isValidator && key && epoch.set.votingWith(key.address);
  if (gossip.roots.length === 0 && !isFounder) {
    const remedy = "List a node of the network under root_node_ips.";
    throw new InputError("badShape", `${home.gossipFile} names no root. ${remedy}`);
  }
  const committed = releases.hold(await ConsensusLog.open(dir.consensusFolder, epoch));
  const domain = new Domain(chainId, recoverStrictly);
  const identity = { chain: genesis.chain, domain, key: isValidator ? key : null };
  const reach = { listen, publicIp: home.publicIp(), isPublic: sentryIps.length === 0 };
  const terms = { ...identity, ...reach, maxSilence: MAX_SILENCE, log, onError: onHalt };
  const network = releases.hold(new PeerNetwork(terms, startingHost(committed, sentryIps)));
  await network.start(gossip).catch((error: unknown) => {
    const cause = `cannot listen for peers on ${nameOf(listen)} (${messageOf(error)})`;
    throw new InputError("unavailable", `${cause}. Change --gossip-port or --gossip-host.`);
  });
  await checkPortIsFree(options.serve);
  releases.add(followGossipFile(options, genesis.chain, gossip, network));

  const patience = !options.takesSnapshot ? 0 : isFounder ? FOUNDER_PATIENCE : Infinity;
  const archive = fromArchive
    ? releases.hold(
        await ArchiveSource.open(fromArchive, { chainId, domain, committed, log, signal }),
      )
    : null;
  await bootstrap(dir, committed, { network, domain, patience, log, signal }, archive);
  const pool = releases.hold(new SignerPool());
  const surroundings = { pool, log, signal, membership: { chainId, proofs: proofsIn(committed) } };
  const chain = releases.hold(await StoredChain.open(dir, genesis, data.options, surroundings));
  const executor = new Executor(chain, pool, log);
  await executor.resume(committed);
  await archive?.catchUp(executor);
  return { dir, domain, key, sentryIps, committed, network, chain, executor };
}

/** Gives the API's URL. */
async function takePart(
  footing: Footing,
  options: NetworkNodeOptions,
  releases: Releases,
): Promise<string> {
  const { domain, committed, network, chain } = footing;
  const { timing, log, onHalt } = options;
  const { pipeline } = chain;
  const key = options.isValidator ? footing.key : null;
  const takesControls = pipeline.state.staking.founders.has(VALIDATOR);
  const { tip, record, held } = committed;
  const stored = { tip, record, held: [...held.values()], recentTxs: committed.recentTxs() };
  const replica = new Replica(
    { domain, key, timing, hardfork: CURRENT_HARDFORK, takesControls },
    { ...stored, executed: executedView(pipeline.state) },
  );
  const driver = new Driver({ ...footing, replica, pipeline, onHalt });
  const sync = new BlockSync(network, driver, MAX_LAG, log);
  const relay = new Relay({ ...footing, takesControls, driver });
  const sequencer = new Submissions(pipeline, relay);
  const shelf = new SnapshotShelf({ ...footing, key, log });
  const voices = key && voicesOf(key, pipeline.state, sequencer);
  const parts = { pipeline, sequencer, driver, network };
  const role = key && voices && new ValidatorRole({ ...options, ...parts, key, voice: voices.own });

  const standing = new Standing({ ...parts, sync, isValidator: options.isValidator });
  const controls = voices?.controls ?? null;
  const backend = new NetworkBackend(chain, sequencer, controls, standing, log);
  const server = releases.hold(await serve(backend, options.serve, log));

  network.host = new NodeHost({ ...footing, ...parts, sync, relay, shelf });
  if (controls && options.onBotsOpen) {
    const host = { pipeline, sequencer, controls: () => controls };
    backend.bots = new Bots(host, new BotsFile(footing.dir.path), log);
    // They stop after the sequencer, which fails what they wait for.
    releases.add(playOnNetwork(backend.bots, sequencer, options.onBotsOpen, log));
  }
  driver.step({ type: "tick" });
  const syncing = sync.run().catch(onHalt);
  const stopChores = [
    async () => sequencer.tick(),
    async () => (await pipeline.gate.isSound()) && pipeline.gate.read(() => role?.tick()),
    () => shelf.tend().then(() => committed.dropThrough(chain.blocks.extent.base)),
  ].map((chore) => repeat(CHORE_INTERVAL, () => chore().catch(onHalt)));
  releases.add(async () => {
    sync.stop();
    const ends = [syncing, driver.stop(), ...stopChores.map((stop) => stop())];
    await network.close();
    await Promise.all(ends);
    sequencer.stop();
  });
  return server.url;
}

/** As on the official node, a change applies without a restart. */
function followGossipFile(
  { home, log }: NetworkNodeOptions,
  chain: Chain,
  first: Gossip,
  network: PeerNetwork,
): () => Promise<void> {
  let last: Gossip | string = first;
  return repeat(SECOND, async () => {
    let now: Gossip | string;
    try {
      now = home.gossip(chain);
    } catch (error) {
      now = messageOf(error);
    }
    if (isDeepStrictEqual(now, last)) return;
    last = now;
    if (typeof now === "string") return log.warn({ cause: now }, "kept the former gossip config");
    network.configure(now);
    log.info({ roots: now.roots.length }, "applied the gossip config");
  });
}
