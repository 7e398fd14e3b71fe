import { type ActionOf, type ActionResponse, type Address, DAY } from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import { rebalance } from "../accounts/shared-collateral.ts";
import { clearAllLedBy } from "../accounts/standing.ts";
import type { BlockContext } from "../block/context.ts";
import { DexPocket, type Pocket, spotPocket } from "../transfers/pockets.ts";
import { OK, reject } from "../wording.ts";

const FORFEIT_AFTER = 365 * DAY;

/** The trading user asks, and the staking user confirms. Until then the request can be replaced. */
export function linkStakingUser(
  { state: { staking, accounts } }: BlockContext,
  sender: Address,
  { user: other, isFinalize }: ActionOf<"linkStakingUser">,
): ActionResponse {
  const { links } = staking;
  const isLinked = (user: Address): boolean =>
    (links.get(user)?.type ?? "requested") !== "requested";
  if (sender === other) return reject("selfLink");
  if (!accounts.users.has(other)) return reject("unknownUser", other);
  if (isLinked(sender) || isLinked(other)) return reject("alreadyStakingLinked");
  if (!isFinalize) {
    links.set(sender, { type: "requested", stakingUser: other });
    return OK;
  }
  const request = links.get(other);
  if (request?.type !== "requested" || request.stakingUser !== sender)
    return reject("noLinkRequest");
  links.set(other, { type: "tradingUser", stakingUser: sender });
  links.set(sender, { type: "stakingUser", tradingUser: other });
  return OK;
}

export function disableTradingUser(
  ctx: BlockContext,
  sender: Address,
  { tradingUser }: ActionOf<"stakingLinkDisableTradingUser">,
): ActionResponse {
  const { staking, accounts } = ctx.state;
  const link = staking.links.get(sender);
  if (link?.type !== "stakingUser" || link.tradingUser !== tradingUser)
    return reject("notStakingUser");
  const profile = accounts.profile(tradingUser);
  if (profile.isDisabled) return reject("noChange");

  profile.isDisabled = true;
  clearAllLedBy(ctx, profile);
  staking.forfeits.add(ctx.now + FORFEIT_AFTER, tradingUser);
  return OK;
}

/** Passes on all that could be transferred: spot balances, and what is withdrawable in each dex. */
export function forfeitDisabledUsers(ctx: BlockContext): void {
  const { staking, accounts } = ctx.state;
  for (const user of staking.forfeits.takeUpTo(ctx.now)) {
    const link = staking.links.get(user);
    const profile = accounts.profile(user);
    if (link?.type !== "tradingUser") continue;
    for (const own of [profile, ...profile.subAccounts]) forfeit(ctx, own, link.stakingUser);
  }
}

function forfeit(ctx: BlockContext, profile: Profile, destination: Address): void {
  const { state, events } = ctx;
  const { user } = profile;
  rebalance(ctx, profile);
  const pockets: Pocket[] = [
    ...profile.perpAccounts.map(({ dex }) => new DexPocket(dex, user)),
    ...profile.balances().map(({ token }) => spotPocket(state, user, token)),
  ];
  for (const pocket of pockets) {
    const { token, available: wei } = pocket;
    if (wei === 0n) continue;
    pocket.take(wei);
    spotPocket(state, destination, token).give(wei);
    events.ledgerUpdate([user, destination], {
      type: "spotTransfer",
      token: token.name,
      amount: token.format(wei),
      usdcValue: state.spot.usdc.format(state.spot.usdcValue(token, wei)),
      user,
      destination,
      fee: "0.0",
      nativeTokenFee: "0.0",
      nonce: null,
      feeToken: "",
    });
  }
}
