// Adds many pairs of affine points with one inversion for all, which leaves six products for each.
import {
  add,
  copy,
  FIELD_BYTES,
  invert,
  isZero,
  multiply,
  multiplyLess,
  ONE,
  squareLess,
  subtract,
} from "./field";

/** x and then y, each of magnitude 1. No point is the one at infinity. */
export const POINT_BYTES: usize = 2 * FIELD_BYTES;
export const Y: usize = FIELD_BYTES;
export const MAX_ADDITIONS: usize = 2048;

// An entry: three addresses, the difference of the x, and the product of the differences before it.
const OUT: usize = 0;
const LEFT: usize = 4;
const RIGHT: usize = 8;
const RUN: usize = 12;
const BEFORE: usize = RUN + FIELD_BYTES;
const ENTRY_BYTES: usize = BEFORE + FIELD_BYTES;
const QUEUE = memory.data(<i32>((MAX_ADDITIONS + 1) * ENTRY_BYTES), 4);
let next = QUEUE;

const INVERSE = memory.data(<i32>FIELD_BYTES, 4);
const SLOPE = memory.data(<i32>FIELD_BYTES, 4);
const TERM = memory.data(<i32>FIELD_BYTES, 4);
const NEW_X = memory.data(<i32>FIELD_BYTES, 4);

/** `out` may be `left`, but no point of another queued addition. */
export function queueAddition(out: usize, left: usize, right: usize): void {
  if (next === QUEUE) copy(next + BEFORE, ONE);
  if (next === QUEUE + MAX_ADDITIONS * ENTRY_BYTES) unreachable();
  store<usize>(next + OUT, out);
  store<usize>(next + LEFT, left);
  store<usize>(next + RIGHT, right);
  subtract(next + RUN, right, left);
  multiply(next + ENTRY_BYTES + BEFORE, next + BEFORE, next + RUN);
  next += ENTRY_BYTES;
}

/**
 * Empties the queue. If the points of any pair are equal or opposite, the formula does not hold:
 * then the product of the differences is zero, nothing is added, and the answer is false.
 */
export function runAdditions(): bool {
  let entry = next;
  next = QUEUE;
  if (entry === QUEUE) return true;
  if (isZero(entry + BEFORE)) return false;
  invert(INVERSE, entry + BEFORE);

  while (entry > QUEUE) {
    entry -= ENTRY_BYTES;
    const out = load<usize>(entry + OUT);
    const left = load<usize>(entry + LEFT);
    const right = load<usize>(entry + RIGHT);
    multiply(SLOPE, INVERSE, entry + BEFORE);
    multiply(INVERSE, INVERSE, entry + RUN);
    subtract(TERM, right + Y, left + Y);
    multiply(SLOPE, SLOPE, TERM);

    add(TERM, left, right);
    squareLess(NEW_X, SLOPE, TERM);
    subtract(TERM, left, NEW_X);
    multiplyLess(out + Y, SLOPE, TERM, left + Y);
    copy(out, NEW_X);
  }
  return true;
}
