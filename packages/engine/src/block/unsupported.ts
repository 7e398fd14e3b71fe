import type { Action, ActionOf } from "@hl-replica/protocol";

const FIRST_SPOT_ASSET = 10_000;
const FIRST_HIP3_ASSET = 100_000;
const FIRST_OUTCOME_ASSET = 100_000_000;

/** Names what a well-formed action needs that the engine lacks, or gives null. */
export function missingFeature(action: Action): string | null {
  switch (action.type) {
    case "order":
      return missingOrderFeature(action);
    case "cancel":
      return missingMarket(action.cancels.map((cancel) => cancel.a));
    case "cancelByCloid":
      return missingMarket(action.cancels.map((cancel) => cancel.asset));
    case "updateLeverage":
      return action.isCross ? missingMarket([action.asset]) : "isolated margin";
    default:
      return null;
  }
}

function missingOrderFeature({ orders, grouping, builder }: ActionOf<"order">): string | null {
  if (typeof grouping === "object") return "priority grouping";
  if (grouping !== "na" || orders.some((order) => "trigger" in order.t)) return "trigger orders";
  if (builder) return "builder fees";
  return missingMarket(orders.map((order) => order.a));
}

function missingMarket(assets: readonly number[]): string | null {
  const asset = assets.find((id) => id >= FIRST_SPOT_ASSET);
  if (asset === undefined) return null;
  if (asset >= FIRST_OUTCOME_ASSET) return "outcome markets";
  return asset >= FIRST_HIP3_ASSET ? "HIP-3 markets" : "spot markets";
}
