// Integers modulo p = 2^256 - 2^32 - 977, as nine signed limbs of 29 bits. All input is public, so
// nothing here takes constant time.
//
// An element has magnitude m if no limb is further from zero than m * (2^29 + 2^20). A product has
// magnitude 1, and sums and differences add theirs. The magnitudes of two factors may multiply to
// at most 3: a column of nine such terms stays under 28 * 2^58, which an i64 holds.
export const FIELD_BYTES: usize = 36;

const BITS: i64 = 29;
const MASK: i64 = (1 << BITS) - 1;
/** The last limb has this many bits below 2^256. */
const TOP_BITS: i64 = 24;
/** 2^261 is FOLD_0 + FOLD_1 * 2^29, modulo p. */
const FOLD_0: i64 = 977 << 5;
const FOLD_1: i64 = 256;

const ZERO = memory.data(<i32>FIELD_BYTES, 4);
export const ONE = memory.data<i32>([1, 0, 0, 0, 0, 0, 0, 0, 0]);

function limb(a: usize, index: usize): i64 {
  return <i64>load<i32>(a + 4 * index);
}

function setLimb(out: usize, index: usize, value: i64): void {
  store<i32>(out + 4 * index, <i32>value);
}

/** Keeps the low bits of a column, and hands it on for its carry. */
function put(out: usize, index: usize, column: i64): i64 {
  setLimb(out, index, column & MASK);
  return column;
}

function foldTop(out: usize, top: i64, low0: i64, low1: i64, low2: i64): void {
  const first = put(out, 0, (low0 & MASK) + top * FOLD_0);
  const second = put(out, 1, (low1 & MASK) + top * FOLD_1 + (first >> BITS));
  setLimb(out, 2, (low2 & MASK) + (second >> BITS));
}

/** a * b - less. The upper columns come first, and are folded into the lower. */
// biome-ignore format: a line for each column
export function multiplyLess(out: usize, a: usize, b: usize, less: usize): void {
  const a0 = limb(a, 0), a1 = limb(a, 1), a2 = limb(a, 2), a3 = limb(a, 3), a4 = limb(a, 4);
  const a5 = limb(a, 5), a6 = limb(a, 6), a7 = limb(a, 7), a8 = limb(a, 8);
  const b0 = limb(b, 0), b1 = limb(b, 1), b2 = limb(b, 2), b3 = limb(b, 3), b4 = limb(b, 4);
  const b5 = limb(b, 5), b6 = limb(b, 6), b7 = limb(b, 7), b8 = limb(b, 8);
  let sum = a1 * b8 + a2 * b7 + a3 * b6 + a4 * b5 + a5 * b4 + a6 * b3 + a7 * b2 + a8 * b1;
  const h0 = sum & MASK;
  sum = (sum >> BITS) + a2 * b8 + a3 * b7 + a4 * b6 + a5 * b5 + a6 * b4 + a7 * b3 + a8 * b2;
  const h1 = sum & MASK;
  sum = (sum >> BITS) + a3 * b8 + a4 * b7 + a5 * b6 + a6 * b5 + a7 * b4 + a8 * b3;
  const h2 = sum & MASK;
  sum = (sum >> BITS) + a4 * b8 + a5 * b7 + a6 * b6 + a7 * b5 + a8 * b4;
  const h3 = sum & MASK;
  sum = (sum >> BITS) + a5 * b8 + a6 * b7 + a7 * b6 + a8 * b5;
  const h4 = sum & MASK;
  sum = (sum >> BITS) + a6 * b8 + a7 * b7 + a8 * b6;
  const h5 = sum & MASK;
  sum = (sum >> BITS) + a7 * b8 + a8 * b7;
  const h6 = sum & MASK;
  sum = (sum >> BITS) + a8 * b8;
  const h7 = sum & MASK;
  const h8 = sum >> BITS;

  const low0 = a0 * b0 + h0 * FOLD_0 - limb(less, 0);
  const low1 = (low0 >> BITS) + a0 * b1 + a1 * b0 + h1 * FOLD_0 + h0 * FOLD_1 - limb(less, 1);
  const low2 = (low1 >> BITS) + a0 * b2 + a1 * b1 + a2 * b0 + h2 * FOLD_0 + h1 * FOLD_1 - limb(less, 2);
  sum = put(out, 3, (low2 >> BITS) + a0 * b3 + a1 * b2 + a2 * b1 + a3 * b0 + h3 * FOLD_0 + h2 * FOLD_1 - limb(less, 3));
  sum = put(out, 4, (sum >> BITS) + a0 * b4 + a1 * b3 + a2 * b2 + a3 * b1 + a4 * b0 + h4 * FOLD_0 + h3 * FOLD_1 - limb(less, 4));
  sum = put(out, 5, (sum >> BITS) + a0 * b5 + a1 * b4 + a2 * b3 + a3 * b2 + a4 * b1 + a5 * b0 + h5 * FOLD_0 + h4 * FOLD_1 - limb(less, 5));
  sum = put(out, 6, (sum >> BITS) + a0 * b6 + a1 * b5 + a2 * b4 + a3 * b3 + a4 * b2 + a5 * b1 + a6 * b0 + h6 * FOLD_0 + h5 * FOLD_1 - limb(less, 6));
  sum = put(out, 7, (sum >> BITS) + a0 * b7 + a1 * b6 + a2 * b5 + a3 * b4 + a4 * b3 + a5 * b2 + a6 * b1 + a7 * b0 + h7 * FOLD_0 + h6 * FOLD_1 - limb(less, 7));
  sum = put(out, 8, (sum >> BITS) + a0 * b8 + a1 * b7 + a2 * b6 + a3 * b5 + a4 * b4 + a5 * b3 + a6 * b2 + a7 * b1 + a8 * b0 + h8 * FOLD_0 + h7 * FOLD_1 - limb(less, 8));
  foldTop(out, (sum >> BITS) + h8 * FOLD_1, low0, low1, low2);
}

