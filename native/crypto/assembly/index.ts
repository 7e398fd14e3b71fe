export { CLAIM_BYTES, CLAIMS, confirm, KEY, MAX_CLAIMS, SLOT, setKey, VERDICT } from "./confirm";
export { absorb, PIECE, PIECE_BYTES, SPONGE } from "./keccak";
