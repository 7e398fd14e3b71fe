// The BLAKE3 compression function on many counters at once, four to a SIMD vector.
// The state stays in memory and each mixing step sweeps all counters before the next begins.
// One compression is a long chain of dependent instructions; a sweep has none, so it runs at
// the processor's throughput where a state held in registers runs at its latency.

export const IV = memory.data<u32>([
  0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
]);

export const BLOCK_BYTES: usize = 64;
export const VECTOR_BYTES: usize = 16;
/** A row holds one state word for up to 32 counters. */
export const ROW_BYTES: usize = 8 * VECTOR_BYTES;
/** Sixteen rows. After `compress`, row `w` holds output word `w` of each counter. */
export const STATE = memory.data(16 * <i32>ROW_BYTES, 64);

const BLOCK = memory.data(<i32>BLOCK_BYTES, 16);

// biome-ignore format: one round a line
/** The order in which each round reads the block's words. */
const SCHEDULE = memory.data<u8>([
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
  2, 6, 3, 10, 7, 0, 4, 13, 1, 11, 12, 5, 9, 14, 15, 8,
  3, 4, 10, 12, 13, 2, 7, 14, 6, 5, 9, 0, 11, 15, 8, 1,
  10, 7, 12, 9, 14, 3, 13, 15, 4, 0, 11, 2, 5, 8, 1, 6,
  12, 13, 9, 11, 15, 10, 14, 8, 7, 2, 5, 3, 0, 1, 6, 4,
  9, 14, 11, 5, 8, 12, 15, 1, 13, 3, 0, 10, 2, 6, 4, 7,
  11, 15, 5, 0, 1, 9, 8, 6, 14, 10, 2, 12, 3, 4, 7, 13,
]);
const ROUNDS: usize = 7;

/** Sets the message of the next `compress`: `length` bytes, padded with zeros. */
export function loadBlock(source: usize, length: usize): void {
  const limit = i8x16.splat(<i8>length);
  let offsets = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  for (let at: usize = 0; at < BLOCK_BYTES; at += VECTOR_BYTES) {
    v128.store(BLOCK + at, v128.and(v128.load(source + at), i8x16.lt_s(offsets, limit)));
    offsets = i8x16.add(offsets, i8x16.splat(<i8>VECTOR_BYTES));
  }
}

/** Compresses for the counters from `counter` on that fill the first `width` bytes of a row. */
export function compress(cv: usize, counter: u32, length: u32, flags: u32, width: usize): void {
  for (let word: usize = 0; word < 8; word++) Rows.fill(word, load<u32>(cv + 4 * word), width);
  for (let word: usize = 0; word < 4; word++) Rows.fill(8 + word, load<u32>(IV + 4 * word), width);
  let counters = i32x4.add(i32x4.splat(counter), i32x4(0, 1, 2, 3));
  for (let at: usize = 0; at < width; at += VECTOR_BYTES) {
    v128.store(STATE + 12 * ROW_BYTES + at, counters);
    counters = i32x4.add(counters, i32x4.splat(4));
  }
  Rows.fill(13, 0, width);
  Rows.fill(14, length, width);
  Rows.fill(15, flags, width);

  for (let words = SCHEDULE; words < SCHEDULE + 16 * ROUNDS; words += 16) {
    Rows.mix(0, 4, 8, 12, words, width);
    Rows.mix(1, 5, 9, 13, words + 2, width);
    Rows.mix(2, 6, 10, 14, words + 4, width);
    Rows.mix(3, 7, 11, 15, words + 6, width);
    Rows.mix(0, 5, 10, 15, words + 8, width);
    Rows.mix(1, 6, 11, 12, words + 10, width);
    Rows.mix(2, 7, 8, 13, words + 12, width);
    Rows.mix(3, 4, 9, 14, words + 14, width);
  }

  for (let word: usize = 0; word < 8; word++) {
    const input = v128.load32_splat(cv + 4 * word);
    const row = STATE + word * ROW_BYTES;
    for (let at = row; at < row + width; at += VECTOR_BYTES) {
      const upper = v128.load(at, 8 * ROW_BYTES);
      v128.store(at, v128.xor(v128.load(at), upper));
      v128.store(at, v128.xor(upper, input), 8 * ROW_BYTES);
    }
  }
}

// biome-ignore lint/complexity/noStaticOnlyClass: TypeScript syntax allows @inline only on members
class Rows {
  @inline
  static fill(row: usize, value: u32, width: usize): void {
    const vector = i32x4.splat(value);
    for (let at: usize = 0; at < width; at += VECTOR_BYTES) {
      v128.store(STATE + row * ROW_BYTES + at, vector);
    }
  }

  /** BLAKE3's G on four rows, with the two message words whose numbers stand at `words`. */
  @inline
  static mix(rowA: usize, rowB: usize, rowC: usize, rowD: usize, words: usize, width: usize): void {
    const x = v128.load32_splat(BLOCK + 4 * <usize>load<u8>(words));
    const y = v128.load32_splat(BLOCK + 4 * <usize>load<u8>(words + 1));
    for (let at = STATE; at < STATE + width; at += VECTOR_BYTES) {
      let a = v128.load(at + rowA * ROW_BYTES);
      let b = v128.load(at + rowB * ROW_BYTES);
      let c = v128.load(at + rowC * ROW_BYTES);
      let d = v128.load(at + rowD * ROW_BYTES);
      a = i32x4.add(i32x4.add(a, x), b);
      d = Rows.rotate16(v128.xor(d, a));
      c = i32x4.add(c, d);
      b = Rows.rotate(v128.xor(b, c), 12);
      a = i32x4.add(i32x4.add(a, y), b);
      d = Rows.rotate8(v128.xor(d, a));
      c = i32x4.add(c, d);
      b = Rows.rotate(v128.xor(b, c), 7);
      v128.store(at + rowA * ROW_BYTES, a);
      v128.store(at + rowB * ROW_BYTES, b);
      v128.store(at + rowC * ROW_BYTES, c);
      v128.store(at + rowD * ROW_BYTES, d);
    }
  }

  @inline
  static rotate(x: v128, bits: i32): v128 {
    return v128.or(i32x4.shr_u(x, bits), i32x4.shl(x, 32 - bits));
  }

  @inline
  static rotate16(x: v128): v128 {
    return i8x16.swizzle(x, i8x16(2, 3, 0, 1, 6, 7, 4, 5, 10, 11, 8, 9, 14, 15, 12, 13));
  }

  @inline
  static rotate8(x: v128): v128 {
    return i8x16.swizzle(x, i8x16(1, 2, 3, 0, 5, 6, 7, 4, 9, 10, 11, 8, 13, 14, 15, 12));
  }
}