/** a * a - less, for an `a` of magnitude 1. */
// biome-ignore format: a line for each column
export function squareLess(out: usize, a: usize, less: usize): void {
  const a0 = limb(a, 0), a1 = limb(a, 1), a2 = limb(a, 2), a3 = limb(a, 3), a4 = limb(a, 4);
  const a5 = limb(a, 5), a6 = limb(a, 6), a7 = limb(a, 7), a8 = limb(a, 8);
  let sum = 2 * (a1 * a8 + a2 * a7 + a3 * a6 + a4 * a5);
  const h0 = sum & MASK;
  sum = (sum >> BITS) + 2 * (a2 * a8 + a3 * a7 + a4 * a6) + a5 * a5;
  const h1 = sum & MASK;
  sum = (sum >> BITS) + 2 * (a3 * a8 + a4 * a7 + a5 * a6);
  const h2 = sum & MASK;
  sum = (sum >> BITS) + 2 * (a4 * a8 + a5 * a7) + a6 * a6;
  const h3 = sum & MASK;
  sum = (sum >> BITS) + 2 * (a5 * a8 + a6 * a7);
  const h4 = sum & MASK;
  sum = (sum >> BITS) + 2 * a6 * a8 + a7 * a7;
  const h5 = sum & MASK;
  sum = (sum >> BITS) + 2 * a7 * a8;
  const h6 = sum & MASK;
  sum = (sum >> BITS) + a8 * a8;
  const h7 = sum & MASK;
  const h8 = sum >> BITS;

  const low0 = a0 * a0 + h0 * FOLD_0 - limb(less, 0);
  const low1 = (low0 >> BITS) + 2 * a0 * a1 + h1 * FOLD_0 + h0 * FOLD_1 - limb(less, 1);
  const low2 = (low1 >> BITS) + 2 * a0 * a2 + a1 * a1 + h2 * FOLD_0 + h1 * FOLD_1 - limb(less, 2);
  sum = put(out, 3, (low2 >> BITS) + 2 * (a0 * a3 + a1 * a2) + h3 * FOLD_0 + h2 * FOLD_1 - limb(less, 3));
  sum = put(out, 4, (sum >> BITS) + 2 * (a0 * a4 + a1 * a3) + a2 * a2 + h4 * FOLD_0 + h3 * FOLD_1 - limb(less, 4));
  sum = put(out, 5, (sum >> BITS) + 2 * (a0 * a5 + a1 * a4 + a2 * a3) + h5 * FOLD_0 + h4 * FOLD_1 - limb(less, 5));
  sum = put(out, 6, (sum >> BITS) + 2 * (a0 * a6 + a1 * a5 + a2 * a4) + a3 * a3 + h6 * FOLD_0 + h5 * FOLD_1 - limb(less, 6));
  sum = put(out, 7, (sum >> BITS) + 2 * (a0 * a7 + a1 * a6 + a2 * a5 + a3 * a4) + h7 * FOLD_0 + h6 * FOLD_1 - limb(less, 7));
  sum = put(out, 8, (sum >> BITS) + 2 * (a0 * a8 + a1 * a7 + a2 * a6 + a3 * a5) + a4 * a4 + h8 * FOLD_0 + h7 * FOLD_1 - limb(less, 8));
  foldTop(out, (sum >> BITS) + h8 * FOLD_1, low0, low1, low2);
}

export function multiply(out: usize, a: usize, b: usize): void {
  multiplyLess(out, a, b, ZERO);
}

