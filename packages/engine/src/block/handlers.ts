import type { ActionOf, ActionResponse, Address, PlainAction } from "@hl-replica/protocol";
import { approveAgent } from "../accounts/approve-agent.ts";
import * as modes from "../accounts/modes.ts";
import { convertToMultiSigUser } from "../accounts/multi-sig.ts";
import { reserveRequestWeight } from "../accounts/rate-limits.ts";
import { chooseBlockSize, setDisplayName, toggleDusting } from "../accounts/settings.ts";
import { createSubAccount, renameSubAccount } from "../accounts/sub-accounts.ts";
import * as bridge from "../bridge/transfers.ts";
import { finalizeValidatorSet, signValidatorSet } from "../bridge/validator-set.ts";
import { finalizeEvmContract, requestEvmContract } from "../evm-link/contracts.ts";
import { controlEvm, submitEvmTx } from "../evm-link/submissions.ts";
import { approveBuilderFee } from "../fees/builders.ts";
import { claimRewards } from "../fees/claim.ts";
import { registerReferrer, setReferrer } from "../fees/referrals.ts";
import { bidForGossip } from "../governance/gossip-priority.ts";
import * as votes from "../governance/votes.ts";
import { transferToLiquidator } from "../hip3/liquidator.ts";
import { forcePrice, setOracle } from "../hip3/oracle.ts";
import { disableDex, haltTrading, registerAsset } from "../hip3/register.ts";
import * as dexSettings from "../hip3/settings.ts";
import { borrowLend } from "../lending/borrow-lend.ts";
import { cancelByCloid, cancelByOid } from "../orders/cancel-orders.ts";
import { batchModify, modify } from "../orders/modify.ts";
import { placeOrders } from "../orders/place-orders.ts";
import { scheduleCancel } from "../orders/schedule-cancel.ts";
import { placeTrailingStop } from "../orders/trailing-stop.ts";
import { cancelTwap, placeTwap } from "../orders/twap.ts";
import { activateOutcomeDeployer, deployOutcome } from "../outcomes/deploy.ts";
import { mergeOutcome, mergeQuestion, negateOutcome, splitOutcome } from "../outcomes/shares.ts";
import { delistAsset } from "../perps/delisting.ts";
import { liquidate } from "../perps/liquidation/sweep.ts";
import { topUpIsolatedOnlyMargin, updateIsolatedMargin } from "../perps/margin/isolated.ts";
import { updateLeverage } from "../perps/margin/update-leverage.ts";
import { setGlobal } from "../perps/prices/set-global.ts";
import { voteOnPrices } from "../perps/prices/votes.ts";
import { authorizeRole, voteOnRate } from "../spot/aligned-quote.ts";
import { registerPair } from "../spot/deploy-pair.ts";
import * as hip1 from "../spot/deploy-token.ts";
import { registerHyperliquidity } from "../spot/hyperliquidity.ts";
import * as quotes from "../spot/quote-tokens.ts";
import { depositToStaking, tokenDelegate, withdrawFromStaking } from "../staking/delegation.ts";
import { disableTradingUser, linkStakingUser } from "../staking/links.ts";
import * as validators from "../staking/validators.ts";
import { moveBook } from "../stand-ins/move-book.ts";
import { fund } from "../transfers/fund.ts";
import * as sends from "../transfers/sends.ts";
import { sendUsd } from "../transfers/usd-send.ts";
import { createVault, distribute, modifyVault, netChildPositions } from "../vaults/manage.ts";
import { vaultTransfer } from "../vaults/transfer.ts";
import { OK } from "../wording.ts";
import { advanceTime } from "./clock.ts";
import type { BlockContext } from "./context.ts";
import { byVariant, type Handler } from "./variants.ts";

type PlainType = PlainAction["type"];
type Handlers = { readonly [Type in PlainType]: Handler<ActionOf<Type>> };

