import { views } from "@hl-replica/engine";
import { field } from "@hl-replica/protocol";
import { z } from "zod";
import { dexOf, marketOf } from "../info/declare.ts";
import { openOrdersOf } from "../info/order-requests.ts";
import { netDeposits } from "../info/portfolio.ts";
import { declare, declareMirrored, type Feed, viewChannel } from "./declare.ts";
import { dex } from "./market-feeds.ts";

const user = field.address;
const flag = z.boolean().nullish();

/** The feeds that show where one user stands. */
export const ACCOUNT_FEEDS: Record<string, Feed> = {
  openOrders: declareMirrored("As `frontendOpenOrders`", { user, dex }, (terms) =>
    viewChannel("openOrders", (readers) => ({
      dex: terms.dex,
      user: terms.user,
      orders: openOrdersOf(readers, terms),
    })),
  ),

  clearinghouseState: declare("As the request", { user, dex }, (terms) =>
    viewChannel("clearinghouseState", (readers) => ({
      dex: terms.dex,
      user: terms.user,
      clearinghouseState: views.clearinghouseState(
        readers.state,
        terms.user,
        dexOf(readers, terms),
      ),
    })),
  ),

  allDexsClearinghouseState: declare("The same for every dex", { user }, (terms) =>
    viewChannel("allDexsClearinghouseState", ({ state }) => ({
      user: terms.user,
      clearinghouseStates: state.dexes.all.map((each) => [
        each.name,
        views.clearinghouseState(state, terms.user, each),
      ]),
    })),
  ),

  spotState: declare(
    "As `spotClearinghouseState`. The two flags change nothing",
    { user, isPortfolioMargin: flag, ignorePortfolioMargin: flag },
    (terms) =>
      viewChannel("spotState", ({ state }) => ({
        user: terms.user,
        spotState: views.spotClearinghouseState(state, terms.user),
      })),
  ),

  activeAssetData: declare("As the request", { user, coin: z.string() }, (terms) =>
    viewChannel("activeAssetData", (readers) =>
      views.activeAssetData(terms.user, marketOf(readers, terms.coin)),
    ),
  ),

  twapStates: declare("A user's running TWAPs in a dex", { user, dex }, (terms) =>
    viewChannel("twapStates", (readers) => ({
      dex: terms.dex,
      user: terms.user,
      states: views.twapStates(readers.state, terms.user, dexOf(readers, terms)),
    })),
  ),

  webData3: declare("A user's agent, mode, net deposits and vaults", { user }, (terms) =>
    viewChannel("webData3", (readers) =>
      views.webData3(readers.state, terms.user, netDeposits(readers, terms.user)),
    ),
  ),

  webData2: declare("As the request", { user }, (terms) =>
    viewChannel("webData2", (readers) =>
      views.webData2(readers.state, terms.user, netDeposits(readers, terms.user)),
    ),
  ),
};
