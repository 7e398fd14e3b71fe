import type { Address } from "@hl-replica/protocol";
import type { ClientBlock, FullBlock } from "./blocks.ts";
import type { ConsensusError, FaultName } from "./faults.ts";
import type { Evidence, Message } from "./messages.ts";
import type { Gate, SafetyRecord } from "./safety.ts";

export type Notice =
  | { type: "refused"; from: Address; code: FaultName; message: string }
  | { type: "gated"; gate: Gate; round: number }
  | { type: "timedOut"; round: number; suspect: Address }
  | { type: "doubleSigned"; evidence: Evidence }
  | { type: "unresponsive"; validator: Address };

/**
 * What the host must do after an event. `record`, `held` and `committed` go to disk in one write,
 * and nothing of this or a later event may be sent before that write is durable.
 */
export class Effects {
  /** Of a `tx` or `synced` event. What a validator sent is refused in a notice. */
  refusal: ConsensusError | null = null;
  record: SafetyRecord | null = null;
  /** Blocks that were voted for, and their ancestors. If all validators restart, someone has them. */
  readonly held: FullBlock[] = [];
  /** To execute, in order. */
  readonly committed: ClientBlock[] = [];
  /** To a validator's signer. */
  readonly sends: { readonly to: readonly Address[]; readonly message: Message }[] = [];
  readonly notices: Notice[] = [];
}
