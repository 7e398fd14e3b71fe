// The file also keeps values that follow from others. They show whether it has been read rightly.

import type { Address } from "@hl-replica/protocol";
import { Flags } from "../layout/row-set.ts";
import { heldMargin } from "../perps/margin/held-margin.ts";
import type { Perps } from "../perps/perps.ts";
import { ACCOUNT } from "../perps/rows.ts";
import { restIdleUsers } from "../sleep.ts";
import type { StatedHolds } from "./accounts.ts";
import { eachUser, type Job } from "./layout.ts";
import type { Ledger } from "./ledger.ts";
import { perpOf } from "./markets.ts";
import type { Fields, Part } from "./part.ts";

/** Of each balance that has a hold in the file or from its orders. */
export function checkHolds({ state, ledger }: Job, stated: StatedHolds): void {
  const { accounts } = state;
  for (const user of accounts.profiles.keys()) {
    const own = stated.get(user);
    // Whoever has an order is awake.
    if (!own && !accounts.profiles.ifAwake(accounts.addresses.idOf(user))?.holdings) continue;
    const profile = accounts.profile(user);
    const held = profile.balances().filter(({ hold }) => hold > 0n);
    for (const token of new Set([...(own?.keys() ?? []), ...held.map((one) => one.token)])) {
      const subject = `the ${token.name} of ${profile.user}`;
      ledger.check("spotHolds", subject, own?.get(token) ?? 0n, profile.peekBalance(token).hold);
    }
  }
}

export function checkPerps({ file, state, ledger }: Job): void {
  for (const dex of state.dexes.all) {
    const users = file.dexes[dex.index]?.users;
    if (!users) continue;
    ledger.attempt("usersWithPositions", () =>
      checkHolders(ledger, dex, users("users_with_positions")),
    );
    ledger.attempt("heldMargin", () => {
      const tracked = users("open_order_tracker").fields()("user_to_data");
      eachUser(ledger, "heldMargin", tracked, (user, data) => checkHeld(ledger, dex, user, data));
    });
  }
}

function checkHolders(ledger: Ledger, dex: Perps, listed: Part): void {
  for (const part of listed.items()) {
    restIdleUsers(dex.users.exchange);
    const user = part.address();
    const hasPosition = dex
      .peek(user)
      .listPositions()
      .some(({ lots }) => lots !== 0);
    ledger.check("usersWithPositions", `${user} in dex ${dex.index}`, true, hasPosition);
  }
}

/** The node holds margin at the mark that it last used for that user, so that mark is taken. */
function checkHeld(ledger: Ledger, dex: Perps, user: Address, data: Fields): void {
  let held = 0;
  for (const [asset, part] of data("a").entries()) {
    const market = perpOf(dex, asset);
    const filed = part.fields();
    const position = market.findParticipant(user);
    const { bidNtl = 0, askNtl = 0, bidLots = 0, askLots = 0 } = position?.orders ?? {};
    const stated = [...filed("n").items(), ...filed("s").items()].map((sum) => sum.wei());
    const ours = [bidNtl, askNtl, bidLots, askLots];
    ledger.check("restingTotals", `${user} in ${market.coin}`, stated.join(), ours.join());
    if (!position?.orders) continue;
    held += heldMargin(position.orders, position.lots, filed("p").uint(), position.leverage);
  }
  ledger.check("heldMargin", `${user} in dex ${dex.index}`, data("e").int(), held);
}

/** After `seed.finish`. The node has just had its chance to liquidate, so few accounts should fail. */
export function checkHealth({ state, ledger }: Job): void {
  const { addresses, perpRows } = state.accounts;
  const seen = new Flags();
  for (const { index, markets, changed } of state.dexes.all) {
    for (const { holders } of markets) {
      for (const position of holders.rows()) {
        const account = perpRows.positions.int(position, ACCOUNT);
        if (seen.has(account)) continue;
        seen.set(account, true);
        const subject = `${addresses.addressOf(perpRows.userOf(position))} in dex ${index}`;
        ledger.check(
          "healthyAccounts",
          subject,
          "healthy",
          changed.has(account) ? "liquidatable" : "healthy",
        );
      }
    }
  }
}
