// HyperEVM in the index. Its state is flat: an entry has a record for each block that changed it.
import {
  type ActionResponse,
  type Address,
  EVM_GENESIS,
  type EvmBlock,
  type ExecutedEvmBlock,
  type Hex,
  type Millis,
  type StateEntry,
  type SystemActionEvent,
  stringifyJson,
  txHash,
} from "@hl-replica/protocol";
import { sortable } from "../database.ts";
import { errorIn } from "./explorer.ts";

export const EVM_EXTENT = "evm/extent";

export const evmKey = {
  block: (number: number): string => `evm/block/${sortable(number)}`,
  number: (hash: Hex): string => `evm/number/${hash}`,
  tx: (hash: Hex): string => `evm/tx/${hash}`,
  /** Only blocks with logs have one. */
  bloom: (number: number): string => `evm/bloom/${sortable(number)}`,
  /** By its last block. It holds the number of its first. */
  gap: (last: number): string => `evm/gap/${sortable(last)}`,
  versions: (kind: StateEntry[0], address: Address, slot = ""): string =>
    `evm/${kind}/${address}${slot}/`,
  outcomes: (evmTxHash: Hex): string => `evm/outcome/${evmTxHash}/`,
};

export interface EvmExtent {
  /** The numbers of the first and the last block that it was given. */
  readonly first: number;
  readonly head: number;
  /** The first block whose state it has. Null if it has only blocks. */
  readonly stateFrom: number | null;
  /** As transactions name it. Null until one has. */
  readonly chainId: number | null;
}

/** What Core did with a deposit or an action, as far as it has got. */
interface CoreOutcome extends Pick<SystemActionEvent, "user" | "action"> {
  readonly status: "delayed" | "executed" | "refused";
  /** The refusal of the action, or of its order or cancel. */
  readonly error: string | null;
  /** What `/exchange` would have answered. */
  readonly response: ActionResponse | null;
  /** Where Core took this step. */
  readonly l1: { readonly height: number; readonly time: Millis; readonly hash: Hex };
}

type Records = Generator<readonly [key: string, value: string]>;

/** `state` is the whole state after the last block. It is read only if earlier ones are missing. */
export function* evmRecords(
  before: EvmExtent | null,
  blocks: readonly ExecutedEvmBlock[],
  state: (() => Iterable<StateEntry>) | undefined,
): Records {
  const [first, head] = [blocks[0], blocks.at(-1)].map((one) => one?.block.header.number);
  if (first === undefined || head === undefined) return;
  const named = blocks.flatMap(({ block }) => [...block.systemTxs, ...block.txs]);
  const chainId = before?.chainId ?? named.find(({ tx }) => tx.chainId)?.tx.chainId ?? null;
  let extent = { first, stateFrom: null, ...before, head, chainId };
  if (state && first === 1) {
    yield* blockRecords(EVM_GENESIS);
    extent = { ...extent, first: 0, stateFrom: 0 };
  }
  const expected = (before?.head ?? 0) + 1;
  if (before && first > expected) yield [evmKey.gap(first - 1), String(expected)];

  const startsAnew = state && first !== expected;
  for (const { block, changes } of blocks) {
    yield* blockRecords(block);
    if (!startsAnew) yield* stateRecords(changes, block.header.number);
  }
  if (startsAnew) yield* stateRecords(state(), head);
  yield [EVM_EXTENT, JSON.stringify(startsAnew ? { ...extent, stateFrom: head } : extent)];
}

/** A delayed action's second record takes the place of its first. */
export function* outcomeRecords(
  events: readonly SystemActionEvent[],
  height: number,
  time: Millis,
): Records {
  for (const { user, nonce, evmTxHash, action, index, res } of events) {
    const error = res && errorIn(res);
    const verdict = error === null ? "executed" : "refused";
    const status = res === null ? "delayed" : verdict;
    const l1 = { height, time, hash: txHash({ height, index, sub: 0 }) };
    const outcome: CoreOutcome = { user, action, status, error, response: res, l1 };
    yield [evmKey.outcomes(evmTxHash) + sortable(nonce), stringifyJson(outcome)];
  }
}

function* blockRecords(block: EvmBlock): Records {
  const { number, logsBloom } = block.header;
  yield [evmKey.block(number), packRecord(block)];
  yield [evmKey.number(block.hash), String(number)];
  for (const { hash } of [...block.systemTxs, ...block.txs])
    yield [evmKey.tx(hash), String(number)];
  if (block.txs.some(({ receipt }) => receipt.logs.length > 0)) {
    yield [evmKey.bloom(number), logsBloom];
  }
}

function* stateRecords(entries: Iterable<StateEntry>, number: number): Records {
  for (const entry of entries) {
    const slot = entry[0] === "slot" ? entry[2] : "";
    yield [evmKey.versions(entry[0], entry[1], slot) + sortable(number), packRecord(entry.at(-1))];
  }
}

/** JSON in which a bigint is its digits and an `n`. No other text in these records looks so. */
function packRecord(value: unknown): string {
  return JSON.stringify(value, (_key, part) => (typeof part === "bigint" ? `${part}n` : part));
}

export function unpackRecord<Value>(text: string): Value {
  return JSON.parse(text, (_key, part) =>
    typeof part === "string" && /^\d+n$/.test(part) ? BigInt(part.slice(0, -1)) : part,
  );
}
