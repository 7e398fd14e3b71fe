// Finds the block, and the state, that a request names.
import {
  type EvmBlock,
  type EvmBlockKind,
  InputError,
  kindOf,
  nextBaseFee,
  type StateView,
} from "@hl-replica/protocol";
import { type EventReaders, hasState, type Readers } from "../backend.ts";
import type { BlockId } from "./params.ts";
import { CODE, NeedsState, RpcError } from "./rpc-error.ts";

/** A big block comes once a minute. */
const MAX_BLOCKS_BETWEEN = 300;

export function headOf({ history }: EventReaders): number {
  const extent = history.evm.extent();
  if (!extent) throw new InputError("unavailable", "the node has no EVM block yet");
  return extent.head;
}

/** Null if there is none. One that exists, but not on this node, is an error. */
export function findBlock(readers: EventReaders, id: BlockId): EvmBlock | null {
  const { evm } = readers.history;
  if (typeof id === "object") return evm.blockWithHash(id.hash);
  const head = headOf(readers);
  const number = typeof id === "number" ? id : head;
  const block = evm.block(number);
  if (block || number > head) return block;
  throw new RpcError(CODE.server, `block ${number} is not kept by this node`);
}

export function blockAt(readers: EventReaders, id: BlockId): EvmBlock {
  const block = findBlock(readers, id);
  if (block) return block;
  throw new RpcError(CODE.server, `block not found: the latest is ${headOf(readers)}`);
}

/** An official node would answer for any block from its latest state, so only that is forwarded. */
export function withState(readers: EventReaders, id: BlockId = "latest"): Readers {
  if (hasState(readers)) return readers;
  if (typeof id === "string") throw new NeedsState();
  throw new RpcError(CODE.server, "a mirror has blocks, but not the state of any");
}

export function stateAfter({ history }: Readers, number: number): StateView {
  const state = history.evm.stateAfter(number);
  if (state) return state;
  const first = history.evm.extent()?.stateFrom;
  throw new RpcError(
    CODE.server,
    `the state of block ${number} is not kept; the first is ${first}`,
  );
}

export function nextFeeOf(readers: EventReaders, kind: EvmBlockKind): bigint {
  if (readers.evm) return readers.evm.baseFees[kind];
  const head = headOf(readers);
  for (let number = head; number > head - MAX_BLOCKS_BETWEEN && number >= 0; number--) {
    const header = readers.history.evm.block(number)?.header;
    if (header && kindOf(header) === kind) return nextBaseFee(header);
  }
  throw new RpcError(CODE.server, `none of the latest blocks is a ${kind} one`);
}
