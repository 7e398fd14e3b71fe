import { USER_SIGNED_TYPES } from "../signing/user-signed.ts";

const L1_TYPES = `
  activateOutcomeDeployer agentEnableDexAbstraction agentSendAsset agentSetAbstraction
  authorizeAqav2Role batchModify borrowLend cancel cancelByCloid claimRewards createSubAccount
  createVault CSignerAction CValidatorAction evmRawTx evmUserModify finalizeEvmContract
  gossipPriorityBid hip3LiquidatorTransfer modify multiSig noop order perpDeploy registerReferrer
  reserveRequestWeight scheduleCancel setDisplayName setReferrer spotDeploy spotUser
  subAccountModify subAccountSpotTransfer subAccountTransfer topUpIsolatedOnlyMargin twapCancel
  twapOrder updateIsolatedMargin updateLeverage userOutcome validatorL1Stream vaultDistribute
  vaultModify vaultTransfer`;

/** The types that mainnet's `/exchange` takes. They tell "not supported" from "no such type". */
export const MAINNET_ACTION_TYPES: ReadonlySet<string> = new Set([
  ...L1_TYPES.trim().split(/\s+/),
  ...USER_SIGNED_TYPES.keys(),
]);
