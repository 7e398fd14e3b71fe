// The structures that are signed, sent and stored. Their layout is part of both formats.
import { type Hex, keccak256, toHex } from "@hl-replica/protocol";
import * as wire from "./bincode.ts";

export const MAX_VALIDATORS = 1000;
export const MAX_TX_BYTES = 2 * 1024 * 1024;
export const MAX_BLOCK_BYTES = 4 * 1024 * 1024;
export const MAX_BLOCK_TXS = 1000;
const MAX_PROOF_HEADERS = 10_000;
/** The end of the year 9999, which is as far as `replica_cmds` can spell. */
const MAX_TIME = 253_402_300_799_999;

const { address, hash, list, option, signature, struct, uint } = wire;

const member = struct({
  validator: address,
  signer: address,
  power: wire.wide,
  standing: wire.oneOf(["voting", "jailed", "disabled"]),
});
export const members = list(member, MAX_VALIDATORS);
export type Member = wire.ValueOf<typeof member>;

export const signed = struct({ validator: address, signature });
export type Signed = wire.ValueOf<typeof signed>;

export const qc = struct({
  epoch: uint,
  round: uint,
  blockHash: hash,
  votes: list(signed, MAX_VALIDATORS),
});
export type Qc = wire.ValueOf<typeof qc>;

export const tc = struct({
  round: uint,
  /** The highest that any of the signers held. */
  qc,
  timeouts: list(struct({ validator: address, qcRound: uint, signature }), MAX_VALIDATORS),
});
export type Tc = wire.ValueOf<typeof tc>;

export const header = struct({
  epoch: uint,
  height: uint,
  round: uint,
  time: wire.upTo(MAX_TIME),
  hardfork: struct({ version: uint, round: uint }),
  proposer: address,
  txHashes: list(hash, MAX_BLOCK_TXS),
  /** For the parent. */
  qc,
  /** For the round before, if the parent is not from it. */
  tc: option(tc),
  /** Makes the block a handover: the last of its epoch. */
  nextSet: option(members),
});
export type Header = wire.ValueOf<typeof header>;

/** A bundle of actions, as its broadcaster has signed it. */
export const tx = struct({
  broadcaster: address,
  nonce: uint,
  body: wire.bytes(MAX_TX_BYTES),
  signature,
});
export type Tx = wire.ValueOf<typeof tx>;

const txs = list(tx, MAX_BLOCK_TXS);
export const fullBlock = struct({ header, txs });
export type FullBlock = wire.ValueOf<typeof fullBlock>;

const commitProof = struct({
  /** For a block that was committed as an ancestor: its descendants up to the child's parent. */
  between: list(header, MAX_PROOF_HEADERS),
  child: header,
  grandchildQc: qc,
});
export type CommitProof = wire.ValueOf<typeof commitProof>;

export const clientBlock = struct({ header, proof: option(commitProof), txs });
export type ClientBlock = wire.ValueOf<typeof clientBlock>;

export function keccak(bytes: Uint8Array): Hex {
  return toHex(keccak256(bytes));
}

/** For the values of this file, which never change once they are made. */
export function remembered<Of extends object, Result>(
  compute: (value: Of) => Result,
): (value: Of) => Result {
  const results = new WeakMap<Of, Result>();
  return (value) => {
    const result = results.get(value) ?? compute(value);
    results.set(value, result);
    return result;
  };
}

export const blockHash = remembered((of: Header) => keccak(wire.encode(header, of)));
