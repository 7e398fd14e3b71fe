// The EVM's sections of a snapshot. They are a stored format, which every later release must open.
import {
  type Address,
  decodeEvmTx,
  type EvmAccount,
  type EvmBlockKind,
  encodeEvmTx,
  evmTxHash,
  fromHex,
  type Hex,
  InputError,
  type Millis,
  toHex,
} from "@hl-replica/protocol";
import { BLOCK_KINDS, HyperEvm } from "./hyper-evm.ts";

interface ChainRecord {
  readonly chainId: number;
  readonly number: number;
  readonly baseFees: HyperEvm["baseFees"];
  /** The last is that of block `number`. */
  readonly hashes: readonly Hex[];
}

interface Section<Saved> {
  save(evm: HyperEvm): Iterable<Saved>;
  load(evm: HyperEvm, record: Saved): void;
}

const accounts: Section<EvmAccount & { readonly address: Address }> = {
  *save({ state }) {
    for (const [address, account] of state.accounts) {
      const { balance, nonce, codeHash, hasPresetStorage } = account;
      yield { address, balance, nonce, codeHash, ...(hasPresetStorage && { hasPresetStorage }) };
    }
  },
  load: ({ state }, { address, ...account }) => state.set(["account", address, account]),
};

const codes: Section<{ readonly address: Address; readonly code: Hex }> = {
  *save({ state }) {
    for (const [address, code] of state.codes) yield { address, code };
  },
  load: ({ state }, { address, code }) => state.set(["code", address, code]),
};

const slots: Section<{ readonly address: Address; readonly slot: Hex; readonly value: Hex }> = {
  *save({ state }) {
    for (const [address, storage] of state.storages) {
      for (const [slot, value] of storage) yield { address, slot, value };
    }
  },
  load: ({ state }, { address, slot, value }) => state.set(["slot", address, slot, value]),
};

const mempools: Section<{ kind: EvmBlockKind; raw: Hex; from: Address; since: Millis }> = {
  *save({ pools }) {
    for (const kind of BLOCK_KINDS) {
      for (const { tx, from, since } of pools[kind].byHash.values()) {
        yield { kind, raw: toHex(encodeEvmTx(tx)), from, since };
      }
    }
  },
  load({ pools }, { kind, raw, from, since }) {
    const tx = decodeEvmTx(fromHex(raw));
    pools[kind].add({ tx, hash: evmTxHash(tx), from, since });
  },
};

const CHAIN_SECTION = "evmChain";
const SECTIONS = new Map<string, Section<unknown>>([
  ["evmAccounts", accounts],
  ["evmCode", codes],
  ["evmStorage", slots],
  ["evmMempools", mempools],
]);

export function isEvmSection(name: string): boolean {
  return name === CHAIN_SECTION || SECTIONS.has(name);
}

/** An EVM that has made no block has no record. */
export function* saveEvm(evm: HyperEvm): Iterable<[section: string, records: Iterable<unknown>]> {
  const { chainId, number, baseFees, state } = evm;
  if (number === 0) return;
  const chain: ChainRecord = { chainId, number, baseFees, hashes: [...state.hashes.values()] };
  yield [CHAIN_SECTION, [chain]];
  for (const [name, section] of SECTIONS) yield [name, section.save(evm)];
}

/** Makes an EVM from the records of `saveEvm`, given in their order. It trusts their shapes. */
export class EvmLoader {
  /** Null until it has had a record. */
  evm: HyperEvm | null = null;

  /** False if the section is none of the EVM's. */
  add(name: string, record: unknown): boolean {
    if (name === CHAIN_SECTION) {
      this.evm = open(record as ChainRecord);
      return true;
    }
    const section = SECTIONS.get(name);
    if (!section) return false;
    if (!this.evm) throw new InputError("badShape", `the snapshot lacks "${CHAIN_SECTION}"`);
    section.load(this.evm, record);
    return true;
  }
}

function open({ chainId, number, baseFees, hashes }: ChainRecord): HyperEvm {
  const evm = new HyperEvm(chainId);
  evm.number = number;
  Object.assign(evm.baseFees, baseFees);
  for (const [at, hash] of hashes.entries()) {
    evm.state.addBlockHash(number - hashes.length + 1 + at, hash);
  }
  return evm;
}
