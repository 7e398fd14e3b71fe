// Expands one element to 2,048 bytes of BLAKE3 output and adds it to, or takes it from, SUM.
// SUM keeps the lane order that `compress` produces, so the hot loop transposes nothing.
import { BLOCK_BYTES, compress, IV, loadBlock, ROW_BYTES, STATE, VECTOR_BYTES } from "./compress";

const CHUNK_START: u32 = 1;
const CHUNK_END: u32 = 2;
const PARENT: u32 = 4;
const ROOT: u32 = 8;

const CHUNK_BYTES: usize = 1024;
const CV_BYTES: usize = 32;
const SUM_BYTES: usize = 2048;

export const SUM = memory.data(<i32>SUM_BYTES, 16);
/** The element is read from here. The caller grows the memory to fit it and one block more. */
export const INPUT: usize = (__heap_base + 15) & ~15;

const CV = memory.data(<i32>CV_BYTES, 16);
/** One parent block for each level of the tree; 32 levels outlast the address space. */
const PARENTS = memory.data(32 * <i32>BLOCK_BYTES, 16);

// The last compression of the current node, whose chaining value is in CV.
let pendingCounter: u32 = 0;
let pendingLength: u32 = 0;
let pendingFlags: u32 = 0;

/** Runs the pending compression and stores the resulting chaining value. */
function chain(destination: usize): void {
  compress(CV, pendingCounter, pendingLength, pendingFlags, VECTOR_BYTES);
  for (let word: usize = 0; word < 8; word++) {
    store<u32>(destination + word * 4, load<u32>(STATE + word * ROW_BYTES));
  }
}

function absorbChunk(offset: usize, length: usize): void {
  memory.copy(CV, IV, CV_BYTES);
  pendingCounter = <u32>(offset / CHUNK_BYTES);
  pendingFlags = CHUNK_START;
  pendingLength = <u32>BLOCK_BYTES;
  let done: usize = 0;
  for (; length - done > BLOCK_BYTES; done += BLOCK_BYTES) {
    loadBlock(INPUT + offset + done, BLOCK_BYTES);
    chain(CV);
    pendingFlags = 0;
  }
  loadBlock(INPUT + offset + done, length - done);
  pendingLength = <u32>(length - done);
  pendingFlags |= CHUNK_END;
}

/** Hashes a subtree up to its last compression, which only the caller knows to be root or not. */
function absorb(offset: usize, length: usize, level: usize): void {
  if (length <= CHUNK_BYTES) {
    absorbChunk(offset, length);
    return;
  }
  let left = CHUNK_BYTES;
  while (left * 2 < length) left *= 2;

  const parent = PARENTS + level * BLOCK_BYTES;
  absorb(offset, left, level + 1);
  chain(parent);
  absorb(offset + left, length - left, level + 1);
  chain(parent + CV_BYTES);

  memory.copy(CV, IV, CV_BYTES);
  loadBlock(parent, BLOCK_BYTES);
  pendingCounter = 0;
  pendingLength = <u32>BLOCK_BYTES;
  pendingFlags = PARENT;
}

/** Adds the element `times` times, modulo 2^16: 1 adds it and -1 removes it. */
export function accumulate(length: usize, times: i32, bigEndian: bool): void {
  absorb(0, length, 0);
  compress(CV, 0, pendingLength, pendingFlags | ROOT, ROW_BYTES);
  const factor = i16x8.splat(<i16>times);
  for (let at: usize = 0; at < SUM_BYTES; at += VECTOR_BYTES) {
    let lanes = v128.load(STATE + at);
    if (bigEndian) lanes = v128.or(i16x8.shl(lanes, 8), i16x8.shr_u(lanes, 8));
    v128.store(SUM + at, i16x8.add(v128.load(SUM + at), i16x8.mul(lanes, factor)));
  }
}
