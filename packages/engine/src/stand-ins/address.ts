import { type Address, derivedId } from "@hl-replica/protocol";
import type { TradedMarket } from "../orders/traded-market.ts";

const KNOWN = new WeakMap<TradedMarket, Address>();

/** The keyless user who stands in for all the traders of a market whom a genesis does not name. */
export function standInOf(market: TradedMarket): Address {
  const address = KNOWN.get(market) ?? derivedId(`stand-in ${market.coin}`, 20);
  KNOWN.set(market, address);
  return address;
}
