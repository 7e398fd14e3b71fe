import { ConsensusError, type FaultName } from "@hl-replica/consensus";

/** Why a link is closed, or a peer is left. */
export const LINK_FAULTS = {
  FrameTooLarge: "a frame is longer than the limit",
  FrameExpandsTooFar: "a compressed frame would expand past the limit",
  BadFrame: "a frame cannot be unpacked",
  BadGreeting: "the peer does not greet as an hl-replica node does",
  WrongVersion: "the peer speaks another version of the protocol",
  WrongChain: "the peer is on another chain",
  BadLinkProof: "the peer cannot sign with the key that it names",
  SelfConnection: "the address is this node's own",
  TooManyPeers: "the node has all the peers that it takes",
  NotSentry: "the validator serves only its sentries",
  PeerSilent: "the peer has gone silent",
  PeerNotReading: "the peer does not read what it is sent",
  PeerLagging: "the peer falls behind the others",
  BadReply: "the peer's reply does not fit the request",
  SnapshotChunkHash: "a chunk is not the one that the validators signed",
  Closed: "the link is closed",
} as const;

export class LinkError extends Error {
  override readonly name = "LinkError";
  readonly code: keyof typeof LINK_FAULTS;

  constructor(code: keyof typeof LINK_FAULTS, detail?: string) {
    super(detail === undefined ? LINK_FAULTS[code] : `${LINK_FAULTS[code]}: ${detail}`);
    this.code = code;
  }
}

/** What a peer can cause. Any other error is this node's own. */
export interface PeerFault extends Error {
  readonly code: keyof typeof LINK_FAULTS | FaultName;
}

export function isPeerFault(error: unknown): error is PeerFault {
  return error instanceof LinkError || error instanceof ConsensusError;
}

export interface Log {
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
}
