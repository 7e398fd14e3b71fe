// The read interface of the engine: `/info` answers as functions of the state. None changes it.

export * from "./account-value.ts";
export * from "./accounts.ts";
export { assetCtx, assetCtxs, perpsAtOpenInterestCap, predictedFundings } from "./asset-ctxs.ts";
export { activeAssetData, clearinghouseState } from "./clearinghouse-state.ts";
export { coreReads } from "./core-reads.ts";
export * from "./dexes.ts";
export { referral, referrerStates, userFees } from "./fees.ts";
export * from "./governance.ts";
export * from "./l2-book.ts";
export * from "./l4-books.ts";
export * from "./lending.ts";
export * from "./liquidatable.ts";
export { allMids, marginTable, maxMarketOrderNtls, meta } from "./meta.ts";
export * from "./open-orders.ts";
export * from "./outcomes.ts";
export { spotClearinghouseState } from "./spot-balances.ts";
export * from "./spot-tokens.ts";
export * from "./staking.ts";
export * from "./vaults.ts";
export * from "./web-data.ts";
