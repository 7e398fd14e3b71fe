import type { Address } from "@hl-replica/protocol";

export const VALIDATOR_REFUSALS = {
  notValidator: (signer: Address) => `Signer ${signer} is not a validator.`,
  unknownValidator: "Unknown validator",
  delegationsDisabled: "Validator has delegations disabled",
  signerInactive: "Signer invalid or inactive for current epoch",
  stakingBalance: "Insufficient undelegated staking balance.",
  aboveDelegation: "Amount is more than is delegated to this validator.",
  delegationLocked: "Cannot undelegate during lockup period after delegating.",
  selfDelegationLocked: "A validator's 10000 HYPE are locked for one year.",
  stakeCommitted: "This stake is committed to a deployer's role.",
  validatorExists: "Validator is already registered.",
  validatorInUse: "A validator must have no stake and be out of the active set to unregister.",
  signerTaken: "Signer belongs to another validator.",
  commissionRaised: "A commission cannot be raised above 1%.",
  ipDisabled: "This IP address is disabled.",
  lastValidator: "The last validator that can vote cannot be jailed.",
  stillJailed: (time: number) => `Jailed until ${time}.`,
  selfLink: "Cannot link a user to itself.",
  alreadyStakingLinked: "A staking link is permanent, and one of these users has one.",
  notStakingUser: "User is not the staking user of this trading user.",

  futureHeight: "That height has no app hash yet.",
  proposalClosed: (id: number) => `Proposal ${id} is not open.`,
  notSignedYet: "A quorum must sign it first.",
  unknownSetUpdate: (epoch: number) => `No validator set update of epoch ${epoch} is pending.`,
  clockTooFar: "Chain time cannot run more than 100 years ahead.",
};
