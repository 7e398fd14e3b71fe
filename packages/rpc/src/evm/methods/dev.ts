// The methods of Anvil and Hardhat that test tools call. Each change enters a block.

import {
  type Address,
  type EvmTx,
  encodeEvmTx,
  evmTxHash,
  field,
  type Hex,
  InputError,
  isRecord,
  SECOND,
  toHex,
  toQuantity,
} from "@hl-replica/protocol";
import { z } from "zod";
import type { Control, ControlResult } from "../../backend.ts";
import { readDevRequest } from "../../dev.ts";
import { Turns } from "../../turns.ts";
import { headOf, withState } from "../blocks.ts";
import { call } from "../calls/call.ts";
import { type Caller, type Method, method } from "../declare.ts";
import { amount, count, data, txRequest, word } from "../params.ts";
import { CODE, RpcError } from "../rpc-error.ts";
import { mineIfAutomatic } from "../send.ts";

const MAX_MINED = 10_000;
const MAX_IMPERSONATED = 10_000;
const { address } = field;

/** They last until the node stops. */
export class DevSettings {
  isAutomining = false;
  impersonatesAll = false;
  readonly impersonated = new Set<Address>();
  /** So that two transactions of one sender do not get the same nonce. */
  readonly senders = new Turns(1);
}

export const DEV_METHODS: Record<string, Method> = {
  anvil_setBalance: method(
    "Sets HYPE, which Core does not back",
    { address, amount },
    (caller, params) =>
      edit(caller, { address: params.address, balance: toQuantity(params.amount) }),
  ),
  anvil_setNonce: method("Sets a nonce", { address, nonce: count }, edit),
  anvil_setCode: method("Sets code", { address, code: data }, edit),
  anvil_setStorageAt: method(
    "Sets a slot",
    { address, slot: word, value: word },
    async (caller, { address: owner, slot, value }) => {
      await edit(caller, { address: owner, storage: [[slot, value]] });
      return true;
    },
  ),

  eth_accounts: method("The ten test accounts", {}, ({ backend }) => backend.testAccounts ?? []),
  eth_sendTransaction: method(
    "Sends, unsigned, from a test account or an impersonated one",
    { tx: txRequest },
    (caller, { tx }) => {
      const { impersonatesAll, impersonated } = caller.settings;
      const isOwn = caller.backend.testAccounts?.includes(tx.from) || impersonated.has(tx.from);
      if (isOwn || impersonatesAll) return sendUnsigned(caller, tx);
      throw new RpcError(CODE.server, `unknown account ${tx.from}: see anvil_impersonateAccount`);
    },
  ),
  eth_sendUnsignedTransaction: method(
    "The same from any address",
    { tx: txRequest },
    (caller, { tx }) => sendUnsigned(caller, tx),
  ),
  anvil_impersonateAccount: method("Lets an address send", { address }, ({ settings }, params) => {
    if (settings.impersonated.size === MAX_IMPERSONATED) {
      throw new RpcError(CODE.limit, `${MAX_IMPERSONATED} addresses are impersonated already`);
    }
    settings.impersonated.add(params.address);
  }),
  anvil_stopImpersonatingAccount: method("Ends that", { address }, ({ settings }, params) => {
    settings.impersonated.delete(params.address);
  }),
  anvil_autoImpersonateAccount: method(
    "Lets every address send",
    { isOn: z.boolean() },
    ({ settings }, { isOn }) => {
      settings.impersonatesAll = isOn;
    },
  ),

  evm_setAutomine: method(
    "Makes a block of the right kind for each transaction, beside those that time brings",
    { isOn: z.boolean() },
    ({ settings }, { isOn }) => {
      settings.isAutomining = isOn;
    },
  ),
  anvil_getAutomine: method("Whether it does", {}, ({ settings }) => settings.isAutomining),
  evm_mine: method(
    "Makes a small block, at that time if one is given",
    {
      time: z
        .preprocess((time) => (isRecord(time) ? time.timestamp : time), count.nullish())
        .optional(),
    },
    async (caller, { time }) => {
      if (typeof time === "number") await advanceTo(caller, time);
      else await control(caller, { type: "mine" });
      return toQuantity(0);
    },
  ),
  anvil_mine: method(
    `Makes up to ${MAX_MINED} small blocks, that many seconds apart`,
    { blocks: count.pipe(z.number().max(MAX_MINED)).default(1), seconds: count.default(0) },
    async (caller, { blocks, seconds }) => {
      for (let made = 0; made < blocks; made++) {
        if (seconds > 0) await advance(caller, seconds * SECOND);
        else await control(caller, { type: "mine" });
      }
    },
  ),
  evm_increaseTime: method(
    "Moves chain time on",
    { seconds: count },
    async (caller, { seconds }) => {
      await advance(caller, seconds * SECOND);
      return caller.backend.read((available) =>
        Math.floor(withState(available).state.clockLead / SECOND),
      );
    },
  ),
  evm_setNextBlockTimestamp: method(
    "Moves chain time to that second, from where it runs on",
    { time: count },
    (caller, { time }) => advanceTo(caller, time),
  ),

  evm_snapshot: method("Saves Core and the EVM together", {}, async (caller) =>
    toQuantity((await control(caller, { type: "snapshot" })).id ?? 0),
  ),
  evm_revert: method("Takes both back. False for an unknown id", { id: count }, (caller, { id }) =>
    control(caller, { type: "revert", id }).then(
      () => true,
      (error: unknown) => {
        if (error instanceof InputError && error.code === "badShape") return false;
        throw error;
      },
    ),
  ),
};

