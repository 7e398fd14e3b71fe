// What needs the state, and so a node that executes.
import { field, type StateView, toQuantity } from "@hl-replica/protocol";
import { blockAt, stateAfter, withState } from "../blocks.ts";
import { call, traceTx } from "../calls/call.ts";
import { type Caller, type Method, method } from "../declare.ts";
import {
  type BlockId,
  blockOrLatest as block,
  data,
  overrides,
  traceOptions,
  txRequest as tx,
  word,
} from "../params.ts";
import { sendRaw } from "../send.ts";

const { address, hash } = field;

function stateAt({ backend }: Caller, id: BlockId): Promise<StateView> {
  return backend.read((available) => {
    const readers = withState(available, id);
    return stateAfter(readers, blockAt(readers, id).header.number);
  });
}

export const STATE_METHODS: Record<string, Method> = {
  eth_getBalance: method("HYPE, with 18 decimals", { address, block }, async (caller, params) => {
    const state = await stateAt(caller, params.block);
    return toQuantity((await state.account(params.address))?.balance ?? 0n);
  }),
  eth_getTransactionCount: method(
    "The next nonce. `pending` counts both mempools",
    { address, block },
    async (caller, { address: owner, block: id }) => {
      if (id === "pending") {
        return toQuantity(
          await caller.backend.read((available) => withState(available).evm.nextNonce(owner)),
        );
      }
      const state = await stateAt(caller, id);
      return toQuantity((await state.account(owner))?.nonce ?? 0n);
    },
  ),
  eth_getCode: method("A contract's code", { address, block }, async (caller, params) =>
    (await stateAt(caller, params.block)).code(params.address),
  ),
  eth_getStorageAt: method("One slot", { address, slot: word, block }, async (caller, params) =>
    (await stateAt(caller, params.block)).slot(params.address, params.slot),
  ),
  eth_call: method("Runs a call", { tx, block, overrides }, (caller, params) =>
    call(caller, params.block, { kind: "call", request: params.tx, overrides: params.overrides }),
  ),
  eth_estimateGas: method(
    "The gas that it needs, to within 1%, up to a big block's",
    { tx, block, overrides },
    (caller, { tx: request, block: id, ...rest }) =>
      call(caller, id, { kind: "estimate", request, ...rest }),
  ),
  eth_sendRawTransaction: method("Puts it in a mempool", { data }, (caller, params) =>
    sendRaw(caller, params.data),
  ),
  eth_usingBigBlocks: method("What `evmUserModify` has set", { address }, ({ backend }, params) =>
    backend.read(
      (available) => withState(available).state.accounts.peek(params.address).usesBigBlocks,
    ),
  ),
  debug_traceTransaction: method(
    "The calls of a user's or a system transaction, as they ran",
    { hash, options: traceOptions },
    (caller, params) => traceTx(caller, params.hash, params.options.tracerConfig ?? {}),
  ),
  debug_traceCall: method(
    "The same for a call",
    { tx, block, options: traceOptions },
    (caller, { tx: request, block: id, options: { tracerConfig, stateOverrides } }) => {
      const tracer = tracerConfig ?? {};
      return call(caller, id, { kind: "traceCall", request, overrides: stateOverrides, tracer });
    },
  ),
  hl_getCoreOutcomes: method(
    "What Core did with a transaction's transfers and CoreWriter actions",
    { hash },
    ({ backend }, params) =>
      backend.read((available) => {
        const { evm } = withState(available, params).history;
        return evm.blockWithTx(params.hash) && evm.outcomes(params.hash);
      }),
  ),
};
