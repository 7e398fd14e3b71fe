import type { Key } from "@hl-replica/consensus";
import { derivedId, fromHex } from "@hl-replica/protocol";
import { keyFrom } from "../signers/key.ts";

/** Anyone can derive these keys, as anyone can the test accounts'. */
function bot(name: string): Key {
  return keyFrom(fromHex(derivedId(`devnet bot ${name}`, 32)));
}

export const PERP_MAKER = bot("perp maker");
export const SPOT_MAKER = bot("spot maker");
export const TAKERS = [bot("taker 1"), bot("taker 2")] as const;
export const TOKEN_DEPLOYER = bot("token deployer");
export const DEX_DEPLOYER = bot("dex deployer");

export const CREW = [PERP_MAKER, SPOT_MAKER, ...TAKERS, TOKEN_DEPLOYER, DEX_DEPLOYER];
