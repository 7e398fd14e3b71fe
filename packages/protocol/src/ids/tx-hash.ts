import { fromHex, type Hex, toHex } from "./hex.ts";

/** Where a transaction ran. Mainnet's transaction hash depends on nothing else. */
export interface TxPosition {
  readonly height: number;
  /** The action's place in its block, in execution order. */
  readonly index: number;
  /** The order's place in its action. */
  readonly sub: number;
}

const SEEDS = [8n, 88n, 888n, 8888n];
const MULTIPLIER = 0xf1357aea2e62a9c5n;
const POSITION_OFFSET = 10;
const MAX_FIELD_BYTES = 6;

const bytes = Buffer.alloc(32);

export function txHash({ height, index, sub }: TxPosition): Hex {
  const fields = [height, index, sub];
  const words = fields.map(BigInt);
  for (const [lane, seed] of SEEDS.entries()) {
    let state = seed;
    for (const word of words) state = BigInt.asUintN(64, (state + word) * MULTIPLIER);
    bytes.writeBigUInt64BE(BigInt.asUintN(64, state << 20n) | (state >> 44n), 8 * lane);
  }

  let offset = POSITION_OFFSET;
  for (const field of fields) {
    let length = 0;
    for (let rest = field; rest >= 1; rest /= 256) length++;
    bytes[offset++] = length;
    if (length > 0) offset = bytes.writeUIntBE(field, offset, length);
  }
  return toHex(bytes);
}

/** Reads the position that a hash spells out, or null if its bytes cannot hold one. */
export function txPosition(hash: Hex): TxPosition | null {
  const source = Buffer.from(fromHex(hash));
  const fields: number[] = [];
  let offset = POSITION_OFFSET;
  while (fields.length < 3) {
    const length = source[offset++];
    if (length === undefined || length > MAX_FIELD_BYTES) return null;
    fields.push(length === 0 ? 0 : source.readUIntBE(offset, length));
    offset += length;
  }
  const [height = 0, index = 0, sub = 0] = fields;
  return { height, index, sub };
}
