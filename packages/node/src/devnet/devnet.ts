import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { type Address, type Chain, messageOf, SECOND } from "@hl-replica/protocol";
import { DataDir, makeScratchFolder, removeFolder } from "@hl-replica/storage";
import type { Logger } from "pino";
import { Bots } from "../bots/bots.ts";
import { BotsFile } from "../bots/bots-file.ts";
import { type BotWishes, inviteBots } from "../bots/invitation.ts";
import type { Listing } from "../bots/listing.ts";
import { logProgress } from "../chain/progress-log.ts";
import { type StorageOptions, StoredChain } from "../chain/stored-chain.ts";
import { storedGenesis } from "../chain/stored-genesis.ts";
import type { GenesisSource } from "../genesis-file.ts";
import { Releases } from "../releases.ts";
import { repeat } from "../repeat.ts";
import { type ServeOptions, serve } from "../serve.ts";
import { SignerPool } from "../signers/pool.ts";
import { DevnetBackend } from "./backend.ts";
import { fundedTestAccounts } from "./default-genesis.ts";
import { Producer } from "./producer.ts";

export interface DevnetOptions extends BotWishes {
  readonly serve: ServeOptions;
  /** Null keeps nothing. */
  readonly data: { readonly dir: string; readonly options: StorageOptions } | null;
  readonly genesisFile: GenesisSource | null;
  readonly chain: Chain | null;
  /** By default, one for each core. */
  readonly signerThreads?: number;
  readonly log: Logger;
  /** Ends a start that is under way. */
  readonly signal?: AbortSignal;
  /** Called if a block cannot be finished. The caller must then close the devnet. */
  readonly onHalt: (error: unknown) => void;
}

export interface Devnet {
  readonly url: string;
  readonly chain: Chain;
  /** The test accounts that the genesis has. */
  readonly funded: readonly Address[];
  /** What the bots trade in. Null if none run. */
  readonly listing: Listing | null;
  /** Answers the requests that are under way, then releases everything. */
  close(): Promise<void>;
}

/** History and `/dev` snapshots need a folder even then. Nothing else is to pile up in it. */
export const KEEP_NOTHING: StorageOptions = {
  streams: [],
  isBuffered: true,
  snapshotInterval: 10_000,
  retention: { maxAge: null, maxBytes: 0 },
  syncsEachBlock: false,
};

export async function startDevnet(options: DevnetOptions): Promise<Devnet> {
  const { data, genesisFile, log } = options;
  let halt: unknown;
  const onHalt = (error: unknown): void => {
    halt ??= error;
    options.onHalt(error);
  };
  const releases = new Releases();
  const open = async (): Promise<Devnet> => {
    const folder = data?.dir ?? makeScratchFolder();
    if (!data) releases.add(() => removeFolder(folder));
    const dir = releases.hold(new DataDir(folder));
    const isNewAndBuiltIn = genesisFile === null && !existsSync(dir.genesisFile);
    const genesis = await storedGenesis(dir, genesisFile, options.chain);
    const botsFile = new BotsFile(dir.path);
    const hasBots = inviteBots(options, botsFile, { genesis, isNewAndBuiltIn });
    const pool = releases.hold(new SignerPool(options.signerThreads));
    // A dump has to outlast the scratch folder.
    const dumpFolder = data ? dir.path : tmpdir();
    const chain = releases.hold(
      await StoredChain.open(dir, genesis, data?.options ?? KEEP_NOTHING, {
        pool,
        log,
        dumpFolder,
        signal: options.signal,
      }),
    );

    // One that keeps its chain is run as a service, and others in a terminal.
    if (data) chain.pipeline.addReader(logProgress(log));
    const producer = new Producer({ pipeline: chain.pipeline, pool, clock: Date.now, onHalt });
    const backend = new DevnetBackend(chain, producer, log);
    await producer.mine();
    const host = {
      pipeline: chain.pipeline,
      sequencer: producer,
      controls: () => backend.controls,
    };
    if (hasBots) backend.bots = new Bots(host, botsFile, log);
    const listing = (await backend.bots?.open()) ?? null;
    const server = releases.hold(await serve(backend, options.serve, log));
    releases.add(() => producer.stop());
    const skipped = (error: unknown): void => log.warn({ cause: messageOf(error) }, "tick skipped");
    releases.add(repeat(SECOND, () => backend.tick().catch(skipped)));
    if (backend.bots) releases.add(backend.bots.keepPlaying());
    const funded = fundedTestAccounts(genesis);
    return {
      url: server.url,
      chain: genesis.chain,
      funded,
      listing,
      close: () => releases.close(),
    };
  };
  return releases.unlessOpened(open).catch((error: unknown) => {
    throw halt ?? error;
  });
}
