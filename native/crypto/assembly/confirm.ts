// Confirms that a signature (r, s, v) of a digest z recovers a key Q that has a table.
//
// Recovery takes the point R whose x is r and whose y has the parity v, and gives (sR - zG) / r.
// That is Q exactly if R = (z / s)G + (r / s)Q. So this adds up the right side, and compares its x
// and its parity. Each signature has its own sum: a batch shares only inversions, which are exact.
import { POINT_BYTES, queueAddition, runAdditions, Y } from "./additions";
import { FIELD_BYTES, isZero, parityOf, readField, subtract } from "./field";
import {
  invertScalar,
  isInRange,
  montgomery,
  readScalar,
  SCALAR_BYTES,
  SCALAR_ONE,
} from "./scalar";
import { fillTable, listTerms, tableBytes } from "./table";

const GENERATOR_WIDTH: u32 = 12;
const KEY_WIDTH: u32 = 7;
/** The rows of the two tables. */
const MAX_TERMS: u32 = 256 / GENERATOR_WIDTH + 256 / KEY_WIDTH + 2;
/** So many sums are added up together. Their terms fit a core's second cache. */
const GROUP: u32 = 64;

// A claim: the digest, r, s and v, then the verdict and the number of the key's table.
const R: usize = 32;
const S: usize = 64;
const V: usize = 96;
export const VERDICT: usize = 97;
export const SLOT: usize = 98;
export const CLAIM_BYTES: usize = 100;
export const MAX_CLAIMS: u32 = 256;
export const CLAIMS = memory.data(<i32>(MAX_CLAIMS * CLAIM_BYTES), 4);
/** `setKey` reads x and y from here. */
export const KEY = memory.data(64, 4);

const GENERATOR = memory.data<u8>([
  0x79, 0xbe, 0x66, 0x7e, 0xf9, 0xdc, 0xbb, 0xac, 0x55, 0xa0, 0x62, 0x95, 0xce, 0x87, 0x0b, 0x07,
  0x02, 0x9b, 0xfc, 0xdb, 0x2d, 0xce, 0x28, 0xd9, 0x59, 0xf2, 0x81, 0x5b, 0x16, 0xf8, 0x17, 0x98,
  0x48, 0x3a, 0xda, 0x77, 0x26, 0xa3, 0xc4, 0x65, 0x5d, 0xa4, 0xfb, 0xfc, 0x0e, 0x11, 0x08, 0xa8,
  0xfd, 0x17, 0xb4, 0x48, 0xa6, 0x85, 0x54, 0x19, 0x9c, 0x47, 0xd0, 0x8f, 0xfb, 0x10, 0xd4, 0xb8,
]);
const GENERATOR_TABLE: usize = (__heap_base + 63) & ~63;

function keyTable(slot: u32): usize {
  return GENERATOR_TABLE + tableBytes(GENERATOR_WIDTH) + slot * tableBytes(KEY_WIDTH);
}

/** Each growth of the memory makes V8 collect garbage. */
const TABLES_AT_ONCE: u32 = 64;
let hasGeneratorTable = false;

/** False if the memory cannot grow to hold the table. */
export function setKey(slot: u32): bool {
  const missingPages = <i32>(keyTable((slot | (TABLES_AT_ONCE - 1)) + 1) >> 16) + 1 - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) return false;
  if (!hasGeneratorTable) fillTable(GENERATOR_TABLE, GENERATOR_WIDTH, GENERATOR);
  hasGeneratorTable = true;
  fillTable(keyTable(slot), KEY_WIDTH, KEY);
  return true;
}

/** A verdict of 1 is proof. One of 0 says nothing: only a recovery can tell the signer then. */
export function confirm(count: u32): void {
  invertEachS(count);
  for (let first: u32 = 0; first < count; first += GROUP) {
    confirmGroup(first, min(GROUP, count - first));
  }
}

function claimAt(index: u32): usize {
  return CLAIMS + index * CLAIM_BYTES;
}

