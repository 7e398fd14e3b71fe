// The table of a point P, for digits of w bits: row i holds d * 2^(w * i) * P for d from 1 to
// 2^(w - 1). With signed digits, any multiple of P is a sum of at most one entry of each row.
import { MAX_ADDITIONS, POINT_BYTES, queueAddition, runAdditions, Y } from "./additions";
import {
  add,
  copy,
  FIELD_BYTES,
  invert,
  multiply,
  multiplyLess,
  ONE,
  readField,
  scale,
  squareLess,
  subtract,
} from "./field";
import { bitsOf } from "./scalar";

/** The last row has a bit to spare, for the carry out of the digit before it. */
function rowsOf(width: u32): u32 {
  return 256 / width + 1;
}

export function tableBytes(width: u32): usize {
  return (rowsOf(width) << (width - 1)) * POINT_BYTES;
}

function entryOf(table: usize, width: u32, row: u32, digit: u32): usize {
  return table + ((row << (width - 1)) + digit - 1) * POINT_BYTES;
}

const MAX_ROWS = 64;
/** The address of each chosen entry, and then its digit. */
const CHOSEN = memory.data(8 * MAX_ROWS, 4);
const TOUCHED = memory.data(4, 4);

/** Lists points whose sum is `scalar` * P from `out` on, and returns where the list ends. */
export function listTerms(out: usize, table: usize, width: u32, scalar: usize): usize {
  let end = CHOSEN;
  let carry = 0;
  for (let row: u32 = 0; row < rowsOf(width); row++) {
    let digit = carry + (row * width < 256 ? bitsOf(scalar, row * width, width) : 0);
    carry = <i32>(digit > 1 << (width - 1));
    digit -= carry << width;
    if (digit === 0) continue;
    store<usize>(end, entryOf(table, width, row, abs(digit)));
    store<i32>(end, digit, 4);
    end += 8;
  }

  // WASM cannot prefetch. A loop this short has all its cache misses under way at once.
  let touched = 0;
  for (let at = CHOSEN; at < end; at += 8) {
    touched |= load<i32>(load<usize>(at)) | load<i32>(load<usize>(at) + POINT_BYTES - 4);
  }
  store<i32>(TOUCHED, touched);

  for (let at = CHOSEN; at < end; at += 8) {
    const entry = load<usize>(at);
    copy(out, entry);
    scale(out + Y, entry + Y, (load<i32>(at, 4) >> 31) | 1);
    out += POINT_BYTES;
  }
  return out;
}

/** `key` is x and y in 32 big-endian bytes each, and must be on the curve. */
export function fillTable(table: usize, width: u32, key: usize): void {
  fillPowersOfTwo(table, width, key);
  for (let power: u32 = 2; power < 1 << (width - 1); power *= 2) {
    let queued: usize = 0;
    for (let row: u32 = 0; row < rowsOf(width); row++) {
      const base = entryOf(table, width, row, power);
      for (let rest: u32 = 1; rest < power; rest++) {
        queueAddition(base + rest * POINT_BYTES, base, entryOf(table, width, row, rest));
        if (++queued % MAX_ADDITIONS === 0) runDistinctAdditions();
      }
    }
    runDistinctAdditions();
  }
}

/** The curve's order is prime, so two small multiples of a point are never equal or opposite. */
function runDistinctAdditions(): void {
  if (!runAdditions()) unreachable();
}

const MAX_DOUBLINGS = 272;
/** In Jacobian form the point is (x / z^2, y / z^3). A doubling multiplies z by 2y, kept here. */
const FACTORS = memory.data(MAX_DOUBLINGS * <i32>FIELD_BYTES, 4);
const Z = memory.data(<i32>FIELD_BYTES, 4);
const A = memory.data(<i32>FIELD_BYTES, 4);
const B = memory.data(<i32>FIELD_BYTES, 4);
const C = memory.data(<i32>FIELD_BYTES, 4);
const D = memory.data(<i32>FIELD_BYTES, 4);

function powerOfTwo(table: usize, width: u32, exponent: u32): usize {
  return entryOf(table, width, exponent / width, 1 << (exponent % width));
}

function fillPowersOfTwo(table: usize, width: u32, key: usize): void {
  const last = rowsOf(width) * width - 1;
  readField(table, key);
  readField(table + Y, key + 32);
  copy(Z, ONE);
  for (let exponent: u32 = 1; exponent <= last; exponent++) {
    const half = powerOfTwo(table, width, exponent - 1);
    const factor = FACTORS + exponent * FIELD_BYTES;
    add(factor, half + Y, half + Y);
    multiply(Z, Z, factor);
    double(powerOfTwo(table, width, exponent), half, factor);
  }

  invert(Z, Z);
  for (let exponent = last; exponent > 0; exponent--) {
    const point = powerOfTwo(table, width, exponent);
    multiply(A, Z, Z);
    multiply(point, point, A);
    multiply(A, A, Z);
    multiply(point + Y, point + Y, A);
    multiply(Z, Z, FACTORS + exponent * FIELD_BYTES);
  }
}

/** With m = 3x^2 and s = 4xy^2: x' = m^2 - 2s, and y' = m(s - x') - 8y^4. */
function double(out: usize, point: usize, twiceY: usize): void {
  multiply(A, twiceY, point + Y);
  add(B, A, A);
  multiply(C, B, A); // 8y^4
  multiply(B, B, point); // s
  add(A, point, point);
  add(A, A, point);
  multiply(A, A, point); // m
  add(D, B, B);
  squareLess(out, A, D);
  subtract(D, B, out);
  multiplyLess(out + Y, A, D, C);
}
