// What each of the 22 kinds of `voteGlobal` does once it has its quorum.
import {
  type ActionResponse,
  type GlobalChange,
  MICROS_PER_USD,
  parseUnits,
} from "@hl-replica/protocol";
import { clearAllLedBy } from "../accounts/standing.ts";
import type { BlockContext } from "../block/context.ts";
import { byVariant, type Handler } from "../block/variants.ts";
import { FACTOR_DECIMALS, WHOLE } from "../fees/tariff.ts";
import { MAX_FUNDING_MULTIPLIER } from "../hip3/settings.ts";
import { perpNamed } from "../markets.ts";
import { clearMarket, clearUser } from "../orders/close-out.ts";
import type { Market } from "../perps/market.ts";
import { OK, reject } from "../wording.ts";
import type { Settings } from "./governance.ts";

const MAX_OUTCOME_FEE_SCALE = 10;
const MAX_BAND_PERCENT = 95;
const MAX_WITHDRAW_FEE = 1000 * MICROS_PER_USD;

function setting<Key extends keyof Settings>(key: Key): Handler<Settings[Key]> {
  return ({ state }, _validator, value) => {
    state.governance.settings[key] = value;
    return OK;
  };
}

function forPerp<Body extends { coin: string }>(
  change: (market: Market, body: Body, ctx: BlockContext) => ActionResponse,
): Handler<Body> {
  return (ctx, _validator, body) => {
    const market = perpNamed(ctx.state, body.coin);
    return market && !market.isDelisted
      ? change(market, body, ctx)
      : reject("unknownCoin", body.coin);
  };
}

function toggle<Item>(items: Set<Item>, item: Item, isMember: boolean): ActionResponse {
  if (isMember) items.add(item);
  else items.delete(item);
  return OK;
}

export const enactGlobalChange = byVariant<GlobalChange>({
  modifyBroadcaster: ({ state }, _validator, { broadcaster, allowed }) =>
    toggle(state.governance.broadcasters, broadcaster, allowed),

  disableNodeIp: ({ state }, _validator, { ip, disabled }) =>
    toggle(state.governance.disabledIps, ip, disabled),

  setCoreWriterActionEnabled: ({ state }, _validator, { id, enabled }) =>
    toggle(state.governance.disabledCoreWriterActions, id, !enabled),

  /** Unlike a delisting, it leaves the positions open. */
  haltPerpTrading: forPerp((market, { isHalted }, ctx) => {
    market.isHaltedByVote = isHalted;
    market.isHalted = isHalted;
    if (isHalted) clearMarket(ctx, market, "internalCancel");
    return OK;
  }),

  setFundingMultiplier: forPerp((market, { multiplier }) => {
    if (Number(multiplier) > MAX_FUNDING_MULTIPLIER) {
      return reject("outOfRange", "A multiplier", 0, MAX_FUNDING_MULTIPLIER);
    }
    market.funding.multiplier = Number(multiplier);
    return OK;
  }),

  /** Open positions keep their mode. */
  setMarginMode: forPerp((market, { marginMode }) => {
    market.changeTerms({ marginMode });
    return OK;
  }),

  setPerpDexOpenInterestCap({ state }, _validator, { dex: name, usd }) {
    const dex = state.dexes.named(name);
    dex?.capOpenNotional(BigInt(usd));
    return dex ? OK : reject("unknownDex");
  },

  quarantineUser(ctx, _validator, { user, quarantined }) {
    const profile = ctx.state.accounts.profile(user);
    profile.isQuarantined = quarantined;
    if (quarantined) clearAllLedBy(ctx, profile);
    return OK;
  },

  cancelUserOrders(ctx, _validator, user) {
    clearUser(ctx, ctx.state.accounts.peek(user), "internalCancel");
    return OK;
  },

  setOutcomeFeeScale({ state }, _validator, text) {
    const scale = parseUnits(text, FACTOR_DECIMALS);
    if (typeof scale !== "number" || scale > MAX_OUTCOME_FEE_SCALE * WHOLE) {
      return reject("outOfRange", "The fee scale", 0, MAX_OUTCOME_FEE_SCALE);
    }
    state.outcomes.setFeeScale(scale);
    return OK;
  },

  setMaxOrderDistanceFromAnchor({ state }, _validator, text) {
    const percent = parseUnits(text, 2);
    if (typeof percent !== "number" || percent < 1 || percent > MAX_BAND_PERCENT) {
      return reject("outOfRange", "The distance", 0.01, MAX_BAND_PERCENT / 100);
    }
    state.governance.settings.priceBandPercent = percent;
    return OK;
  },

  setBridge2WithdrawFee({ state }, _validator, fee) {
    if (fee > MAX_WITHDRAW_FEE) return reject("outOfRange", "The fee", 0, MAX_WITHDRAW_FEE);
    state.governance.settings.withdrawFee = fee;
    return OK;
  },

  setScheduledFreezeHeight: setting("freezeHeight"),
  setPostOnlyUntilTime: setting("postOnlyUntilTime"),
  setPostOnlyUntilHeight: setting("postOnlyUntilHeight"),
  setPerformAutoDeleveraging: setting("isDeleveraging"),
  setSpotDisabled: setting("isSpotDisabled"),
  setEvmEnabled: setting("isEvmEnabled"),
  setL1TransfersEnabled: setting("areEvmTransfersEnabled"),
  setDexAbstractionEnabled: setting("isDexAbstractionEnabled"),
  setPerpsDisabledLaunch: setting("isPerpLaunchOff"),
  setHip3NoCross: setting("isHip3CrossOff"),
});
