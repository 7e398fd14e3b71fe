import SipHash13 from "siphash/lib/siphash13.js";

const ZERO_KEY = [0, 0, 0, 0];
const TWO_TO_32 = 0x1_0000_0000;
const message = new Uint8Array(16);
const view = new DataView(message.buffer);

/** Mainnet's `tid`: the top 50 bits of SipHash-1-3 over the two oids. */
export function tradeId(buyerOid: number, sellerOid: number): number {
  view.setUint32(0, buyerOid, true);
  view.setUint32(4, buyerOid / TWO_TO_32, true);
  view.setUint32(8, sellerOid, true);
  view.setUint32(12, sellerOid / TWO_TO_32, true);
  const { h, l } = SipHash13.hash(ZERO_KEY, message);
  return h * 0x4_0000 + (l >>> 14);
}
