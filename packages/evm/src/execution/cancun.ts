import { Common, Hardfork, Mainnet, type ParamsDict } from "@ethereumjs/common";

const MAX_EIP = 10_000;
const FORKS = Mainnet.hardforks.map(({ name }) => ({ name, block: 0 }));

/**
 * Cancun from block 0, for good. Because it never changes, it can be shared where the library would
 * copy it for each transaction, and answer from a table what the library asks at each opcode.
 */
export class Cancun extends Common {
  /** By EIP: 1 or -1 once it has been asked for. */
  readonly #activity = new Int8Array(MAX_EIP);
  readonly #merged = new WeakSet<ParamsDict>();

  constructor(chainId: number) {
    const hardforks = FORKS.slice(0, FORKS.findIndex(({ name }) => name === Hardfork.Cancun) + 1);
    super({ chain: { ...Mainnet, chainId, hardforks }, hardfork: Hardfork.Cancun });
  }

  override copy(): Common {
    return this;
  }

  override isActivatedEIP(eip: number): boolean {
    this.#activity[eip] ||= super.isActivatedEIP(eip) ? 1 : -1;
    return this.#activity[eip] === 1;
  }

  override updateParams(params: ParamsDict): void {
    if (this.#merged.has(params)) return;
    this.#merged.add(params);
    super.updateParams(params);
  }
}
