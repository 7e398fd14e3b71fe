// From the ids in records back to what they stand for.
import type { Address } from "@hl-replica/protocol";
import { FIRST_OUTCOME_ASSET, marketAt, perpAt } from "../markets.ts";
import type { Participant } from "../orders/participant.ts";
import type { TradedMarket } from "../orders/traded-market.ts";
import type { Market } from "../perps/market.ts";
import type { Perps } from "../perps/perps.ts";
import { SpotMarket } from "../spot/market.ts";
import type { Token } from "../spot/token.ts";
import type { Validator } from "../staking/staking.ts";
import type { ExchangeState } from "../state.ts";
import { known } from "./section.ts";

/** The shares of an outcome's side have its asset id as their index. */
export function knownToken({ spot, outcomes }: ExchangeState, index: number): Token {
  const token = spot.tokens.get(index) ?? outcomes.side(index - FIRST_OUTCOME_ASSET)?.base;
  return known(token, "token", index);
}

export function knownDex({ dexes }: ExchangeState, name: string): Perps {
  return known(dexes.named(name), "dex", name);
}

export function knownMarket(state: ExchangeState, asset: number): TradedMarket {
  return known(marketAt(state, asset), "asset", asset);
}

export function knownPerp(state: ExchangeState, asset: number): Market {
  return known(perpAt(state, asset), "perp", asset);
}

export function knownSpotMarket(state: ExchangeState, asset: number): SpotMarket {
  const market = marketAt(state, asset);
  return known(market instanceof SpotMarket ? market : null, "spot asset", asset);
}

export function knownParticipant(state: ExchangeState, user: Address, asset: number): Participant {
  return known(knownMarket(state, asset).findParticipant(user), "a position or holding of", user);
}

export function knownValidator({ staking }: ExchangeState, address: Address): Validator {
  return known(staking.validators.get(address), "validator", address);
}