const HANDLERS: Handlers = {
  order: placeOrders,
  cancel: cancelByOid,
  cancelByCloid,
  modify,
  batchModify,
  trailingStop: placeTrailingStop,
  twapOrder: placeTwap,
  twapCancel: cancelTwap,
  scheduleCancel,
  noop: () => OK,
  updateLeverage,
  updateIsolatedMargin,
  topUpIsolatedOnlyMargin,
  liquidate,

  approveAgent,
  createSubAccount,
  subAccountModify: renameSubAccount,
  convertToMultiSigUser,
  setDisplayName,
  registerReferrer,
  setReferrer,
  approveBuilderFee,
  claimRewards,
  reserveRequestWeight,
  userSetAbstraction: modes.userSetAbstraction,
  agentSetAbstraction: modes.agentSetAbstraction,
  userDexAbstraction: modes.userDexAbstraction,
  agentEnableDexAbstraction: modes.agentEnableDexAbstraction,
  userPortfolioMargin: modes.userPortfolioMargin,
  spotUser: toggleDusting,
  evmUserModify: chooseBlockSize,
  evmRawTx: submitEvmTx,
  gossipPriorityBid: bidForGossip,

  usdSend: sendUsd,
  spotSend: sends.spotSend,
  usdClassTransfer: sends.usdClassTransfer,
  sendAsset: sends.sendAsset,
  agentSendAsset: sends.sendAsset,
  subAccountTransfer: sends.subAccountTransfer,
  subAccountSpotTransfer: sends.subAccountTransfer,
  sendToEvmWithData: sends.sendToEvmWithData,
  withdraw3: bridge.requestWithdrawal,

  createVault,
  vaultTransfer,
  vaultDistribute: distribute,
  vaultModify: modifyVault,
  NetChildVaultPositionsAction: netChildPositions,
  borrowLend,

  cDeposit: depositToStaking,
  cWithdraw: withdrawFromStaking,
  tokenDelegate,
  linkStakingUser,
  stakingLinkDisableTradingUser: disableTradingUser,
  CValidatorAction: byVariant({
    register: validators.registerValidator,
    changeProfile: validators.changeProfile,
    unregister: validators.unregisterValidator,
  }),
  CSignerAction: byVariant({ jailSelf: validators.jailSelf, unjailSelf: validators.unjailSelf }),
  validatorL1Stream: voteOnRate,

  spotDeploy: byVariant({
    registerToken2: hip1.registerToken,
    userGenesis: hip1.listGenesisBalances,
    genesis: hip1.createSupply,
    registerSpot: registerPair,
    registerHyperliquidity,
    setDeployerTradingFeeShare: hip1.setFeeShare,
    enableQuoteToken: quotes.enableQuoteToken,
    disableQuoteToken: quotes.disableQuoteToken,
    enableAlignedQuoteToken: quotes.enableAlignedQuoteToken,
    disableAlignedQuoteToken: quotes.disableAlignedQuoteToken,
    requestEvmContract,
    outcome: deployOutcome,
  }),
  finalizeEvmContract,
  authorizeAqav2Role: authorizeRole,
  perpDeploy: byVariant({
    registerAsset2: registerAsset,
    registerAsset,
    setOracle,
    setFundingMultipliers: dexSettings.setFundingMultipliers,
    setFundingInterestRates: dexSettings.setInterestRates,
    haltTrading,
    setMarginTableIds: dexSettings.setMarginTableIds,
    insertMarginTable: dexSettings.insertMarginTable,
    setFeeRecipient: dexSettings.setFeeRecipient,
    setOpenInterestCaps: dexSettings.setOpenInterestCaps,
    setSubDeployers: dexSettings.setSubDeployers,
    setMarginModes: dexSettings.setMarginModes,
    setFeeScale: dexSettings.setFeeScale,
    setGrowthModes: dexSettings.setGrowthModes,
    setPerpAnnotation: dexSettings.setPerpAnnotation,
    disableDex,
  }),
  hip3LiquidatorTransfer: transferToLiquidator,
  activateOutcomeDeployer,
  userOutcome: byVariant({ splitOutcome, mergeOutcome, mergeQuestion, negateOutcome }),

  SetGlobalAction: setGlobal,
  validatorL1UpdateReferenceOracle: voteOnPrices,
  voteAppHash: votes.voteAppHash,
  VoteEthDepositAction: bridge.voteOnDeposit,
  ValidatorSignWithdrawalAction: bridge.signWithdrawal,
  VoteEthFinalizedWithdrawalAction: bridge.finalizeWithdrawal,
  signValidatorSetUpdate: signValidatorSet,
  VoteEthFinalizedValidatorSetUpdate: finalizeValidatorSet,
  voteGlobal: votes.voteGlobal,
  govPropose: votes.propose,
  govVote: votes.voteOnProposal,
  validatorL1Vote: votes.validatorL1Vote,
  voteJail: votes.voteJail,
  ForceIncreaseEpoch: votes.voteNewEpoch,

  DevnetDelistAction: delistAsset,
  DevnetAdvanceTimeAction: advanceTime,
  DevnetFundAction: fund,
  DevnetSetPriceAction: forcePrice,
  DevnetMoveBookAction: moveBook,
  DevnetEvmAction: controlEvm,
};

export function handle<Type extends PlainType>(
  ctx: BlockContext,
  user: Address,
  type: Type,
  action: ActionOf<Type>,
): ActionResponse {
  const handler: Handlers[Type] = HANDLERS[type];
  return handler(ctx, user, action);
}
