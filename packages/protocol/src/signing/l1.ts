import { Encoder } from "@msgpack/msgpack";
import { keccak_256 } from "@noble/hashes/sha3.js";
import type { Payload } from "../actions/signed-action.ts";
import { fromHex } from "../ids/hex.ts";
import { bytes, type Chain } from "../input/fields.ts";
import { isRecord, parseShape } from "../input/json.ts";
import { domainSeparator, typedDataDigest, typeHash } from "./eip712.ts";

const DOMAIN = domainSeparator("Exchange", 1337n);
const AGENT_TYPE = typeHash("Agent", { source: "string", connectionId: "bytes32" });
const SOURCES: Record<Chain, Uint8Array> = {
  Mainnet: keccak_256(Buffer.from("a")),
  Testnet: keccak_256(Buffer.from("b")),
};

const encoder = new Encoder({ ignoreUndefined: true });
const wideEncoder = new Encoder({ ignoreUndefined: true, useBigInt64: true });

/** The `connectionId` of an L1 action: Keccak of its MessagePack form, nonce, vault and expiry. */
export function l1ActionHash(payload: Payload<unknown>): Uint8Array {
  const { action, nonce, vaultAddress, expiresAfter } = payload;
  const parts = [pack(withBinaryData(action)), uint64(nonce)];
  if (vaultAddress === undefined) parts.push(Uint8Array.of(0));
  else parts.push(Uint8Array.of(1), fromHex(vaultAddress));
  if (expiresAfter !== undefined) parts.push(Uint8Array.of(0), uint64(expiresAfter));
  return keccak_256(Buffer.concat(parts));
}

export function l1Digest(payload: Payload<unknown>, chain: Chain): Uint8Array {
  const agent = Buffer.concat([AGENT_TYPE, SOURCES[chain], l1ActionHash(payload)]);
  return typedDataDigest(DOMAIN, keccak_256(agent));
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

function uint64(value: number): Uint8Array {
  const word = Buffer.allocUnsafe(8);
  word.writeBigUInt64BE(BigInt(value));
  return word;
}
