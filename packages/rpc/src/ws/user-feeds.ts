import { views } from "@hl-replica/engine";
import { type Address, field } from "@hl-replica/protocol";
import { type Entries, entriesOf, type ListKind } from "@hl-replica/storage";
import { z } from "zod";
import { aggregateByTime } from "../info/aggregate-fills.ts";
import { latestFills, MAX_RECORDS } from "../info/history-requests.ts";
import { type Channel, declare, declareMirrored, type Feed, ifAny, message } from "./declare.ts";
import { fundingView, notifications, userEvents } from "./user-events.ts";

const user = field.address;

type UserList = Exclude<ListKind, "trades" | "rates">;

/** The feeds of what happens to one user. */
export const USER_FEEDS: Record<string, Feed> = {
  orderUpdates: declareMirrored("Each new status of a user's orders", { user }, (terms) => ({
    onNews: ({ activity }) =>
      ifAny(activity.statuses.get(terms.user), (records) => {
        const updates = records.map((record) => ({
          ...record,
          order: views.basicOrder(record.order),
        }));
        return message("orderUpdates", updates);
      }),
  })),

  userFills: declareMirrored(
    "A user's latest 2,000 fills, then each new one",
    { user, aggregateByTime: z.boolean().nullish().transform(Boolean) },
    (terms) => ({
      ...listChannel("userFills", "fills", terms.user, (fills) => ({
        fills: terms.aggregateByTime ? aggregateByTime(fills) : fills,
      })),
      async first({ history }) {
        const fills = (await latestFills(history, terms)).reverse();
        return [message("userFills", { isSnapshot: true, user: terms.user, fills })];
      },
    }),
  ),

  userTwapSliceFills: declareMirrored("The same for TWAP fills", { user }, (terms) =>
    listChannel("userTwapSliceFills", "twapFills", terms.user, (twapSliceFills) => ({
      twapSliceFills,
    })),
  ),

  userHistoricalOrders: declareMirrored("The same for order statuses", { user }, (terms) =>
    listChannel("userHistoricalOrders", "statuses", terms.user, (orderHistory) => ({
      orderHistory,
    })),
  ),

  userTwapHistory: declare("The same for TWAP statuses", { user }, (terms) =>
    listChannel("userTwapHistory", "twaps", terms.user, (history) => ({ history })),
  ),

  userFundings: declare("The same for funding payments", { user }, (terms) =>
    listChannel("userFundings", "funding", terms.user, (paid) => ({
      fundings: paid.map(fundingView),
    })),
  ),

  userNonFundingLedgerUpdates: declare("The same for the rest of the ledger", { user }, (terms) =>
    listChannel("userNonFundingLedgerUpdates", "ledger", terms.user, (entries) => ({
      nonFundingLedgerUpdates: entries,
    })),
  ),

  userEvents: declare(
    "Fills, funding, takeovers, TWAPs and cancels that the user did not ask for, on the channel `user`",
    { user },
    (terms) => ({
      onNews: (news) => userEvents(news, terms.user).map((event) => message("user", event)),
    }),
  ),

  notification: declare(
    "A line of text when a resting order fills, a TWAP ends or a position is liquidated",
    { user },
    (terms) => ({
      onNews: (news) =>
        notifications(news, terms.user).map((notification) =>
          message("notification", { notification }),
        ),
    }),
  ),
};

/** The list's end, oldest first, and from there on each block's entries: none twice, none missed. */
function listChannel<Kind extends UserList>(
  channel: string,
  kind: Kind,
  owner: Address,
  show: (entries: Entries[Kind][]) => object,
): Channel {
  return {
    async first({ history }) {
      const entries = (await history.latest(kind, owner, MAX_RECORDS)).reverse();
      return [message(channel, { isSnapshot: true, user: owner, ...show(entries) })];
    },
    onNews({ activity }) {
      return ifAny(entriesOf(activity, kind, owner), (entries) =>
        message(channel, { user: owner, ...show(entries) }),
      );
    },
  };
}
