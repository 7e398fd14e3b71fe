// The library's public types. They become dist/index.d.ts, so this file imports nothing.

export type Hex = `0x${string}`;

export interface DevnetOptions {
  /** The default, 0, takes any free port. */
  readonly port?: number | undefined;
  /** The default is 127.0.0.1. */
  readonly host?: string | undefined;
  /** The chain that clients sign for. The default is Testnet. */
  readonly chain?: "Testnet" | "Mainnet" | undefined;
  /** The path of a genesis file, or the object that such a file holds. */
  readonly genesis?: string | Genesis | undefined;
  /** Keeps the chain in this folder, and resumes the one that is there. */
  readonly dataDir?: string | undefined;
  /** Runs the bots that move prices and trade. The default is false. */
  readonly bots?: boolean | undefined;
  /** Of the bots' prices and trades. It implies `bots`. */
  readonly seed?: number | undefined;
  /** Applies mainnet's limits for each IP address. */
  readonly rateLimits?: boolean | undefined;
  /** Is given each line of the node's log, as JSON. Without it the node is silent. */
  readonly log?: ((line: string) => void) | undefined;
}

/** A section that is left out is the built-in one. */
export interface Genesis {
  readonly version: number;
  readonly [section: string]: unknown;
}

/** Its key is public, so it must never hold anything of value. */
export interface TestAccount {
  readonly address: Hex;
  readonly privateKey: Hex;
}

type Five<Item> = [Item, Item, Item, Item, Item];

/** Amounts are decimal strings. */
export interface Funds {
  /** USDC in the perp account. */
  readonly usd?: string | undefined;
  /** Spot balances, by the token's name. */
  readonly tokens?: Readonly<Record<string, string>> | undefined;
  /** HYPE on HyperEVM. */
  readonly evm?: string | undefined;
  /** Lifetime volume in USD, which some actions ask for. */
  readonly volume?: string | undefined;
}

export interface Committed {
  /** Of the block in which the control took effect. */
  readonly height: number;
}

export interface Voted extends Committed {
  /** Whether the vote completed a quorum, and so took effect. */
  readonly passed: boolean;
}

/** The cause of a refusal that mainnet's wording leaves open. */
export interface Explanation {
  /** Milliseconds by the wall clock. */
  readonly time: number;
  /** Who meant to act, where that can be told. */
  readonly user?: Hex;
  readonly actionType: string;
  /** The refusal that the client was sent. */
  readonly answer: string;
  readonly explanation: string;
}

interface Reach {
  /** The default is all of them. A post on `/ws` also counts as `/info` or `/exchange`. */
  readonly route?: "/info" | "/exchange" | "/explorer" | "/evm" | "/ws" | undefined;
  /** How many requests it meets. Without it, it lasts until `clearFaults`. */
  readonly count?: number | undefined;
}

export type Fault =
  /** A request waits so long before it is handled. */
  | (Reach & { readonly kind: "latency"; readonly ms: number })
  /** A request is carried out and not answered. Over HTTP, its connection is cut after `ms`. */
  | (Reach & { readonly kind: "loseReply"; readonly ms?: number | undefined })
  /** A request is refused with 429. */
  | (Reach & { readonly kind: "rateLimit" })
  /** Open sockets are cut now, or closed with `code`. */
  | {
      readonly kind: "dropSockets";
      readonly route?: "/ws" | "/evm" | undefined;
      readonly count?: number | undefined;
      readonly code?: number | undefined;
    };

/** A running chain. A control resolves once it has taken effect, and rejects if it is refused. */
export interface Devnet {
  /** The base of `/info`, `/exchange` and `/explorer`. */
  readonly url: string;
  readonly wsUrl: string;
  /** HyperEVM's JSON-RPC. */
  readonly evmUrl: string;
  readonly chain: "Testnet" | "Mainnet";
  /** Those of Foundry's and Hardhat's mnemonic, which the built-in genesis funds. */
  readonly accounts: readonly [...Five<TestAccount>, ...Five<TestAccount>];

  /** Adds to what the user has. */
  fund(user: string, funds: Funds): Promise<Committed>;
  /** Moves a perp's oracle and mark to `px`, and holds them there. */
  setOracle(coin: string, px: string): Promise<Committed>;
  /** Lets the bots move a price that `setOracle` holds, from where it stands. */
  releaseOracle(coin: string): Promise<void>;
  /** Moves chain time on, and runs all that falls due on the way. */
  advanceTime(ms: number): Promise<Committed>;
  /** Makes a block now, with a small EVM block or a big one. */
  mine(options?: { readonly big?: boolean | undefined }): Promise<Committed>;
  /** Cancels a perp's orders and settles its positions. */
  delist(coin: string): Promise<Committed>;
  /** Deposits USDC over the bridge. */
  deposit(user: string, usd: string): Promise<Voted>;
  /** Has the validator send a governance action. */
  vote(action: { readonly type: string; readonly [field: string]: unknown }): Promise<Voted>;
  /** Saves the whole chain, and gives the id for `revert`. */
  snapshot(): Promise<number>;
  /** Takes the chain back to a snapshot, which can then be used again. */
  revert(id: number): Promise<Committed>;

  /** The last 100, newest first. */
  explanations(): Promise<Explanation[]>;
  /** Takes the place of a fault of the same kind and route. */
  fault(fault: Fault): Promise<void>;
  clearFaults(): Promise<void>;

  /** Releases the port, the threads and the files. It rejects if the node had halted. */
  close(): Promise<void>;
}
