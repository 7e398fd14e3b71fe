/** Why something that a peer sent is refused. The first three groups have the official node's names. */
export const FAULTS = {
  QcNoQuorum: "the votes of a QC hold too little stake",
  QcRoundBeforeHardfork: "a QC is from before the rounds of this validator set",
  EmptyValidators: "a validator set has nobody who can vote",
  TcNoQuorum: "the timeouts of a TC hold too little stake",
  TimeoutRoundMismatch: "a timeout's round does not follow from its certificates",
  AlreadyHaveTimeoutFromNode: "a TC lists one validator twice",
  BadBlockRound: "a block's round does not follow from its certificates",
  BlockAlreadyRegistered: "this round has its proposal already",
  ValidatorIPMismatch: "a validator connects from another address than its profile's",

  ClientBlockQcRound: "a block's QC is not for the round of the block before",
  ClientBlockQcHash: "a block's QC is not for the block before",
  ClientBlockTx: "a block holds a bundle that is malformed or not signed",
  ClientBlockTxHashes: "a block's bundles are not those that its header lists",
  ClientBlockTime: "a block is older than the block before",
  ClientBlockMissingCommitProof: "a block comes without a commit proof",
  CommitProofChildQc: "a commit proof's child does not build on the block",
  CommitProofGrandchildQc: "a commit proof's QC is not for its child",
  CommitProofConsecutive: "a commit proof's rounds are not adjacent",

  CouldNotParseAction: "could not parse action",
  AddTxNotSigned: "a bundle is not signed by its broadcaster",
  TxUnexpectedBroadcaster: "a bundle's broadcaster is not allowed",
  TxInvalidBroadcasterNonce: "a bundle's nonce is used, or too far from the clock",
  AddTxDuplicate: "a bundle is waiting already",
  AddTxCommitted: "a bundle is committed already",

  MempoolFull: "the mempool is full",
  Malformed: "a message cannot be decoded",
  BadSignature: "a signature is not that of the validator that it names",
  UnknownValidator: "a signer is not among the validators who vote",
  WrongEpoch: "a certificate or block is from another epoch",
  QcDuplicateVoter: "a QC lists one validator twice",
  TcQcMismatch: "a TC's QC is not for the highest round that its signers report",
  WrongProposer: "a block is not from the leader of its round",
  BadBlockHeight: "a block's height does not follow its parent's",
  FirstBlockTooOld: "the first block of the chain is over a minute old",
  BadHardfork: "a block names a hardfork that this validator cannot follow",
  BlockTooLarge: "a block holds too many bundles or bytes",
  BlockAfterHandover: "a block that follows a handover is not empty",
  BadValidatorSet: "a validator set lists someone twice, or with no stake",
  NoHandover: "a block that should end an epoch names no validator set",
  BadEvidence: "evidence of double signing shows one statement twice",
  SnapshotNoQuorum: "the signers of a snapshot hold too little stake",
} as const;

export type FaultName = keyof typeof FAULTS;

export class ConsensusError extends Error {
  override readonly name = "ConsensusError";
  readonly code: FaultName;

  constructor(code: FaultName, detail?: string) {
    super(detail === undefined ? FAULTS[code] : `${FAULTS[code]}: ${detail}`);
    this.code = code;
  }
}

export function demand(condition: unknown, code: FaultName, detail?: string): asserts condition {
  if (!condition) throw new ConsensusError(code, detail);
}
