import { keccak256 } from "@hl-replica/crypto";
import { Encoder } from "@msgpack/msgpack";
import type { Payload } from "../actions/signed-action.ts";
import { fromHex, writeHex } from "../ids/hex.ts";
import { bytes, type Chain } from "../input/fields.ts";
import { isRecord, parseShape } from "../input/json.ts";
import { agentDigest } from "./agent.ts";
import { NOT_PLAIN, packPlain, writeUint64 } from "./pack-plain.ts";

const encoder = new Encoder({ ignoreUndefined: true });
const wideEncoder = new Encoder({ ignoreUndefined: true, useBigInt64: true });

/** The nonce, and the vault and the expiry with a byte before each. */
const ENVELOPE_BYTES = 8 + 21 + 9;
const shared = Buffer.allocUnsafeSlow(65_536);
const sharedForAction = shared.subarray(0, -ENVELOPE_BYTES);

/** An L1 action's MessagePack form, nonce, vault and expiry. The next call overwrites them. */
export function l1Bytes(payload: Payload<unknown>): Uint8Array {
  const { nonce, vaultAddress, expiresAfter } = payload;
  const action = withBinaryData(payload.action);
  let out = shared;
  let at = packPlain(action, sharedForAction, 0);
  if (at === NOT_PLAIN) {
    const packed = pack(action);
    at = packed.length;
    out = Buffer.concat([packed], at + ENVELOPE_BYTES);
  }

  at = writeUint64(nonce, out, at);
  out[at++] = vaultAddress === undefined ? 0 : 1;
  if (vaultAddress !== undefined) at = writeHex(vaultAddress, out, at, 20);
  if (expiresAfter !== undefined) {
    out[at++] = 0;
    at = writeUint64(expiresAfter, out, at);
  }
  return new Uint8Array(out.buffer, out.byteOffset, at);
}

/** The `connectionId` of an L1 action. */
export function l1ActionHash(payload: Payload<unknown>): Uint8Array {
  return keccak256(l1Bytes(payload));
}

export function l1Digest(payload: Payload<unknown>, chain: Chain): Uint8Array {
  return agentDigest(l1Bytes(payload), chain);
}

// JSON shows this field as hex, but the server holds and hashes it as bytes.
function withBinaryData(action: unknown): unknown {
  if (!isRecord(action) || action.type !== "evmRawTx") return action;
  return { ...action, data: fromHex(parseShape(bytes, action.data)) };
}

function pack(action: unknown): Uint8Array {
  try {
    return encoder.encodeSharedRef(action);
  } catch {
    // It holds a bigint. The encoder that takes those writes any number past 32 bits as a float.
    return wideEncoder.encodeSharedRef(widened(action));
  }
}

function widened(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(widened);
  if (isRecord(value) && !(value instanceof Uint8Array)) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, widened(item)]));
  }
  if (typeof value !== "number" || !Number.isInteger(value)) return value;
  return value >= 2 ** 32 || value < -(2 ** 31) ? BigInt(value) : value;
}
