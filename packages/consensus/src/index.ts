export * as wire from "./bincode.ts";
export {
  blockHash,
  type ClientBlock,
  clientBlock,
  type FullBlock,
  fullBlock,
  type Header,
  header,
  keccak,
  MAX_TX_BYTES,
  MAX_VALIDATORS,
  type Member,
  type Signed,
  type Tx,
  tx,
} from "./blocks.ts";
export {
  asParent,
  type ChainTip,
  type Epoch,
  epochAfter,
  firstEpoch,
  tipAfter,
} from "./chain-tip.ts";
export { checkClientBlock, checkHandover, executable } from "./client-blocks.ts";
export { Effects, type Notice } from "./effects.ts";
export { ConsensusError, FAULTS, type FaultName } from "./faults.ts";
export { checkActions, PROPOSED_TX_LIFETIME } from "./mempool.ts";
export { type Message, message } from "./messages.ts";
export type { Timing } from "./pacemaker.ts";
export { type Executed, MAX_UNEXECUTED_BLOCKS } from "./proposals.ts";
export { type Event, Replica, type ReplicaTerms } from "./replica.ts";
export { closedGate, GATES, type SafetyRecord, safetyRecord } from "./safety.ts";
export { Domain, type Key, type Recover } from "./signing.ts";
export * from "./snapshots.ts";
export { actionsIn, actionText, bodyOf, MAX_TX_ACTIONS, sealTx } from "./tx.ts";
