// The read interface of the engine: `/info` answers as functions of the state. None changes it.
export { assetCtxs, perpsAtOpenInterestCap, predictedFundings } from "./asset-ctxs.ts";
export { activeAssetData, clearinghouseState } from "./clearinghouse-state.ts";
export { referral, userFees } from "./fees.ts";
export { l2Book } from "./l2-book.ts";
export { allMids, marginTable, maxMarketOrderNtls, meta, spotMeta } from "./meta.ts";
export { openOrders, userOrders } from "./open-orders.ts";
