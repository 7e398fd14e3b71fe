import type { ActionOf, ActionResponse, ActionType, Address } from "@hl-replica/protocol";
import { approveAgent } from "../accounts/approve-agent.ts";
import { cancelByCloid, cancelByOid } from "../perps/cancel-orders.ts";
import { placeOrders } from "../perps/place-orders.ts";
import { setGlobal } from "../perps/prices.ts";
import { fund, sendUsd } from "../perps/transfers.ts";
import { updateLeverage } from "../perps/update-leverage.ts";
import { OK } from "../wording.ts";
import type { BlockContext } from "./context.ts";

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
  noop: () => OK,
  updateLeverage,
  usdSend: sendUsd,
  approveAgent,
  SetGlobalAction: setGlobal,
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
