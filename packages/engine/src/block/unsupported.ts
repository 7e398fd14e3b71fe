import type { Action } from "@hl-replica/protocol";

const FIRST_SPOT_ASSET = 10_000;
const FIRST_HIP3_ASSET = 100_000;
const FIRST_OUTCOME_ASSET = 100_000_000;

/** Names what a well-formed action needs that the engine lacks, or gives null. */
export function missingFeature(action: Action): string | null {
  const asset = assetsOf(action).find((id) => id >= FIRST_SPOT_ASSET);
  if (asset === undefined) return null;
  if (asset >= FIRST_OUTCOME_ASSET) return "outcome markets";
  return asset >= FIRST_HIP3_ASSET ? "HIP-3 markets" : "spot markets";
}

function assetsOf(action: Action): number[] {
  switch (action.type) {
    case "order":
      return action.orders.map((order) => order.a);
    case "cancel":
      return action.cancels.map((cancel) => cancel.a);
    case "cancelByCloid":
      return action.cancels.map((cancel) => cancel.asset);
    case "modify":
      return [action.order.a];
    case "batchModify":
      return action.modifies.map(({ order }) => order.a);
    case "twapOrder":
      return [action.twap.a];
    case "twapCancel":
      return [action.a];
    default:
      return "asset" in action && action.asset !== undefined ? [action.asset] : [];
  }
}
