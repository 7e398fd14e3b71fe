import { Accumulators } from "@hl-replica/lthash";
import { encodeEvmTx, padded, toHex } from "@hl-replica/protocol";
import { HyperEvm } from "../src/index.ts";

export const GWEI = 1_000_000_000n;
export const SCHEME = { laneOrder: "littleEndian", digest: "sha256" };
export const user = (number) => padded(0x10000 + number, 20);

/** The EVM alone, with senders given instead of signatures. */
export class Chain {
  evm = HyperEvm.atGenesis("Testnet", 0);
  accumulators = new Accumulators();
  now = 1_800_000_000_000;

  static async funding(count) {
    const chain = new Chain();
    for (let number = 1; number <= count; number++) chain.evm.credit(user(number), 10n ** 10n);
    await chain.block();
    return chain;
  }

  /** Gives the refusal, or null. */
  send(from, { isBig = false, ...fields } = {}) {
    const defaults = { type: 2, chainId: 998, gas: 21_000n, maxFee: GWEI, maxTip: 0n, to: user(0) };
    const rest = { nonce: this.evm.nextNonce(from), value: 0n, input: "0x", accessList: [] };
    const tx = { ...defaults, ...rest, r: 1n, s: BigInt(from), yParity: 0, ...fields };
    const admitted = this.evm.admit(toHex(encodeEvmTx(tx)), from, isBig, this.now);
    return typeof admitted === "string" ? admitted : null;
  }

  async block(kind = "small", extra = {}) {
    const { now, accumulators } = this;
    this.last = await this.evm.makeBlock(kind, {
      now,
      accumulators,
      scheme: SCHEME,
      reads: () => null,
      deliveries: [],
      ...extra,
    });
    return this.last.block;
  }

  /** Who is in the next block, as `sender:nonce`. */
  async included(kind) {
    return (await this.block(kind)).txs.map(
      ({ from, tx }) => `${Number(from) - 0x10000}:${tx.nonce}`,
    );
  }
}
