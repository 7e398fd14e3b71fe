import type { Address, Millis, Wei } from "@hl-replica/protocol";
import type { Accounts } from "../accounts/accounts.ts";
import { knownToken } from "../snapshot/references.ts";
import { known, type OpeningSection, type Section } from "../snapshot/section.ts";
import type { ExchangeState } from "../state.ts";
import type { TokenLaunch } from "./deploy-token.ts";
import { Spot } from "./spot.ts";
import type { EvmContract, Token, TokenTerms } from "./token.ts";

export interface TokenRecord extends Omit<TokenTerms, "index"> {
  readonly token: number;
  readonly supply: Wei;
  readonly feeShare: number;
  readonly isQuote: boolean;
  readonly evmContract: EvmContract | null;
  readonly requestedContract: EvmContract | null;
  readonly alignment: {
    readonly version: 1 | 2;
    readonly since: Millis;
    readonly accrued: readonly { readonly day: number; readonly wei: Wei }[];
    readonly overdue: Wei;
  } | null;
}

export const tokens: OpeningSection<TokenRecord> = {
  *save({ spot }) {
    for (const token of spot.tokens.values()) yield tokenRecord(token);
  },
};

function tokenRecord(token: Token): TokenRecord {
  const { name, szDecimals, weiDecimals, tokenId, isCanonical, fullName } = token.terms;
  const { supply, feeShare, isQuote, evmContract, requestedContract, alignment } = token;
  return {
    token: token.index,
    name,
    szDecimals,
    weiDecimals,
    tokenId,
    isCanonical,
    fullName,
    supply,
    feeShare,
    isQuote,
    evmContract,
    requestedContract,
    alignment: alignment && {
      version: alignment.version,
      since: alignment.since,
      accrued: [...alignment.accrued].map(([day, wei]) => ({ day, wei })),
      overdue: alignment.overdue,
    },
  };
}

export function restoreSpot(accounts: Accounts, records: readonly TokenRecord[]): Spot {
  const spot = new Spot(accounts, records.map(termsOf));
  for (const { alignment, ...record } of records) {
    const token = known(spot.tokens.get(record.token), "token", record.token);
    token.supply = record.supply;
    token.feeShare = record.feeShare;
    token.isQuote = record.isQuote;
    token.evmContract = record.evmContract;
    token.requestedContract = record.requestedContract;
    token.alignment = alignment && {
      ...alignment,
      accrued: new Map(alignment.accrued.map(({ day, wei }) => [day, wei])),
    };
  }
  return spot;
}

function termsOf(record: TokenRecord): TokenTerms {
  const { token: index, name, szDecimals, weiDecimals, tokenId, isCanonical, fullName } = record;
  return { name, szDecimals, weiDecimals, index, tokenId, isCanonical, fullName };
}

interface LaunchRecord extends Omit<TokenLaunch, "users" | "anchors" | "blacklist"> {
  readonly token: number;
  readonly anchors: readonly { readonly token: number; readonly wei: Wei }[];
}

export const launches: Section<LaunchRecord> = {
  *save({ spot }) {
    for (const { index: token, launch } of spot.tokens.values()) {
      if (!launch) continue;
      const { users: _users, blacklist: _blacklist, anchors: byToken, ...terms } = launch;
      const anchors = [...byToken].map(([{ index }, wei]) => ({ token: index, wei }));
      yield { token, ...terms, anchors };
    }
  },
  load(state, { token, anchors, ...terms }) {
    knownToken(state, token).launch = {
      ...terms,
      users: new Map(),
      anchors: new Map(anchors.map((anchor) => [knownToken(state, anchor.token), anchor.wei])),
      blacklist: new Set(),
    };
  },
};

interface ListedUser {
  readonly token: number;
  readonly user: Address;
}

export const genesisBalances: Section<ListedUser & { readonly wei: Wei }> = {
  *save({ spot }) {
    for (const { index: token, launch } of spot.tokens.values()) {
      for (const [user, wei] of launch?.users ?? []) yield { token, user, wei };
    }
  },
  load(state, { token, user, wei }) {
    launchOf(state, token).users.set(user, wei);
  },
};

export const genesisBlacklists: Section<ListedUser> = {
  *save({ spot }) {
    for (const { index: token, launch } of spot.tokens.values()) {
      for (const user of launch?.blacklist ?? []) yield { token, user };
    }
  },
  load(state, { token, user }) {
    launchOf(state, token).blacklist.add(user);
  },
};

function launchOf(state: ExchangeState, token: number): TokenLaunch {
  return known(knownToken(state, token).launch, "the launch of token", token);
}
