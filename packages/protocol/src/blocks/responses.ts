import type { Address, Hex } from "../ids/hex.ts";

export type OrderResponse =
  | { resting: { oid: number; cloid?: Hex } }
  | { filled: { totalSz: string; avgPx: string; oid: number; cloid?: Hex } }
  | { error: string }
  | "waitingForFill"
  | "waitingForTrigger";

export type CancelResponse = "success" | { error: string };

export type ResponseBody =
  | { type: "default" }
  | { type: "order"; data: { statuses: OrderResponse[] } }
  | { type: "cancel"; data: { statuses: CancelResponse[] } }
  | { type: "trailingStop"; data: { oid: number } | { error: string } }
  | { type: "twapOrder"; data: { status: { running: { twapId: number } } | { error: string } } }
  | { type: "twapCancel"; data: { status: CancelResponse } }
  | { type: "setGlobal"; data: [] }
  | { type: "createSubAccount" | "createVault"; data: Address }
  /** The index of a new token or pair. */
  | { type: "spotDeploy"; data: number }
  /** Whether this vote completed the quorum. */
  | { type: "validatorVote"; data: boolean };

/** What `/exchange` answers, and what `replica_cmds` records. */
export type ActionResponse =
  | { readonly status: "ok"; readonly response: ResponseBody }
  | { readonly status: "err"; readonly response: string };

export interface ActionRecord<Response = ActionResponse> {
  /** The account acted for, or null if the signer is unknown. */
  readonly user: Address | null;
  readonly res: Response;
}
