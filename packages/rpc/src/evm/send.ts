import { randomBytes } from "node:crypto";
import {
  decodeEvmTx,
  evmTxHash,
  fromHex,
  type Hex,
  signDigest,
  signingDigest,
} from "@hl-replica/protocol";
import { withState } from "./blocks.ts";
import type { EvmService } from "./declare.ts";
import { CODE, NeedsState, RpcError } from "./rpc-error.ts";

/** It signs the actions that carry transactions, and has no power. */
const CARRIER_KEY = randomBytes(32);

/** Resolves once the transaction is in a mempool, and that is durable. */
export async function sendRaw(service: EvmService, data: Hex): Promise<Hex> {
  const { backend } = service;
  const chain = await backend.read((readers) => withState(readers).state.chain);
  if (!backend.submit) throw new NeedsState();
  const hash = evmTxHash(decodeEvmTx(fromHex(data)));

  const payload = { action: { type: "evmRawTx", data }, nonce: Date.now() } as const;
  const signature = signDigest(signingDigest(payload, chain), CARRIER_KEY);
  const { status, response } = await backend.submit({ ...payload, signature }, payload.action);
  if (status === "err") throw new RpcError(CODE.server, response);
  await mineIfAutomatic(service, hash);
  return hash;
}

export async function mineIfAutomatic({ backend, settings }: EvmService, hash: Hex): Promise<void> {
  if (!settings.isAutomining) return;
  const big = await backend.read((readers) => readers.evm?.pools.big.byHash.has(hash));
  await backend.control?.({ type: "mine", big });
}
