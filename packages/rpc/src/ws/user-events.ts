import { type Address, type Fill, pairLegs } from "@hl-replica/protocol";
import type { Entries, News } from "@hl-replica/storage";

export function fundingView({ time, delta }: Entries["funding"]): object {
  const { coin, usdc, szi, fundingRate, nSamples } = delta;
  return { time, coin, usdc, szi, fundingRate, nSamples };
}

/** Each becomes one message on the channel `user`. */
export function userEvents(news: News, user: Address): object[] {
  const { fills, funding, statuses, twaps, twapFills } = news.activity;
  const nonUserCancel = statuses
    .get(user)
    ?.filter(({ status }) => /.Cancel(?:ed)?$/.test(status))
    .map(({ order: { coin, oid } }) => ({ coin, oid }));
  const lists = {
    fills: fills.get(user),
    nonUserCancel,
    twapHistory: twaps.get(user),
    twapSliceFills: twapFills.get(user),
  };
  return [
    ...Object.entries(lists).flatMap(([name, list]) => (list?.length ? [{ [name]: list }] : [])),
    ...(funding.get(user) ?? []).map((payment) => ({ funding: fundingView(payment) })),
    ...takeovers(news, user).map((liquidation) => ({ liquidation })),
  ];
}

/** A takeover's ledger entry lists its positions, and each of those is one pair of fills. */
function takeovers({ activity, events }: News, user: Address): object[] {
  const deltas = (activity.ledger.get(user) ?? []).flatMap(({ delta }) =>
    delta.type === "liquidation" ? delta : [],
  );
  if (deltas.length === 0) return [];
  const taken = pairLegs(events.fills ?? [])
    .pairs.filter(
      ([[, { dir, liquidation }]]) =>
        dir.startsWith("Liquidated") && liquidation?.liquidatedUser === user,
    )
    .flatMap((legs) => legs.filter(([owner]) => owner !== user));
  return deltas.map(({ liquidatedNtlPos, accountValue, liquidatedPositions }) => {
    const [liquidator, fill] = taken.splice(0, liquidatedPositions.length)[0] ?? [];
    return {
      lid: fill?.oid,
      liquidator,
      liquidated_user: user,
      liquidated_ntl_pos: liquidatedNtlPos,
      liquidated_account_value: accountValue,
    };
  });
}

/** Mainnet's texts are its frontend's, and no record of them is public. These are our own. */
export function notifications({ activity }: News, user: Address): string[] {
  const trade = ({ side, sz, coin, px }: Fill): string =>
    `${side === "B" ? "Bought" : "Sold"} ${sz} ${coin} at ${px}`;
  const ofFills = (activity.fills.get(user) ?? []).flatMap((fill) => {
    if (fill.liquidation?.liquidatedUser === user) return `Liquidation: ${trade(fill)}`;
    return fill.crossed ? [] : trade(fill);
  });
  const ofTwaps = (activity.twaps.get(user) ?? []).flatMap(({ state, status: { status } }) => {
    if (status === "activated" || status === "waitingForTrigger") return [];
    return `TWAP ended (${status}): ${state.executedSz} of ${state.sz} ${state.coin}`;
  });
  return [...ofFills, ...ofTwaps];
}
