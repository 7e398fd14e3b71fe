import * as wire from "./bincode.ts";
import { fullBlock, qc, tc, tx } from "./blocks.ts";

const { address, hash, option, signature, struct, uint } = wire;

export const vote = struct({
  epoch: uint,
  round: uint,
  blockHash: hash,
  validator: address,
  signature,
});
export type Vote = wire.ValueOf<typeof vote>;

const timeout = struct({
  round: uint,
  qc,
  /** For the round before, if the QC is not from it. */
  tc: option(tc),
  validator: address,
  signature,
});
export type Timeout = wire.ValueOf<typeof timeout>;

const signedHash = struct({ blockHash: hash, signature });

/** Two statements by one validator about one round. */
const evidence = struct({
  kind: wire.oneOf(["proposal", "vote"]),
  validator: address,
  epoch: uint,
  round: uint,
  first: signedHash,
  second: signedHash,
});
export type Evidence = wire.ValueOf<typeof evidence>;

/** What validators send each other. */
export const message = wire.variants({
  tx: { tx },
  proposal: { block: fullBlock, signature },
  vote: { vote },
  timeout: { timeout },
  fetch: { blockHash: hash },
  fetched: { block: fullBlock },
  heartbeat: { id: uint },
  heartbeatAck: { id: uint },
  evidence: { evidence },
});
export type Message = wire.ValueOf<typeof message>;
export type Proposal = Extract<Message, { type: "proposal" }>;

/** Null for a message that holds in any. */
export function epochOf(sent: Message): number | null {
  switch (sent.type) {
    case "proposal":
    case "fetched":
      return sent.block.header.epoch;
    case "vote":
      return sent.vote.epoch;
    case "timeout":
      return sent.timeout.qc.epoch;
    case "evidence":
      return sent.evidence.epoch;
    default:
      return null;
  }
}
