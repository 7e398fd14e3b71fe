import { type Address, type Hex, keccak256 } from "@hl-replica/protocol";
import * as wire from "./bincode.ts";

const DOMAIN = Buffer.from("Hyperliquid Consensus Payload\0");

const { hash, uint } = wire;
const onBlock = { epoch: uint, round: uint, blockHash: hash };

/** All that a node's key ever signs, apart from actions. */
const statement = wire.variants({
  proposal: onBlock,
  vote: onBlock,
  timeout: { epoch: uint, round: uint, qcRound: uint },
  bundle: { nonce: uint, bodyHash: hash },
  snapshot: { manifestHash: hash },
  link: { isDialler: wire.bool, ownHello: hash, peerHello: hash },
});
export type Statement = wire.ValueOf<typeof statement>;

const content = wire.struct({ statement, chainId: hash });

export interface Key {
  readonly address: Address;
  /** Gives `r`, `s` and the recovery bit. */
  sign(digest: Uint8Array): Hex;
}

/** Null if the signature recovers no key. */
export type Recover = (digest: Uint8Array, signature: Hex) => Address | null;

/** Signs and checks statements for one chain, so that none holds on another. */
export class Domain {
  readonly chainId: Hex;
  readonly recover: Recover;

  constructor(chainId: Hex, recover: Recover) {
    this.chainId = chainId;
    this.recover = recover;
  }

  digest(of: Statement): Uint8Array {
    const encoded = wire.encode(content, { statement: of, chainId: this.chainId });
    return keccak256(Buffer.concat([DOMAIN, encoded]));
  }

  sign(of: Statement, key: Key): Hex {
    return key.sign(this.digest(of));
  }

  signerOf(of: Statement, signature: Hex): Address | null {
    return this.recover(this.digest(of), signature);
  }
}
