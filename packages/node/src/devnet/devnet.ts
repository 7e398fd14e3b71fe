import { signerNamedIn } from "@hl-replica/engine";
import { type Chain, InputError, messageOf, SECOND } from "@hl-replica/protocol";
import { type Backend, createServer } from "@hl-replica/rpc";
import { DataDir, History } from "@hl-replica/storage";
import type { Logger } from "pino";
import { loadGenesis } from "../genesis-file.ts";
import { Pipeline } from "../pipeline.ts";
import { SignerPool } from "../signers/pool.ts";
import { Controls } from "./controls.ts";
import { Duties } from "./duties.ts";
import { Producer } from "./producer.ts";
import { explainUnknownSigner } from "./signing-hints.ts";
import { resumeChain, storedGenesis } from "./stored-chain.ts";

export interface DevnetOptions {
  readonly host: string;
  /** Zero takes any free port. */
  readonly port: number;
  readonly dataDir: string | null;
  readonly genesisFile: string | null;
  readonly chain: Chain | null;
  readonly log: Logger;
  /** Called if a block cannot be finished. The caller must then close the devnet. */
  readonly onHalt: (error: unknown) => void;
}

export interface Devnet {
  readonly url: string;
  readonly chain: Chain;
  /** Answers the requests that are under way, then releases everything. */
  close(): Promise<void>;
}

export async function startDevnet(options: DevnetOptions): Promise<Devnet> {
  const { host, port, dataDir, genesisFile, chain, log } = options;
  let halt: unknown;
  const onHalt = (error: unknown): void => {
    halt = error;
    options.onHalt(error);
  };
  const releases: (() => unknown)[] = [];
  const close = async (): Promise<void> => {
    for (const release of releases.splice(0).reverse()) await release();
  };

  try {
    const dir = dataDir === null ? null : new DataDir(dataDir);
    releases.push(() => dir?.close());
    const genesis = dir
      ? await storedGenesis(dir, genesisFile, chain)
      : loadGenesis(genesisFile, chain);
    const pool = new SignerPool();
    releases.push(() => pool.close());

    const pipeline = new Pipeline(genesis, dir?.path);
    const history = new History();
    pipeline.addReader((result) => history.apply(result));
    const duties = new Duties(pipeline.state);
    pipeline.addReader((result) => duties.watch(result));
    if (dir) await resumeChain(dir, pipeline, pool, log);

    const producer = new Producer({ pipeline, pool, clock: Date.now, onHalt });
    const controls = new Controls(pipeline.state, producer);
    const server = createServer(devnetBackend(pipeline, history, producer, controls, log), log);
    releases.push(() => server.close());
    releases.push(() => producer.stop());
    await producer.mine();
    releases.push(keepTicking(() => controls.tick(duties), log));
    await server.listen({ host, port }).catch((error: unknown) => {
      const cause = `cannot listen on ${host} port ${port} (${messageOf(error)})`;
      throw new InputError("unavailable", `${cause}. Choose another with --port or --host.`);
    });
    return { url: server.listeningOrigin, chain: genesis.chain, close };
  } catch (error) {
    await close();
    throw halt ?? error;
  }
}

/** Returns the function that stops it. */
function keepTicking(tick: () => Promise<void>, log: Logger): () => void {
  let isBusy = false;
  const timer = setInterval(async () => {
    if (isBusy) return;
    isBusy = true;
    await tick().catch((error) => log.warn({ cause: messageOf(error) }, "tick skipped"));
    isBusy = false;
  }, SECOND);
  return () => clearInterval(timer);
}

function devnetBackend(
  pipeline: Pipeline,
  history: History,
  producer: Producer,
  controls: Controls,
  log: Logger,
): Backend {
  const { state } = pipeline;
  return {
    state,
    history,
    get appHash() {
      return pipeline.appHash;
    },
    control: (request) => controls.run(request),
    async submit(signed, written) {
      const { res, signer } = await producer.submit(signed);
      if (res.status === "err" && signerNamedIn(res.response)) {
        log.warn({ signer, hint: explainUnknownSigner(state, signed, written) }, "unknown signer");
      }
      return res;
    },
  };
}
