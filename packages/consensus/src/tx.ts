import {
  type Bundle,
  committedSignedAction,
  type Hex,
  messageOf,
  parseJson,
  parseShape,
  type SignedAction,
  signedActionJson,
  stringifyJson,
} from "@hl-replica/protocol";
import { z } from "zod";
import * as wire from "./bincode.ts";
import { keccak, remembered, type Tx } from "./blocks.ts";
import { ConsensusError, demand } from "./faults.ts";
import type { Domain, Key } from "./signing.ts";

export const MAX_TX_ACTIONS = 1000;

const actionList = z.array(z.unknown()).max(MAX_TX_ACTIONS).pipe(z.array(committedSignedAction));
const identity = wire.struct({
  broadcaster: wire.address,
  nonce: wire.uint,
  bodyHash: wire.hash,
  signature: wire.signature,
});

const hashOfBody = remembered(keccak);

/** An action as a body holds it. Equal actions have equal texts. */
export function actionText(signed: SignedAction): string {
  return stringifyJson(signedActionJson(signed));
}

/** A body is a JSON list of signed actions, as `replica_cmds` has them. */
export function bodyOf(actionTexts: readonly string[]): Uint8Array {
  return Buffer.from(`[${actionTexts.join(",")}]`);
}

export const actionsIn = remembered((body: Uint8Array): readonly SignedAction[] => {
  try {
    return parseShape(actionList, parseJson(Buffer.from(body).toString()));
  } catch (error) {
    throw new ConsensusError("CouldNotParseAction", messageOf(error).slice(0, 200));
  }
});

export function sealTx(domain: Domain, key: Key, nonce: number, body: Uint8Array): Tx {
  const signature = domain.sign({ type: "bundle", nonce, bodyHash: hashOfBody(body) }, key);
  return { broadcaster: key.address, nonce, body, signature };
}

export const txHash = remembered(
  (tx: Tx): Hex => keccak(wire.encode(identity, { ...tx, bodyHash: hashOfBody(tx.body) })),
);

export function checkTxSigned(domain: Domain, { broadcaster, nonce, body, signature }: Tx): void {
  const signer = domain.signerOf({ type: "bundle", nonce, bodyHash: hashOfBody(body) }, signature);
  demand(signer === broadcaster, "AddTxNotSigned");
}

export function bundleOf(tx: Tx): Bundle {
  const { broadcaster, nonce, body } = tx;
  return { hash: txHash(tx), actions: actionsIn(body), broadcaster, broadcasterNonce: nonce };
}
