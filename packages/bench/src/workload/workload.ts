// An endless, seeded chain of blocks in the shape of mainnet's.
import { CURRENT_HARDFORK } from "@hl-replica/engine";
import {
  type Action,
  type ActionSigners,
  type Block,
  type BlockSigners,
  type Bundle,
  DAY,
  EVM_CHAIN_IDS,
  type EvmTx,
  encodeEvmTx,
  evmTxSignature,
  floorDiv,
  MICROS_PER_USD,
  MIN_BASE_FEE,
  type Millis,
  millisToTime,
  NO_SIGNATURE,
  type Payload,
  padded,
  SECOND,
  type Signature,
  type SignedAction,
  signingDigest,
  toHex,
} from "@hl-replica/protocol";
import { type Random, seeded } from "../random.ts";
import { pxText, type Trader, theCast } from "./cast.ts";
import { CHAIN, TRADER_USD } from "./genesis.ts";
import type { Key } from "./key.ts";
import { type Move, OrderFlow } from "./order-flow.ts";
import {
  ACTION_MIX,
  ACTIONS_PER_BLOCK,
  ACTIONS_PER_BUNDLE,
  BLOCKS_PER_SECOND,
  PRICE_PERIOD_MS,
  PROFILES,
  type ProfileName,
  pick,
} from "./shape.ts";

export interface WorkloadOptions {
  readonly profile: ProfileName;
  readonly seed: number;
  /** Without the price action. */
  readonly actionsPerBlock: number;
  /** Otherwise every signature is a placeholder, and only the known signers can be used. */
  readonly isSigned: boolean;
  /** Otherwise a `noop` takes the place of each `evmRawTx`, for a run of Core alone. */
  readonly hasEvm: boolean;
  /** Of the first block. */
  readonly startTime: Millis;
}

const DEFAULTS: WorkloadOptions = {
  profile: "mainnet",
  seed: 1,
  actionsPerBlock: ACTIONS_PER_BLOCK,
  isSigned: false,
  hasEvm: true,
  startTime: Date.UTC(2026, 0, 26, 12, 10),
};

export interface WorkloadBlock {
  readonly block: Block;
  readonly signers: BlockSigners;
}

interface Sent {
  readonly signed: SignedAction;
  readonly signers: ActionSigners;
}

const UNSIGNED: Signature = { r: "0x1", s: "0x1", v: 27 };

/** Each kind of action, by its class in a bundle's execution order. */
const CLASSES = {
  noop: 0,
  quote: 1,
  probe: 1,
  modify: 1,
  batchModify: 1,
  cancel: 2,
  cancelByCloid: 2,
  take: 3,
  miss: 3,
  overreach: 3,
  scheduleCancel: 3,
  evmRawTx: 3,
  updateLeverage: 3,
};
type Kind = keyof typeof CLASSES;

/**
 * The blocks that follow `workloadGenesis()`. Block 1 approves the agents, opens the vaults and
 * fills the books, so a measurement starts after it.
 */
export class Workload {
  readonly flow: OrderFlow;
  readonly #options: WorkloadOptions;
  readonly #random: Random;
  readonly #nonces = new Map<Key, number>();
  readonly #evmNonces = new Map<Key, bigint>();
  #height = 0;
  #now: Millis = 0;
  #skipped: Millis = 0;

