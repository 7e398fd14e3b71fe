import { type Address, formatWei, type Hex, type Wei, widePow10 } from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import { invariant } from "../invariant.ts";
import type { Alignment } from "./aligned-quote.ts";
import type { TokenLaunch } from "./deploy-token.ts";
import type { SpotMarket } from "./market.ts";

/** Of every quote token, and of HYPE. */
export const QUOTE_DECIMALS = 8;

export interface TokenTerms {
  readonly name: string;
  readonly szDecimals: number;
  readonly weiDecimals: number;
  readonly index: number;
  readonly tokenId: Hex;
  readonly isCanonical: boolean;
  readonly fullName: string | null;
}

export interface EvmContract {
  readonly address: Address;
  readonly extraDecimals: number;
}

export class Token {
  readonly terms: TokenTerms;
  readonly name: string;
  readonly index: number;
  readonly weiDecimals: number;
  /** One whole token, and one lot. */
  readonly unit: Wei;
  readonly lotWei: Wei;

  /** All that exists, wherever it is. Only minting and burning change it. */
  supply: Wei = 0n;
  /** The ids of the users whose balance is not zero, and of those of them with under one lot. */
  readonly holders = new Set<number>();
  readonly dust = new Set<number>();
  usdcPair: SpotMarket | null = null;

  /** Null for a token of the chain's genesis. */
  launch: TokenLaunch | null = null;
  /** The deployer's part of the fees paid in it, in thousandths of a percent. The rest is burned. */
  feeShare = 0;
  isQuote = false;
  alignment: Alignment | null = null;
  evmContract: EvmContract | null = null;
  requestedContract: EvmContract | null = null;

  constructor(terms: TokenTerms) {
    this.terms = terms;
    this.name = terms.name;
    this.index = terms.index;
    this.weiDecimals = terms.weiDecimals;
    this.unit = widePow10(terms.weiDecimals);
    this.lotWei = widePow10(Math.max(0, terms.weiDecimals - terms.szDecimals));
  }

  get deployer(): Address | null {
    return this.launch?.deployer ?? null;
  }

  /** False between a deployment's first step and the one that creates the supply. */
  get hasGenesis(): boolean {
    return this.launch?.maxSupply !== null;
  }

  /** Must follow every change of a balance. */
  noteBalance(user: number, before: Wei, after: Wei): void {
    const { holders, dust, lotWei } = this;
    if (before >= lotWei && after >= lotWei) return;
    if (after > 0n) holders.add(user);
    else holders.delete(user);
    if (after > 0n && after < lotWei) dust.add(user);
    else if (before > 0n) dust.delete(user);
  }

  format(wei: Wei): string {
    return formatWei(wei, this.weiDecimals);
  }
}

/** One user's spot balance of one token. */
export class Balance {
  readonly profile: Profile;
  readonly token: Token;
  total: Wei = 0n;
  /** The part that resting orders need. */
  hold: Wei = 0n;
  /** What it cost, in USDC wei. It is only shown. */
  entryNtl: Wei = 0n;

  constructor(profile: Profile, token: Token) {
    this.profile = profile;
    this.token = token;
  }

  get free(): Wei {
    return this.total - this.hold;
  }

  credit(wei: Wei, cost: Wei): void {
    this.entryNtl += cost;
    this.#change(wei);
  }

  /** Gives the part of the cost that leaves with it. */
  debit(wei: Wei): Wei {
    invariant(wei >= 0n && wei <= this.free, "only free tokens are spent");
    const cost = wei === 0n ? 0n : (this.entryNtl * wei) / this.total;
    this.entryNtl -= cost;
    this.#change(-wei);
    return cost;
  }

  #change(wei: Wei): void {
    const before = this.total;
    this.total += wei;
    this.token.noteBalance(this.profile.id, before, this.total);
    this.profile.backer?.touch();
  }
}