/** a + times * b, with no carry. */
// biome-ignore format: three limbs a line
function combine(out: usize, a: usize, b: usize, times: i32): void {
  combineLimb(out, a, b, times, 0); combineLimb(out, a, b, times, 4); combineLimb(out, a, b, times, 8);
  combineLimb(out, a, b, times, 12); combineLimb(out, a, b, times, 16); combineLimb(out, a, b, times, 20);
  combineLimb(out, a, b, times, 24); combineLimb(out, a, b, times, 28); combineLimb(out, a, b, times, 32);
}

function combineLimb(out: usize, a: usize, b: usize, times: i32, at: usize): void {
  store<i32>(out + at, load<i32>(a + at) + times * load<i32>(b + at));
}

export function add(out: usize, a: usize, b: usize): void {
  inline.always(combine(out, a, b, 1));
}

export function subtract(out: usize, a: usize, b: usize): void {
  inline.always(combine(out, a, b, -1));
}

export function scale(out: usize, a: usize, times: i32): void {
  inline.always(combine(out, ZERO, a, times));
}

export function copy(out: usize, a: usize): void {
  store<u64>(out, load<u64>(a));
  store<u64>(out, load<u64>(a, 8), 8);
  store<u64>(out, load<u64>(a, 16), 16);
  store<u64>(out, load<u64>(a, 24), 24);
  store<u32>(out, load<u32>(a, 32), 32);
}

/** Reads 32 big-endian bytes. */
export function readField(out: usize, bytes: usize): void {
  let pending: i64 = 0;
  let bits: i64 = 0;
  let index: usize = 0;
  for (let at = 31; at >= 0; at--) {
    pending |= (<i64>load<u8>(bytes + at)) << bits;
    bits += 8;
    if (bits < BITS) continue;
    pending = put(out, index++, pending) >> BITS;
    bits -= BITS;
  }
  setLimb(out, 8, pending);
}

/** Adds `times` * (2^256 - p), and carries. Takes off the multiple of 2^256, and returns it. */
function carry(a: usize, times: i64): i64 {
  let sum = times * (((<i64>1) << 32) + 977);
  for (let index: usize = 0; index < 8; index++) sum = put(a, index, sum + limb(a, index)) >> BITS;
  sum += limb(a, 8);
  setLimb(a, 8, sum & ((1 << TOP_BITS) - 1));
  return sum >> TOP_BITS;
}

const TRIAL = memory.data(<i32>FIELD_BYTES, 4);

/** Leaves the one form of the value that lies in [0, p). */
export function normalize(a: usize): void {
  let over = carry(a, 0);
  while (over !== 0) over = carry(a, over);
  copy(TRIAL, a);
  if (carry(TRIAL, 1) !== 0) copy(a, TRIAL);
}

/** It normalizes `a`. */
export function isZero(a: usize): bool {
  normalize(a);
  let bits: i64 = 0;
  for (let index: usize = 0; index < 9; index++) bits |= limb(a, index);
  return bits === 0;
}

/** It normalizes `a`. */
export function parityOf(a: usize): u32 {
  normalize(a);
  return load<u32>(a) & 1;
}

// ONES_k holds a^(2^k - 1), whose exponent is k ones.
const ONES_2 = memory.data(<i32>FIELD_BYTES, 4);
const ONES_3 = memory.data(<i32>FIELD_BYTES, 4);
const ONES_22 = memory.data(<i32>FIELD_BYTES, 4);
const ONES_44 = memory.data(<i32>FIELD_BYTES, 4);
const POWER = memory.data(<i32>FIELD_BYTES, 4);
const SQUARED = memory.data(<i32>FIELD_BYTES, 4);

/** Shifts the exponent of `a` left, and adds that of `b`. */
function append(out: usize, a: usize, shift: i32, b: usize): void {
  copy(SQUARED, a);
  for (let step = 0; step < shift; step++) squareLess(SQUARED, SQUARED, ZERO);
  multiply(out, SQUARED, b);
}

/** a^(p - 2). In binary that is 223 ones, a zero, 22 ones, and 0000101101. */
export function invert(out: usize, a: usize): void {
  append(ONES_2, a, 1, a);
  append(ONES_3, ONES_2, 1, a);
  append(POWER, ONES_3, 3, ONES_3);
  append(POWER, POWER, 3, ONES_3);
  append(POWER, POWER, 2, ONES_2);
  append(ONES_22, POWER, 11, POWER);
  append(ONES_44, ONES_22, 22, ONES_22);
  append(POWER, ONES_44, 44, ONES_44);
  append(POWER, POWER, 88, POWER);
  append(POWER, POWER, 44, ONES_44);
  append(POWER, POWER, 3, ONES_3);
  append(POWER, POWER, 23, ONES_22);
  append(POWER, POWER, 5, a);
  append(POWER, POWER, 3, ONES_2);
  append(out, POWER, 2, a);
}
