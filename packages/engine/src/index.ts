export type { Authorization } from "./accounts/authorize.ts";
export { Nonces } from "./accounts/nonces.ts";
export { EventLog } from "./block/event-log.ts";
export { closeBlock, executeBlock, openBlock } from "./block/execute-block.ts";
export type { BlockHooks, Guide } from "./block/hooks.ts";
export { nextDueTime } from "./block/schedule.ts";
export { Book } from "./book/book.ts";
export * from "./book/matching.ts";
export * from "./book/order.ts";
export { settleEvmBlock, takeDeliveries } from "./evm-link/settlement.ts";
export { createState, evmBalances } from "./genesis/create-state.ts";
export {
  GENESIS_VERSION,
  type Genesis,
  type GenesisInput,
  genesisSchema,
} from "./genesis/schema.ts";
export { InvariantError } from "./invariant.ts";
export { allMarkets, marketAt, marketNamed, perpAt, perpNamed } from "./markets.ts";
export * from "./official/index.ts";
export { MAX_PX, type TradedMarket } from "./orders/traded-market.ts";
export type { Market } from "./perps/market.ts";
export type { Perps } from "./perps/perps.ts";
export { direction } from "./perps/position.ts";
export { CURRENT_HARDFORK, isOfficialHardfork, type Rules, rulesAt } from "./rules.ts";
export * as seed from "./seed/index.ts";
export { StateLoader } from "./snapshot/loader.ts";
export { freezeState, saveState } from "./snapshot/save.ts";
export type { SpotMarket } from "./spot/market.ts";
export { hasStandInBook } from "./stand-ins/move-book.ts";
export type { ExchangeState } from "./state.ts";
export { dumpState } from "./state-dump.ts";
export * as views from "./views/index.ts";
export {
  BATCH_ERRORS,
  type OrderRejection,
  orderRejectionText,
  reject,
  signerNamedIn,
  usesOid,
} from "./wording.ts";