const INVERSES = memory.data(<i32>(MAX_CLAIMS * SCALAR_BYTES), 8);
const PRODUCT = memory.data(<i32>SCALAR_BYTES, 8);
const INVERSE = memory.data(<i32>SCALAR_BYTES, 8);
const SCALAR = memory.data(<i32>SCALAR_BYTES, 8);

/** It also gives each claim a first verdict: whether its r and s are in range. */
function invertEachS(count: u32): void {
  memory.copy(PRODUCT, SCALAR_ONE, SCALAR_BYTES);
  for (let index: u32 = 0; index < count; index++) {
    const claim = claimAt(index);
    readScalar(SCALAR, claim + R);
    const hasValidR = isInRange(SCALAR);
    readScalar(SCALAR, claim + S);
    const isValid = hasValidR && isInRange(SCALAR);
    store<bool>(claim + VERDICT, isValid);
    if (!isValid) continue;
    memory.copy(INVERSES + index * SCALAR_BYTES, PRODUCT, SCALAR_BYTES);
    montgomery(PRODUCT, PRODUCT, SCALAR);
  }

  invertScalar(INVERSE, PRODUCT);
  for (let index = count; index-- > 0; ) {
    const claim = claimAt(index);
    if (!load<bool>(claim + VERDICT)) continue;
    const productBefore = INVERSES + index * SCALAR_BYTES;
    montgomery(productBefore, productBefore, INVERSE);
    readScalar(SCALAR, claim + S);
    montgomery(INVERSE, INVERSE, SCALAR);
  }
}

const TERMS = memory.data(<i32>(GROUP * MAX_TERMS * POINT_BYTES), 8);
/** Where the terms of each sum begin, and so where those of the one before end. */
const STARTS = memory.data(4 * <i32>(GROUP + 1), 4);
const DIFFERENCE = memory.data(<i32>FIELD_BYTES, 4);

function startOf(place: u32): usize {
  return load<usize>(STARTS + 4 * place);
}

function confirmGroup(first: u32, count: u32): void {
  store<usize>(STARTS, TERMS);
  for (let place: u32 = 0; place < count; place++) {
    store<usize>(STARTS + 4 * place + 4, listClaimTerms(startOf(place), first + place));
  }
  const isSummed = sumTerms(count);
  for (let place: u32 = 0; place < count; place++) {
    const claim = claimAt(first + place);
    const hasSum = isSummed && startOf(place + 1) > startOf(place);
    store<bool>(claim + VERDICT, hasSum && isSignedPoint(startOf(place), claim));
  }
}

function listClaimTerms(out: usize, index: u32): usize {
  const claim = claimAt(index);
  if (!load<bool>(claim + VERDICT)) return out;
  const inverse = INVERSES + index * SCALAR_BYTES;
  readScalar(SCALAR, claim);
  montgomery(SCALAR, SCALAR, inverse);
  const end = listTerms(out, GENERATOR_TABLE, GENERATOR_WIDTH, SCALAR);
  readScalar(SCALAR, claim + R);
  montgomery(SCALAR, SCALAR, inverse);
  return listTerms(end, keyTable(load<u16>(claim + SLOT)), KEY_WIDTH, SCALAR);
}

/** Adds neighbours, then neighbouring sums, until each list's first point is its total. */
function sumTerms(count: u32): bool {
  for (let gap = POINT_BYTES; gap < MAX_TERMS * POINT_BYTES; gap *= 2) {
    for (let place: u32 = 0; place < count; place++) {
      const end = startOf(place + 1);
      for (let left = startOf(place); left + gap < end; left += 2 * gap) {
        queueAddition(left, left, left + gap);
      }
    }
    if (!runAdditions()) return false;
  }
  return true;
}

function isSignedPoint(point: usize, claim: usize): bool {
  readField(DIFFERENCE, claim + R);
  subtract(DIFFERENCE, DIFFERENCE, point);
  return isZero(DIFFERENCE) && parityOf(point + Y) === <u32>load<u8>(claim + V);
}
