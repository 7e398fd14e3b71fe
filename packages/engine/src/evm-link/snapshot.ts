import { knownToken } from "../snapshot/references.ts";
import type { Section } from "../snapshot/section.ts";
import { type EvmTransfer, queueForEvm } from "./outbox.ts";

interface TransferRecord extends Omit<EvmTransfer, "token"> {
  readonly token: number;
}

export const outbox: Section<TransferRecord> = {
  *save({ evmOutbox }) {
    for (const transfers of evmOutbox.values()) {
      for (const { user, token, wei, call } of transfers)
        yield { user, token: token.index, wei, call };
    }
  },
  load(state, { user, token, wei, call }) {
    queueForEvm(state, { user, token: knownToken(state, token), wei, call });
  },
};
