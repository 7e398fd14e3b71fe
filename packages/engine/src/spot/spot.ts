import type { Px, Wei } from "@hl-replica/protocol";
import type { Accounts } from "../accounts/accounts.ts";
import { tariffOf } from "../fees/tariff.ts";
import { FIRST_SPOT_ASSET } from "../markets.ts";
import { deployAuction } from "./auction.ts";
import type { Strategy } from "./hyperliquidity.ts";
import { SpotMarket } from "./market.ts";
import { QUOTE_DECIMALS, Token, type TokenTerms } from "./token.ts";

export interface PairTerms {
  readonly index: number;
  readonly name: string;
  readonly base: Token;
  readonly quote: Token;
  readonly px: Px;
  readonly isCanonical: boolean;
}

const USDC = {
  name: "USDC",
  szDecimals: 8,
  tokenId: "0x6d1e7cde53ba9467b783cb7c530ce054",
} as const;
const HYPE = {
  name: "HYPE",
  szDecimals: 2,
  tokenId: "0x0d01dc56dcaaca66ad901c959b4011ec",
} as const;

/** The tokens and their pairs. Balances are in each user's profile. */
export class Spot {
  readonly accounts: Accounts;
  /** By index. Indexes may have gaps. */
  readonly tokens = new Map<number, Token>();
  readonly pairs = new Map<number, SpotMarket>();
  readonly usdc: Token;
  readonly hype: Token;
  nextTokenIndex = 0;
  nextPairIndex = 0;

  readonly tokenAuction = deployAuction();
  readonly pairAuction = deployAuction();
  readonly strategies = new Map<SpotMarket, Strategy>();
  /** The markets whose orders have changed since marks were last taken. */
  readonly stirred = new Set<SpotMarket>();

  readonly #byLabel = new Map<string, Token>();
  readonly #pairsByName = new Map<string, SpotMarket>();

  constructor(accounts: Accounts, tokens: readonly TokenTerms[]) {
    this.accounts = accounts;
    for (const terms of tokens) this.addToken(terms);
    this.usdc = this.#essential(USDC);
    this.hype = this.#essential(HYPE);
    this.usdc.isQuote = true;
  }

  addToken(terms: TokenTerms): Token {
    const token = new Token(terms);
    this.tokens.set(token.index, token);
    this.nextTokenIndex = Math.max(this.nextTokenIndex, token.index + 1);
    this.#byLabel.set(`${token.name}:${terms.tokenId}`, token);
    if (!this.#byLabel.has(token.name)) this.#byLabel.set(token.name, token);
    return token;
  }

  /** A pair whose decimals do not fit together is listed, but cannot be traded. */
  addPair({ index, name, ...terms }: PairTerms): SpotMarket {
    const { base, quote } = terms;
    const pair = new SpotMarket(this, { asset: FIRST_SPOT_ASSET + index, coin: name, ...terms });
    const hasLots = base.terms.szDecimals <= Math.min(base.weiDecimals, QUOTE_DECIMALS);
    pair.isHalted = !hasLots || base === quote || quote.weiDecimals !== QUOTE_DECIMALS;
    this.pairs.set(index, pair);
    this.#pairsByName.set(name, pair);
    this.nextPairIndex = Math.max(this.nextPairIndex, index + 1);
    if (quote === this.usdc && !pair.isHalted) base.usdcPair ??= pair;
    retariffPair(pair);
    return pair;
  }

  listTokens(): Token[] {
    return [...this.tokens.values()];
  }

  /** By `NAME:0x…`. Names are not unique, and one alone means the first token to have had it. */
  tokenCalled(label: string): Token | undefined {
    return this.#byLabel.get(label.replace(/:0x.*$/i, (id) => id.toLowerCase()));
  }

  pairNamed(coin: string): SpotMarket | undefined {
    return this.#pairsByName.get(coin);
  }

  pairOf(base: Token, quote: Token): SpotMarket | undefined {
    return [...this.pairs.values()].find((pair) => pair.base === base && pair.quote === quote);
  }

  /** At the mark. A quote token that has no price counts as a dollar, and any other as nothing. */
  usdcValue(token: Token, wei: Wei): Wei {
    const markPx = token.usdcPair?.markPx;
    if (markPx) return (wei * BigInt(markPx)) / token.lotWei;
    return token.isQuote ? wei : 0n;
  }

  /** The exchange cannot work without these two, so a genesis that lacks one is given it. */
  #essential(terms: typeof USDC | typeof HYPE): Token {
    const listed = this.listTokens().find(
      ({ name, weiDecimals }) => name === terms.name && weiDecimals === QUOTE_DECIMALS,
    );
    if (listed) return listed;
    const rest = { weiDecimals: QUOTE_DECIMALS, isCanonical: false, fullName: null };
    return this.addToken({ ...terms, ...rest, index: this.nextTokenIndex });
  }
}

export function retariffPair(pair: SpotMarket): void {
  const { base, quote } = pair;
  const isAligned = quote.alignment?.version === 1;
  pair.tariff = tariffOf({ isSpot: true, isStablePair: base.isQuote && quote.isQuote, isAligned });
}
