import type { ExchangeState } from "@hl-replica/engine";
import { ownToken } from "./products.ts";
import { type Venue, venuesOf } from "./venues.ts";

/** What the bots trade in, as rows of a heading and a text. */
export type Listing = readonly (readonly [heading: string, text: string])[];

export function listingOf(state: ExchangeState): Listing {
  const venues = venuesOf(state);
  const list = (heading: string): string =>
    venues
      .filter((venue) => headingOf(venue) === heading)
      .map(describe)
      .join(" ");
  const token = ownToken(state);
  const contract = token?.evmContract;
  const rows: [string, string][] = [
    ...["Perps", "HIP-3", "Spot", "Outcome"].map((heading): [string, string] => {
      return [heading, list(heading)];
    }),
    ["ERC-20", contract ? `${contract.address}, linked to ${token.name}` : ""],
    ["Vault", state.vaults.protocol?.address ?? ""],
  ];
  return rows.filter(([, text]) => text !== "");
}

function headingOf({ market }: Venue): string {
  if (market.kind === "perp") return market.dex.deployment ? "HIP-3" : "Perps";
  return market.outcome ? "Outcome" : "Spot";
}

function describe({ market }: Venue): string {
  if (market.kind === "perp") return market.coin;
  if (market.outcome) return `${market.coin} (Yes to "${market.outcome.name}")`;
  const pair = `${market.base.name}/${market.quote.name}`;
  return pair === market.coin ? pair : `${pair} (${market.coin})`;
}
