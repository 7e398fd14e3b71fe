import type { ActionOf, ActionResponse, ActionType, Address } from "@hl-replica/protocol";
import { approveAgent } from "../accounts/approve-agent.ts";
import { approveBuilderFee } from "../fees/builders.ts";
import { registerReferrer, setReferrer } from "../fees/referrals.ts";
import { delist } from "../perps/delisting.ts";
import { liquidate } from "../perps/liquidation/sweep.ts";
import { topUpIsolatedOnlyMargin, updateIsolatedMargin } from "../perps/margin/isolated.ts";
import { updateLeverage } from "../perps/margin/update-leverage.ts";
import { cancelByCloid, cancelByOid } from "../perps/orders/cancel-orders.ts";
import { batchModify, modify } from "../perps/orders/modify.ts";
import { placeOrders } from "../perps/orders/place-orders.ts";
import { scheduleCancel } from "../perps/orders/schedule-cancel.ts";
import { placeTrailingStop } from "../perps/orders/trailing-stop.ts";
import { cancelTwap, placeTwap } from "../perps/orders/twap.ts";
import { setGlobal } from "../perps/prices/set-global.ts";
import { voteOnPrices } from "../perps/prices/votes.ts";
import { fund, sendUsd } from "../perps/transfers.ts";
import { OK } from "../wording.ts";
import type { BlockContext } from "./context.ts";
import { advanceTime } from "./schedule.ts";

type Handlers = {
  readonly [Type in ActionType]: (
    ctx: BlockContext,
    user: Address,
    action: ActionOf<Type>,
  ) => ActionResponse;
};

const HANDLERS: Handlers = {
  order: placeOrders,
  cancel: cancelByOid,
  cancelByCloid,
  modify,
  batchModify,
  trailingStop: placeTrailingStop,
  twapOrder: placeTwap,
  twapCancel: cancelTwap,
  scheduleCancel,
  noop: () => OK,
  updateLeverage,
  updateIsolatedMargin,
  topUpIsolatedOnlyMargin,
  liquidate,
  registerReferrer,
  setReferrer,
  approveBuilderFee,
  usdSend: sendUsd,
  approveAgent,
  SetGlobalAction: setGlobal,
  validatorL1UpdateReferenceOracle: voteOnPrices,
  DevnetDelistAction: delist,
  DevnetAdvanceTimeAction: advanceTime,
  DevnetFundAction: fund,
};

export function handle<Type extends ActionType>(
  ctx: BlockContext,
  user: Address,
  action: ActionOf<Type> & { type: Type },
): ActionResponse {
  const handler: Handlers[Type] = HANDLERS[action.type];
  return handler(ctx, user, action);
}
