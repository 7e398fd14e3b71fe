import type { ActionOf, ActionResponse, Address } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { requireVolume } from "../fees/volume.ts";
import { LIQUIDATION_RATIO, marginRatio } from "../lending/health.ts";
import { keepBackingOnCall, recallSupply } from "../lending/portfolio.ts";
import type { ExchangeState } from "../state.ts";
import { OK, reject } from "../wording.ts";
import type { Mode, Profile } from "./profile.ts";
import { isSelfOrSubAccount } from "./sub-accounts.ts";

const PORTFOLIO_FROM_USD = 5_000_000;

const MODES = {
  i: "disabled",
  u: "unifiedAccount",
  p: "portfolioMargin",
  disabled: "disabled",
  unifiedAccount: "unifiedAccount",
  portfolioMargin: "portfolioMargin",
} as const;

export function userSetAbstraction(
  ctx: BlockContext,
  signer: Address,
  { user, abstraction }: ActionOf<"userSetAbstraction">,
): ActionResponse {
  return setModeOf(ctx, signer, user, MODES[abstraction]);
}

export function userDexAbstraction(
  ctx: BlockContext,
  signer: Address,
  { user, enabled }: ActionOf<"userDexAbstraction">,
): ActionResponse {
  if (ctx.state.accounts.peek(user).isUnified) return reject("unifiedActive");
  return setModeOf(ctx, signer, user, enabled ? "dexAbstraction" : "disabled");
}

export function userPortfolioMargin(
  ctx: BlockContext,
  signer: Address,
  { user, enabled }: ActionOf<"userPortfolioMargin">,
): ActionResponse {
  const { mode } = ctx.state.accounts.peek(user);
  if (!enabled && mode !== "portfolioMargin") return reject("modeTransition");
  return setModeOf(ctx, signer, user, enabled ? "portfolioMargin" : "unifiedAccount");
}

export function agentSetAbstraction(
  ctx: BlockContext,
  user: Address,
  { abstraction }: ActionOf<"agentSetAbstraction">,
): ActionResponse {
  return setFirstMode(ctx, user, MODES[abstraction]);
}

export function agentEnableDexAbstraction(ctx: BlockContext, user: Address): ActionResponse {
  return setFirstMode(ctx, user, "dexAbstraction");
}

/** An agent can make the first choice, but not overrule the user's. */
function setFirstMode(ctx: BlockContext, user: Address, mode: Mode): ActionResponse {
  const isFirst = ctx.state.accounts.profile(user).mode === "default";
  return isFirst ? setMode(ctx, user, mode) : reject("modeTransition");
}

function setModeOf(ctx: BlockContext, signer: Address, user: Address, mode: Mode): ActionResponse {
  if (!isSelfOrSubAccount(ctx.state, signer, user)) return reject("notOwnSubAccount", user);
  return setMode(ctx, user, mode);
}

function setMode({ state }: BlockContext, user: Address, mode: Mode): ActionResponse {
  const profile = state.accounts.profile(user);
  if (mode === profile.mode) return OK;
  if (mode === "dexAbstraction" && !state.governance.settings.isDexAbstractionEnabled) {
    return reject("modeTransition");
  }
  // A debt that spot balances secure would lose its collateral, and a dex that is short its backing.
  const isShort = profile.perpAccounts.some((a) => a.crossValue < a.totals.initial);
  const keepsDebt = !profile.backer && (mode === "disabled" || mode === "portfolioMargin");
  if (state.lending.borrowers.has(profile) && !keepsDebt) return reject("modeTransition");
  if (profile.backer && isShort) return reject("modeTransition");
  if (mode === "portfolioMargin") {
    const master = (profile.master ?? profile).user;
    const refusal = requireVolume(state, master, PORTFOLIO_FROM_USD, "enable portfolio margin");
    if (refusal) return refusal;
    if (ratioAsPortfolio(state, profile) > LIQUIDATION_RATIO) return reject("portfolioUnhealthy");
  }

  if (profile.mode === "portfolioMargin") recallSupply(state, profile);
  profile.adoptMode(mode);
  profile.backer?.touch();
  keepBackingOnCall(state, profile);
  return OK;
}

function ratioAsPortfolio(state: ExchangeState, profile: Profile): number {
  const { mode } = profile;
  profile.mode = "portfolioMargin";
  const ratio = marginRatio(state, profile);
  profile.mode = mode;
  return ratio;
}