  constructor(options: Partial<WorkloadOptions> = {}) {
    this.#options = { ...DEFAULTS, ...options };
    this.#random = seeded(this.#options.seed);
    this.flow = new OrderFlow(this.#random, PROFILES[this.#options.profile]);
  }

  next(): WorkloadBlock {
    const before = this.#now;
    this.#now = this.#nextTime;
    const height = ++this.#height;
    const bundles = height === 1 ? this.#opening() : this.#traffic();
    if (floorDiv(this.#now, PRICE_PERIOD_MS) > floorDiv(before, PRICE_PERIOD_MS)) {
      bundles.push([this.#prices()]);
    }

    const { address: proposer } = theCast().validator;
    const block: Block = {
      height,
      time: millisToTime(this.#now),
      round: height,
      parentRound: height - 1,
      hardfork: { version: CURRENT_HARDFORK, round: 0 },
      proposer,
      bundles: bundles.map(
        (sent, at): Bundle => ({
          hash: padded((BigInt(height) << 32n) + BigInt(at), 32),
          actions: sent.map(({ signed }) => signed),
          broadcaster: proposer,
          broadcasterNonce: this.#now + at,
        }),
      ),
    };
    return { block, signers: bundles.map((sent) => sent.map(({ signers }) => signers)) };
  }

  take(length: number): WorkloadBlock[] {
    return Array.from({ length }, () => this.next());
  }

  /** Gives the next block this later time. */
  skipTo(time: Millis): void {
    this.#skipped += time - this.#nextTime;
  }

  get #nextTime(): Millis {
    const passed = floorDiv(this.#height * SECOND, BLOCKS_PER_SECOND);
    return this.#options.startTime + this.#skipped + passed;
  }

  #opening(): Sent[][] {
    const setUp = theCast().traders.flatMap(({ owner, signer, vaultName: name }) => {
      const sent: Sent[] = [];
      const send = (action: Action & { nonce: number }): void => {
        sent.push(this.#sign(owner, { action, nonce: action.nonce }));
      };
      if (signer !== owner) {
        const chain = { signatureChainId: "0x66eee", hyperliquidChain: CHAIN } as const;
        const agentAddress = signer.address;
        send({ type: "approveAgent", ...chain, agentAddress, nonce: this.#nonce(owner) });
      }
      if (name) {
        const terms = { description: "Makes markets.", initialUsd: TRADER_USD * MICROS_PER_USD };
        send({ type: "createVault", name, ...terms, nonce: this.#nonce(owner) });
      }
      return sent;
    });
    return [setUp, this.flow.open().map((move) => this.#send(move))];
  }

  #traffic(): Sent[][] {
    const bundles: Sent[][] = [];
    for (let left = this.#options.actionsPerBlock; left > 0; left -= ACTIONS_PER_BUNDLE) {
      const length = Math.min(left, ACTIONS_PER_BUNDLE);
      const drawn = Array.from({ length }, (_, at) => ({ at, kind: this.#drawKind() }));
      const bundle = new Array<Sent>(length);
      drawn.sort((a, b) => CLASSES[a.kind] - CLASSES[b.kind]);
      for (const { at, kind } of drawn) bundle[at] = this.#make(kind);
      bundles.push(bundle);
    }
    return bundles;
  }

  #drawKind(): Kind {
    const type = ACTION_MIX.draw(this.#random);
    return type === "order" ? PROFILES[this.#options.profile].intents.draw(this.#random) : type;
  }

  #make(kind: Kind): Sent {
    const { flow } = this;
    switch (kind) {
      case "noop":
        return this.#send({ trader: flow.maker().trader, action: { type: "noop" } });
      case "evmRawTx":
        return this.#evmTransfer(flow.maker().trader);
      case "scheduleCancel": {
        // A new vault lacks the volume for it. The time is far enough off never to come.
        const trader = pick(
          this.#random,
          theCast().traders.filter(({ vaultName }) => !vaultName),
        );
        return this.#send({ trader, action: { type: kind, time: this.#now + 365 * DAY } });
      }
      case "updateLeverage": {
        const { book, trader } = flow.maker();
        const { asset, maxLeverage } = book.perp;
        const leverage = this.#random(2, maxLeverage);
        return this.#send({ trader, action: { type: kind, asset, isCross: true, leverage } });
      }
      default:
        return this.#send(flow[kind]());
    }
  }

  #prices(): Sent {
    this.flow.movePrices();
    const pxs = this.flow.books.map(({ perp, fairPx }): [string, string] => [
      pxText(perp, fairPx),
      pxText(perp, fairPx),
    ]);
    const others = { externalPerpPxs: [], usdtUsdcPx: "1", nativePx: "40" };
    const { validator } = theCast();
    const action: Action = { type: "SetGlobalAction", pxs, ...others };
    return this.#sign(validator, { action, nonce: this.#nonce(validator) });
  }

  /** A wei of HYPE to the validator. */
  #evmTransfer(trader: Trader): Sent {
    if (!this.#options.hasEvm) return this.#send({ trader, action: { type: "noop" } });
    const { owner } = trader;
    const nonce = this.#evmNonces.get(owner) ?? 0n;
    this.#evmNonces.set(owner, nonce + 1n);
    const tx: EvmTx = {
      type: 2,
      chainId: EVM_CHAIN_IDS[CHAIN],
      nonce,
      gas: 21_000n,
      maxFee: 10n * MIN_BASE_FEE,
      maxTip: 0n,
      to: theCast().validator.address,
      value: 1n,
      input: "0x",
      accessList: [],
      ...NO_SIGNATURE,
    };
    const { r, s, v } = owner.sign(evmTxSignature(tx).digest);
    const data = toHex(encodeEvmTx({ ...tx, r: BigInt(r), s: BigInt(s), yParity: v > 27 ? 1 : 0 }));
    const { signed } = this.#sign(owner, { action: { type: "evmRawTx", data }, nonce: this.#now });
    return { signed, signers: [owner.address, owner.address] };
  }

  #send({ trader: { signer, user, vaultName, setsExpiry }, action }: Move): Sent {
    return this.#sign(signer, {
      action,
      nonce: this.#nonce(signer),
      vaultAddress: vaultName ? user : undefined,
      expiresAfter: setsExpiry ? this.#now + 10 * SECOND : undefined,
    });
  }

  #sign(key: Key, payload: Payload<Action>): Sent {
    const { action, nonce, vaultAddress, expiresAfter } = payload;
    const signature = this.#options.isSigned ? key.sign(signingDigest(payload, CHAIN)) : UNSIGNED;
    return {
      signed: { signature, vaultAddress, action, nonce, expiresAfter },
      signers: key.address,
    };
  }

  #nonce(key: Key): number {
    const nonce = Math.max(this.#now, (this.#nonces.get(key) ?? 0) + 1);
    this.#nonces.set(key, nonce);
    return nonce;
  }
}
