// biome-ignore-all lint/correctness/noPrecisionLoss: in AssemblyScript the constants have 64 bits
// Keccak-256 with the original padding, as Ethereum has it. A round reads one copy of the state
// and writes the other.
const STATE_BYTES = 200;
const RATE: usize = 136;

/** The digest is its first 32 bytes. */
export const SPONGE = memory.data(STATE_BYTES, 8);
const OTHER = memory.data(STATE_BYTES, 8);

export const PIECE_BYTES: usize = 64 * RATE;
/** The input is read from here, a piece at a time. */
export const PIECE = memory.data(<i32>(PIECE_BYTES + RATE) + 8, 8);

const ROUND_CONSTANTS = memory.data<u64>([
  0x1, 0x8082, 0x800000000000808a, 0x8000000080008000, 0x808b, 0x80000001, 0x8000000080008081,
  0x8000000000008009, 0x8a, 0x88, 0x80008009, 0x8000000a, 0x8000808b, 0x800000000000008b,
  0x8000000000008089, 0x8000000000008003, 0x8000000000008002, 0x8000000000000080, 0x800a,
  0x800000008000000a, 0x8000000080008081, 0x8000000000008080, 0x80000001, 0x8000000080008008,
]);

function lane(state: usize, index: usize): u64 {
  return load<u64>(state + 8 * index);
}

function parity(state: usize, x: usize): u64 {
  const upper = lane(state, x) ^ lane(state, x + 5) ^ lane(state, x + 10);
  return upper ^ lane(state, x + 15) ^ lane(state, x + 20);
}

function turned(state: usize, index: usize, theta: u64, bits: u64): u64 {
  return rotl<u64>(lane(state, index) ^ theta, bits);
}

function chi(row: usize, a: u64, b: u64, c: u64, d: u64, e: u64): void {
  store<u64>(row, a ^ (~b & c));
  store<u64>(row + 8, b ^ (~c & d));
  store<u64>(row + 16, c ^ (~d & e));
  store<u64>(row + 24, d ^ (~e & a));
  store<u64>(row + 32, e ^ (~a & b));
}

// biome-ignore format: a line for each row of the state
function round(s: usize, to: usize, constant: u64): void {
  const c0 = parity(s, 0), c1 = parity(s, 1), c2 = parity(s, 2), c3 = parity(s, 3), c4 = parity(s, 4);
  const d0 = c4 ^ rotl<u64>(c1, 1);
  const d1 = c0 ^ rotl<u64>(c2, 1);
  const d2 = c1 ^ rotl<u64>(c3, 1);
  const d3 = c2 ^ rotl<u64>(c4, 1);
  const d4 = c3 ^ rotl<u64>(c0, 1);
  chi(to, turned(s, 0, d0, 0), turned(s, 6, d1, 44), turned(s, 12, d2, 43), turned(s, 18, d3, 21), turned(s, 24, d4, 14));
  chi(to + 40, turned(s, 3, d3, 28), turned(s, 9, d4, 20), turned(s, 10, d0, 3), turned(s, 16, d1, 45), turned(s, 22, d2, 61));
  chi(to + 80, turned(s, 1, d1, 1), turned(s, 7, d2, 6), turned(s, 13, d3, 25), turned(s, 19, d4, 8), turned(s, 20, d0, 18));
  chi(to + 120, turned(s, 4, d4, 27), turned(s, 5, d0, 36), turned(s, 11, d1, 10), turned(s, 17, d2, 15), turned(s, 23, d3, 56));
  chi(to + 160, turned(s, 2, d2, 62), turned(s, 8, d3, 55), turned(s, 14, d4, 39), turned(s, 15, d0, 41), turned(s, 21, d1, 2));
  store<u64>(to, load<u64>(to) ^ constant);
}

function permute(): void {
  for (let at: usize = 0; at < 24; at += 2) {
    inline.always(round(SPONGE, OTHER, lane(ROUND_CONSTANTS, at)));
    inline.always(round(OTHER, SPONGE, lane(ROUND_CONSTANTS, at + 1)));
  }
}

/** Every piece but the last must be full. */
export function absorb(length: usize, isFirst: bool, isLast: bool): void {
  if (isFirst) for (let at = 0; at < STATE_BYTES; at += 8) store<u64>(SPONGE + at, 0);
  let end = length;
  if (isLast) {
    end = (length / RATE + 1) * RATE;
    for (let at = length; at < end; at += 8) store<u64>(PIECE + at, 0);
    store<u8>(PIECE + length, 1);
    store<u8>(PIECE + end - 1, load<u8>(PIECE + end - 1) | 0x80);
  }
  for (let block = PIECE; block < PIECE + end; block += RATE) {
    for (let at: usize = 0; at < RATE; at += 8) {
      store<u64>(SPONGE + at, load<u64>(SPONGE + at) ^ load<u64>(block + at));
    }
    permute();
  }
}
