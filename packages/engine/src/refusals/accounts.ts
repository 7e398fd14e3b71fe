import type { Address } from "@hl-replica/protocol";

export const ACCOUNT_REFUSALS = {
  badSignature: "Unable to recover signer.",
  unknownWallet: (signer: Address) => `User or API Wallet ${signer} does not exist.`,
  mustDeposit: (signer: Address) => `Must deposit before performing actions. User: ${signer}`,
  unknownUser: (user: Address) => `User ${user} is not registered.`,
  wrongChain: "Mainnet and testnet require different signature.",
  nonceMismatch: "Nonce mismatch.",
  duplicateNonce: (nonce: number) => `Invalid nonce: duplicate nonce ${nonce}`,
  nonceTooLow: (nonce: number, min: number) => `Invalid nonce: nonce too low ${nonce} < ${min}`,
  nonceTooHigh: (nonce: number, max: number) => `Invalid nonce: nonce too high ${nonce} > ${max}`,
  expired: "Action already expired",
  userSignedExpiry: "User-signed actions do not support expiresAfter.",
  notOnBehalf: (type: string) => `${type} cannot be sent for this vaultAddress.`,
  notByAgent: "This action cannot be signed by an agent.",
  frozen: "The chain is frozen.",
  quarantined: "User is quarantined.",
  userDisabled: "User was disabled by its staking user.",

  tooManyAgents: (limit: number) =>
    `Too many extra agents for cumulative volume traded. Current limit is ${limit}`,
  agentExpired: "Agent valid_until already expired.",
  agentName: "Extra agent name must be between 1 and 16 characters long.",
  agentIsUser: "Cannot use existing user address as agent.",
  agentInUse: "Extra agent already used.",
  agentDestination: "Agent can only send asset to same user or their sub-accounts.",

  tooManySubAccounts: "Too many sub-accounts",
  notOwnSubAccount: (user: Address) => `Sub-account ${user} is not registered to this user.`,
  subAccountTransfer: (from: Address, to: Address) =>
    `Invalid sub-account transfer from ${from} to ${to}`,

  multiSigRequired: "Multi-sig required",
  thresholdNotMet: "Multi-sig threshold not met",
  multiSigInner: "Invalid multi-sig inner signer",
  multiSigOuter: "Invalid multi-sig outer signer",
  multiSigOuterUnknown: "Multi-sig outer signer must be an L1 user.",
  notMultiSig: "Invalid multi-sig user",
  invalidThreshold: "Invalid multi-sig threshold",
  tooManySigners: "Too many multi-sig signers",
  signerUnknown: "Multi-sig authorized user must exist on L1",
  selfAsSigner: "Cannot register self as multi-sig authorized user",
  multiSigSigners: "signers must be the JSON of {authorizedUsers, threshold}, or of null.",

  portfolioUnhealthy: "Cannot enable portfolio margin at a portfolio margin ratio above 0.95.",
  modeTransition: "Abstraction transition not allowed",
  unifiedActive: "Action disabled when unified account is active",
  tooManyRequests: (used: number, limit: number, volume: string) =>
    `Too many cumulative requests sent (${used} > ${limit}) for cumulative volume traded $${volume}. Place taker orders to free up 1 request per USDC traded.`,
  tooManyActionsToday: (limit: number) => `This account mode allows ${limit} actions a day.`,

  volumeNeeded: (deed: string, required: number, traded: string) =>
    `Cannot ${deed} until enough volume traded. Required: $${required}. Traded: $${traded}.`,
  builderUnapproved: "Builder fee has not been approved.",
  builderFeeTooHigh: (maximum: string) => `Builder fee is above the maximum of ${maximum}.`,
  builderMode: "Builder must be in the standard account abstraction mode.",
  builderUnfunded: "Builder has insufficient balance to be approved.",
  tooManyBuilders: (limit: number) => `Too many builder approvals. Limit is ${limit}.`,
  invalidCode: "Referral code must be 1 to 20 letters or digits.",
  hasCode: "Referral code already registered for this user",
  codeTaken: "Referral code already in use",
  unknownCode: "Referral code not registered",
  referrerSet: "Referrer already set",
  selfReferral: "Cannot self-refer",
  noRewards: "No rewards to claim",
};
