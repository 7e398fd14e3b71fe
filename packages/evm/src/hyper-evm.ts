import {
  type Address,
  type Chain,
  type Delivery,
  decodeEvmTx,
  EVM_CHAIN_IDS,
  EVM_GAS_LIMITS,
  EVM_GENESIS,
  type EvmAccess,
  type EvmBlockKind,
  type EvmEffects,
  type ExecutedEvmBlock,
  evmTxHash,
  floorDiv,
  fromHex,
  type Hex,
  HYPE_EXTRA_DECIMALS,
  InputError,
  MIN_BASE_FEE,
  MINUTE,
  type Millis,
  nextBaseFee,
  SECOND,
  timesPow10,
  type Wei,
} from "@hl-replica/protocol";
import { buildBlock } from "./blocks/build-block.ts";
import { Mempool, type PooledTx } from "./blocks/mempool.ts";
import { PendingEdits } from "./blocks/pending-edits.ts";
import { logsForCore } from "./core/logs-for-core.ts";
import type { CoreSource } from "./core/precompile-calls.ts";
import { systemContracts } from "./core/system-contracts.ts";
import { FlatState } from "./state/flat-state.ts";
import { hashChanges, type StateHash } from "./state/state-hash.ts";

export const BLOCK_KINDS = ["small", "big"] as const;
const PERIODS: Readonly<Record<EvmBlockKind, Millis>> = { small: SECOND, big: MINUTE };
const BIG_BLOCK_HINT = "Send evmUserModify with usingBigBlocks to have up to 30000000";

/** Core, in the middle of the block that makes an EVM block. */
export interface CoreSide extends StateHash {
  readonly now: Millis;
  readonly reads: CoreSource;
  readonly deliveries: readonly Delivery[];
}

/** The EVM's part of the chain's state, and the making of its blocks. */
export class HyperEvm implements EvmAccess {
  readonly chainId: number;
  readonly state = new FlatState();
  readonly pools = { small: new Mempool(this.state), big: new Mempool(this.state) };
  /** Of the next block of each kind. */
  readonly baseFees = { small: MIN_BASE_FEE, big: MIN_BASE_FEE };
  /** Of the last block. */
  number = 0;

  /** Both are empty between Core blocks, once there is an EVM block. */
  readonly #edits = new PendingEdits(this.state);
  readonly #forced = new Set<EvmBlockKind>();

  constructor(chainId: number) {
    this.chainId = chainId;
  }

  /** Before its first block. */
  static atGenesis(chain: Chain, usdcIndex: number): HyperEvm {
    const evm = new HyperEvm(EVM_CHAIN_IDS[chain]);
    evm.state.addBlockHash(0, EVM_GENESIS.hash);
    for (const edit of systemContracts(chain, usdcIndex)) evm.#edits.add(edit);
    return evm;
  }

  admit(raw: Hex, from: Address, usesBigBlocks: boolean, since: Millis): { hash: Hex } | string {
    const kind = usesBigBlocks ? "big" : "small";
    try {
      const tx = decodeEvmTx(fromHex(raw));
      if ((tx.chainId ?? this.chainId) !== this.chainId) {
        return `invalid chain ID: have ${tx.chainId}, want ${this.chainId}`;
      }
      if (tx.gas > EVM_GAS_LIMITS[kind]) {
        const fault = `exceeds block gas limit of ${EVM_GAS_LIMITS[kind]}`;
        return usesBigBlocks ? fault : `${fault}. ${BIG_BLOCK_HINT}`;
      }
      const pooled = { tx, hash: evmTxHash(tx), from, since };
      return this.pools[kind].admit(pooled, this.baseFees[kind]) ?? pooled;
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  }

  pending(hash: Hex): PooledTx | undefined {
    return this.pools.small.byHash.get(hash) ?? this.pools.big.byHash.get(hash);
  }

  /** The first that no transaction of the sender's has, in the chain or in a mempool. */
  nextNonce(sender: Address): bigint {
    let nonce = this.state.account(sender)?.nonce ?? 0n;
    while (BLOCK_KINDS.some((kind) => this.pools[kind].at(sender, nonce))) nonce++;
    return nonce;
  }

  slot(address: Address, slot: Hex): Hex {
    return this.state.slot(address, slot);
  }

  credit(user: Address, coreWei: Wei): void {
    this.#edits.credit(user, timesPow10(coreWei, HYPE_EXTRA_DECIMALS));
    this.force(false);
  }

  edit({ balance, nonce, ...others }: Parameters<EvmAccess["edit"]>[0]): void {
    const wide = (value: Hex | number | undefined): bigint | undefined =>
      value === undefined ? undefined : BigInt(value);
    this.#edits.add({ ...others, balance: wide(balance), nonce: wide(nonce) });
    this.force(false);
  }

  force(isBig: boolean): void {
    this.#forced.add(isBig ? "big" : "small");
  }

  /** The blocks that a Core block makes: the first of each second a small, of each minute a big. */
  takeDue(previous: Millis, now: Millis, isEnabled: boolean): EvmBlockKind[] {
    if (this.number === 0) this.force(false);
    const begins = (period: Millis): boolean =>
      isEnabled && floorDiv(now, period) > floorDiv(previous, period);
    return BLOCK_KINDS.filter((kind) => this.#forced.delete(kind) || begins(PERIODS[kind]));
  }

  async makeBlock(kind: EvmBlockKind, core: CoreSide): Promise<ExecutedEvmBlock & EvmEffects> {
    const { state, pools, chainId } = this;
    const waiting = pools[kind];
    waiting.dropExpired(core.now);
    const plan = {
      chainId,
      parentHash: state.blockHash(this.number),
      number: this.number + 1,
      timestamp: floorDiv(core.now, SECOND),
      gasLimit: EVM_GAS_LIMITS[kind],
      baseFee: this.baseFees[kind],
      edits: this.#edits.take(),
      deliveries: core.deliveries,
      waiting,
    };
    const { block, overlay, faults } = await buildBlock(plan, state, core.reads);

    const changes = state.commit(overlay);
    hashChanges(core, changes);
    state.addBlockHash(++this.number, block.hash);
    this.baseFees[kind] = nextBaseFee(block.header);
    for (const pooled of faults.flatMap(({ hash }) => waiting.byHash.get(hash) ?? [])) {
      waiting.remove(pooled);
    }
    for (const address of overlay.accounts.keys()) {
      for (const pool of Object.values(pools)) pool.dropSpent(address);
    }
    const executed = { block, changes: changes.map(([, after]) => after), faults };
    return { ...executed, ...logsForCore(block), nextBaseFee: this.baseFees.small };
  }
}
