import type { Address, Wei } from "@hl-replica/protocol";
import type { Section } from "../snapshot/section.ts";
import { type ValidatorSet, type Withdrawal, withdrawalKey } from "./bridge.ts";

interface SetRecord {
  readonly epoch: number;
  readonly signers: readonly { readonly signer: Address; readonly power: Wei }[];
}

interface BridgeRecord {
  readonly validatorSet: SetRecord;
  readonly update: (SetRecord & { readonly isSigned: boolean }) | null;
}

export const validatorSets: Section<BridgeRecord> = {
  *save({ bridge: { validatorSet, update } }) {
    yield {
      validatorSet: setRecord(validatorSet),
      update: update && { ...setRecord(update), isSigned: update.isSigned },
    };
  },
  load({ bridge }, { validatorSet, update }) {
    bridge.validatorSet = restoreSet(validatorSet);
    bridge.update = update && { ...restoreSet(update), isSigned: update.isSigned };
  },
};

function setRecord({ epoch, signers }: ValidatorSet): SetRecord {
  return { epoch, signers: signers.map(([signer, power]) => ({ signer, power })) };
}

function restoreSet({ epoch, signers }: SetRecord): ValidatorSet {
  return { epoch, signers: signers.map(({ signer, power }) => [signer, power]) };
}

/** Each is the hash of a transaction on the other chain, a space, and an index in it. */
export const deposits: Section<{ readonly deposit: string }> = {
  *save({ bridge }) {
    for (const deposit of bridge.credited) yield { deposit };
  },
  load({ bridge }, { deposit }) {
    bridge.credited.add(deposit);
  },
};

export const withdrawals: Section<Withdrawal> = {
  *save({ bridge }) {
    for (const withdrawal of bridge.withdrawals.values()) yield { ...withdrawal };
  },
  load({ bridge }, withdrawal) {
    bridge.withdrawals.set(withdrawalKey(withdrawal), { ...withdrawal });
  },
};
