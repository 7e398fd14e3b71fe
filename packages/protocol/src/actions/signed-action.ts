import { z } from "zod";
import type { Millis } from "../amounts/units.ts";
import type { Address } from "../ids/hex.ts";
import { address, omissible, signature, uint } from "../input/fields.ts";
import type { Action } from "./declarations.ts";
import {
  readCommittedAction,
  type UnsupportedAction,
  type WrittenAction,
  writtenAction,
} from "./read-action.ts";

export type Signature = z.output<typeof signature>;

/** What a signature covers. */
export interface Payload<Body = WrittenAction> {
  readonly action: Body;
  readonly nonce: number;
  readonly vaultAddress?: Address | undefined;
  readonly expiresAfter?: Millis | undefined;
}

export interface SignedAction<Body = Action | UnsupportedAction> extends Payload<Body> {
  readonly signature: Signature;
  readonly isFrontend?: boolean | undefined;
}

/** The body of an `/exchange` request, which is also how a block holds an action. */
export const writtenSignedAction = z.object({
  signature,
  vaultAddress: omissible(address),
  action: writtenAction,
  isFrontend: omissible(z.boolean()),
  nonce: uint,
  expiresAfter: omissible(uint),
});

export const committedSignedAction: z.ZodType<SignedAction> = writtenSignedAction.extend({
  action: writtenAction.transform(readCommittedAction),
});
