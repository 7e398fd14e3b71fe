// The files name almost no sender. A user's is recovered, and a system transaction's is derived.
import {
  type Address,
  atPlace,
  type EvmRecord,
  type EvmTx,
  evmTxSignature,
  field,
  HYPE_SYSTEM_ADDRESS,
  InputError,
  parseJson,
  parseShape,
  type RecordedSystemTx,
  signatureBytes,
  systemAddress,
} from "@hl-replica/protocol";
import { z } from "zod";
import { recoverAddress } from "../signers/recover.ts";
import { readText } from "../text-file.ts";

const spotMeta = z.object({
  tokens: z.array(
    z.object({ index: field.uint, evmContract: z.object({ address: field.address }).nullish() }),
  ),
});

/** The system address of each linked contract. Null if the user gave no `spotMeta`. */
export type TokenLinks = ReadonlyMap<Address, Address> | null;

/** It also takes the answer to `spotMetaAndAssetCtxs`. */
export function loadTokenLinks(path: string | undefined): TokenLinks {
  if (path === undefined) return null;
  const { tokens } = atPlace(path, () => {
    const saved = parseJson(readText(path));
    return parseShape(spotMeta, Array.isArray(saved) ? saved[0] : saved);
  });
  return new Map(
    tokens.flatMap(({ index, evmContract }) =>
      evmContract ? [[evmContract.address, systemAddress("20", index)]] : [],
    ),
  );
}

/** Null where a signature recovers none. */
export function userSenders({ txs }: EvmRecord): (Address | null)[] {
  return txs.map(({ tx, impersonated }) => impersonated ?? recoverSender(tx));
}

/** `lastResort` is asked before a sender is given up on. */
export function systemSenders(
  { systemTxs }: EvmRecord,
  links: TokenLinks,
  lastResort?: (systemTx: RecordedSystemTx) => Address | null,
): Address[] {
  return systemTxs.map((systemTx, index) => {
    const { tx, from } = systemTx;
    const derived = tx.input === "0x" ? HYPE_SYSTEM_ADDRESS : tx.to && links?.get(tx.to);
    const sender = from ?? derived ?? lastResort?.(systemTx);
    if (sender) return sender;
    const cause = `system transaction ${index} calls ${tx.to}, and the file does not name its sender`;
    const remedy = links
      ? "The --spot-meta file links no token to that contract. Is it recent, and of this chain?"
      : 'Save the answer of /info to {"type":"spotMeta"}, and give it with --spot-meta.';
    throw new InputError("unavailable", `${cause}. ${remedy}`);
  });
}

/** The one that is `known`, or else the one that its transactions are for. All must agree. */
export function chainIdOf({ systemTxs, txs }: EvmRecord, known: number | null): number | null {
  const stated = [...systemTxs, ...txs].flatMap(({ tx }) => tx.chainId ?? []);
  const chainId = known ?? stated[0] ?? null;
  const other = stated.find((id) => id !== chainId);
  if (other === undefined) return chainId;
  throw new InputError("badShape", `it has a transaction of chain ${other}, not of ${chainId}`);
}

function recoverSender(tx: EvmTx): Address | null {
  const { digest, signature } = evmTxSignature(tx);
  const bytes = signatureBytes(signature);
  return bytes && recoverAddress(digest, bytes);
}
