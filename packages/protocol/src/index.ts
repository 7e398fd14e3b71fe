export * from "./actions/declarations.ts";
export * from "./actions/execution-order.ts";
export type { Builder, ModifyWire, OrderWire } from "./actions/order-wire.ts";
export * from "./actions/read-action.ts";
export * from "./actions/signed-action.ts";
export { type ActionFacts, factsOf } from "./actions/types/declare.ts";
export type { GlobalChange } from "./actions/types/governance.ts";
export {
  type OutcomeTemplate,
  outcomeTemplate,
  type TemplateInstance,
} from "./actions/types/outcome-terms.ts";
export * from "./actions/unsupported-types.ts";
export * from "./amounts/arithmetic.ts";
export * from "./amounts/decimal.ts";
export * from "./amounts/units.ts";
export * from "./amounts/wei.ts";
export * from "./blocks/block.ts";
export * from "./blocks/replica-cmds.ts";
export * from "./blocks/responses.ts";
export * from "./blocks/time.ts";
export * from "./events/events.ts";
export * from "./events/misc-events.ts";
export * from "./events/trades.ts";
export * from "./evm/block.ts";
export * from "./evm/bloom.ts";
export * from "./evm/core-link.ts";
export type { CoreReads } from "./evm/core-reads.ts";
export * from "./evm/files/block-file.ts";
export * from "./evm/files/block-line.ts";
export * from "./evm/files/commitments.ts";
export { type EvmRecord, evmRecordOf, type RecordedSystemTx } from "./evm/files/record.ts";
export * from "./evm/header.ts";
export * from "./evm/transaction.ts";
export * from "./ids/derived-address.ts";
export * from "./ids/hex.ts";
export * from "./ids/trade-id.ts";
export * from "./ids/tx-hash.ts";
export type { Chain } from "./input/fields.ts";
export * as field from "./input/fields.ts";
export * from "./input/input-error.ts";
export * from "./input/json.ts";
export * from "./input/lines.ts";
export { isLz4 } from "./input/lz4.ts";
export * from "./signing/digest.ts";
export * from "./signing/ecdsa.ts";
export { l1ActionHash } from "./signing/l1.ts";
export { USER_SIGNED_TYPES } from "./signing/user-signed.ts";
