// Integers modulo the order n of the curve, as eight 32-bit words, lowest first.
export const SCALAR_BYTES: usize = 32;

const ORDER = memory.data<u32>([
  0xd0364141, 0xbfd25e8c, 0xaf48a03b, 0xbaaedce6, 0xfffffffe, 0xffffffff, 0xffffffff, 0xffffffff,
]);
/** -1 / n, modulo 2^32. */
const ORDER_INVERSE: u32 = 0x5588b13f;
export const SCALAR_ONE = memory.data<u32>([1, 0, 0, 0, 0, 0, 0, 0]);

function word(a: usize, index: usize): u64 {
  return <u64>load<u32>(a + 4 * index);
}

/** Reads 32 big-endian bytes, and does not reduce them. */
export function readScalar(out: usize, bytes: usize): void {
  for (let at: usize = 0; at < SCALAR_BYTES; at += 4) {
    store<u32>(out + at, bswap<u32>(load<u32>(bytes + 28 - at)));
  }
}

function isBelowOrder(a: usize): bool {
  for (let index = 7; index >= 0; index--) {
    if (word(a, index) !== word(ORDER, index)) return word(a, index) < word(ORDER, index);
  }
  return false;
}

/** Whether 0 < a < n. */
export function isInRange(a: usize): bool {
  const bits = load<u64>(a) | load<u64>(a, 8) | load<u64>(a, 16) | load<u64>(a, 24);
  return bits !== 0 && isBelowOrder(a);
}

const SUM = memory.data(<i32>SCALAR_BYTES, 8);

/** Montgomery's product, a * b / 2^256. Only `b` must be below n, and then the result is too. */
export function montgomery(out: usize, a: usize, b: usize): void {
  for (let at: usize = 0; at < SCALAR_BYTES; at += 8) store<u64>(SUM + at, 0);
  let top: u64 = 0;
  for (let row: usize = 0; row < 8; row++) {
    const factor = word(a, row);
    let product = word(SUM, 0) + factor * word(b, 0);
    const multiple = <u64>(<u32>product * ORDER_INVERSE);
    let reduced = (product & 0xffffffff) + multiple * word(ORDER, 0);
    for (let index: usize = 1; index < 8; index++) {
      product = (product >> 32) + word(SUM, index) + factor * word(b, index);
      reduced = (reduced >> 32) + (product & 0xffffffff) + multiple * word(ORDER, index);
      store<u32>(SUM + 4 * index - 4, <u32>reduced);
    }
    top += (product >> 32) + (reduced >> 32);
    store<u32>(SUM + 28, <u32>top);
    top >>= 32;
  }
  const excess: i64 = top !== 0 || !isBelowOrder(SUM) ? 1 : 0;
  let difference: i64 = 0;
  for (let index: usize = 0; index < 8; index++) {
    difference = (difference >> 32) + <i64>word(SUM, index) - excess * <i64>word(ORDER, index);
    store<u32>(out + 4 * index, <u32>difference);
  }
}

/** The powers 1 to 15 of what is being inverted, each at its own place. */
const POWERS = memory.data(16 * <i32>SCALAR_BYTES, 8);

/** 2^256 / a. So its Montgomery product with b is b / a. */
export function invertScalar(out: usize, a: usize): void {
  memory.copy(POWERS + SCALAR_BYTES, a, SCALAR_BYTES);
  for (let at = 2 * SCALAR_BYTES; at < 16 * SCALAR_BYTES; at += SCALAR_BYTES) {
    montgomery(POWERS + at, POWERS + at - SCALAR_BYTES, a);
  }
  // The power n - 2, by hex digits. The first is f.
  memory.copy(out, POWERS + 15 * SCALAR_BYTES, SCALAR_BYTES);
  for (let place: u32 = 63; place-- > 0; ) {
    const exponent = <u32>word(ORDER, place >> 3) - (place < 8 ? 2 : 0);
    const digit = (exponent >> (4 * (place & 7))) & 15;
    for (let step = 0; step < 4; step++) montgomery(out, out, out);
    if (digit !== 0) montgomery(out, out, POWERS + digit * SCALAR_BYTES);
  }
  montgomery(out, SCALAR_ONE, out);
}

/** The `count` bits from bit `from` up. Those past the end are zeros. */
export function bitsOf(a: usize, from: u32, count: u32): i32 {
  const index = from >> 5;
  const pair = word(a, index) | (index < 7 ? word(a, index + 1) << 32 : 0);
  return <i32>(pair >> (from & 31)) & ((1 << count) - 1);
}