function control({ backend }: Caller, request: Control): Promise<ControlResult> {
  if (!backend.control) throw new RpcError(CODE.method, "Method not found");
  return backend.control(request);
}

type Edit = Extract<Control, { type: "evm" }>["action"]["edit"];

async function edit(caller: Caller, change: Edit): Promise<void> {
  await control(caller, { type: "evm", action: { edit: change } });
}

async function advance(caller: Caller, ms: number): Promise<void> {
  await control(caller, readDevRequest({ type: "advanceTime", ms }));
}

async function advanceTo(caller: Caller, seconds: number): Promise<void> {
  const now = await caller.backend.read((available) => {
    const { time, clockLead } = withState(available).state;
    return Math.max(time, Date.now() + clockLead);
  });
  const second = Math.floor(now / SECOND);
  if (seconds < second) throw new RpcError(CODE.params, `the chain's time is already ${second}`);
  const head = await caller.backend.read(headOf);
  await advance(caller, Math.max(0, seconds * SECOND - now));
  // Time alone makes no second block within one second.
  if ((await caller.backend.read(headOf)) === head) await control(caller, { type: "mine" });
}

async function sendUnsigned(caller: Caller, request: z.output<typeof txRequest>): Promise<Hex> {
  const { from } = request;
  const gas =
    request.gas ??
    BigInt(String(await call(caller, "latest", { kind: "estimate", request, overrides: [] })));
  const hash = await caller.settings.senders.run(async () => {
    const tx = await caller.backend.read((available): EvmTx => {
      const { evm, state } = withState(available);
      const baseFee = evm.baseFees[state.accounts.peek(from).usesBigBlocks ? "big" : "small"];
      const nonce = request.nonce ?? evm.nextNonce(from);
      const maxFee = request.maxFee || 2n * baseFee + request.maxTip;
      // With the sender in place of a signature, two senders' transactions never share a hash.
      const mark = { r: 0n, s: BigInt(from), yParity: 0 } as const;
      return { ...request, type: 2, chainId: evm.chainId, nonce, gas, maxFee, ...mark };
    });
    await control(caller, {
      type: "evm",
      action: { send: { from, data: toHex(encodeEvmTx(tx)) } },
    });
    return evmTxHash(tx);
  });
  await mineIfAutomatic(caller, hash);
  return hash;
}
