import type { ExchangeState } from "@hl-replica/engine";
import type {
  Action,
  ActionResponse,
  Hex,
  SignedAction,
  WrittenAction,
} from "@hl-replica/protocol";
import type { History } from "@hl-replica/storage";
import type { DevRequest } from "./dev.ts";

/** What `/info` reads. Blocks are applied synchronously, so it never sees half of one. */
export interface Readers {
  readonly state: ExchangeState;
  readonly history: History;
}

/** The node, as the API sees it. */
export interface Backend extends Readers {
  readonly appHash: Hex;
  /** Resolves once the action's block is committed. `written` is the action as it was sent. */
  submit(signed: SignedAction<Action>, written: WrittenAction): Promise<ActionResponse>;
  /** Resolves once the control's block is committed, with its height. Null except on a devnet. */
  readonly control: ((request: DevRequest) => Promise<number>) | null;
}
