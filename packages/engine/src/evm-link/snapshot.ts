import { MIN_BASE_FEE, type Millis } from "@hl-replica/protocol";
import { knownToken } from "../snapshot/references.ts";
import type { Section } from "../snapshot/section.ts";
import type { Sent } from "./link.ts";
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

/** It has no record while it is as a genesis leaves it. */
export const link: Section<{ readonly nextBaseFee: bigint; readonly nextNonce: number }> = {
  *save({ evmLink: { nextBaseFee, nextNonce } }) {
    if (nextBaseFee !== MIN_BASE_FEE || nextNonce > 0) yield { nextBaseFee, nextNonce };
  },
  load({ evmLink }, record) {
    Object.assign(evmLink, record);
  },
};

export const delayed: Section<Sent & { readonly time: Millis }> = {
  *save({ evmLink }) {
    for (const { key, item } of evmLink.delayed.slots()) yield { time: key, ...item };
  },
  load({ evmLink }, { time, ...sent }) {
    evmLink.delayed.add(time, sent);
  },
};
