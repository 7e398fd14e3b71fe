// SipHash-1-3 for one length and key. The `siphash` package, against which it is tested, makes a
// buffer for each hash, and that took longer than the rest of a trade's two fills.
const TWO_TO_32 = 0x1_0000_0000;
/** The four 64-bit words under an all-zero key, each as its high half and then its low. */
const START = Int32Array.of(
  ...[0x736f6d65, 0x70736575, 0x646f7261, 0x6e646f6d],
  ...[0x6c796765, 0x6e657261, 0x74656462, 0x79746573],
);
const [V0, V1, V2, V3] = [0, 2, 4, 6];
const MESSAGE_BYTES = 16;

const state = new Int32Array(START.length);

/** Mainnet's `tid`: the top 50 bits of SipHash-1-3 over the two oids. */
export function tradeId(buyerOid: number, sellerOid: number): number {
  state.set(START);
  absorb(buyerOid / TWO_TO_32, buyerOid);
  absorb(sellerOid / TWO_TO_32, sellerOid);
  absorb(MESSAGE_BYTES << 24, 0);
  xor(V2, 0, 0xff);
  for (let count = 0; count < 3; count++) round();
  for (const word of [V1, V2, V3]) xor(V0, high(word), low(word));
  return (high(V0) >>> 0) * 0x4_0000 + (low(V0) >>> 14);
}

function absorb(upper: number, lower: number): void {
  xor(V3, upper, lower);
  round();
  xor(V0, upper, lower);
}

function round(): void {
  mix(V0, V1, 13);
  swapHalves(V0);
  mix(V2, V3, 16);
  mix(V0, V3, 21);
  mix(V2, V1, 17);
  swapHalves(V2);
}

/** `a += b`, then `b = rotateLeft(b, bits) ^ a`. */
function mix(a: number, b: number, bits: number): void {
  const upper = high(b);
  const lower = low(b);
  const sum = (low(a) + lower) | 0;
  state[a] = high(a) + upper + (sum >>> 0 < lower >>> 0 ? 1 : 0);
  state[a + 1] = sum;
  state[b] = ((upper << bits) | (lower >>> (32 - bits))) ^ high(a);
  state[b + 1] = ((lower << bits) | (upper >>> (32 - bits))) ^ sum;
}

function swapHalves(word: number): void {
  const upper = high(word);
  state[word] = low(word);
  state[word + 1] = upper;
}

function xor(word: number, upper: number, lower: number): void {
  state[word] = high(word) ^ upper;
  state[word + 1] = low(word) ^ lower;
}

function high(word: number): number {
  return state[word] ?? 0;
}

function low(word: number): number {
  return state[word + 1] ?? 0;
}
