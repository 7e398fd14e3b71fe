const NO_FIELDS = "No public source gives its fields";
const FROM_EVM = "Only HyperEVM sends it, through CoreWriter or a transfer";

/** Types that mainnet has, or that studies of it name, and why the engine does not execute them. */
export const UNSUPPORTED_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    evmContractTransfer: NO_FIELDS,
    startFeeTrial: NO_FIELDS,
    setVaultDisplayName: NO_FIELDS,
    extendLongTermStaking: NO_FIELDS,
    ReassessFees: NO_FIELDS,
    CUserModify: NO_FIELDS,
    DeployerSendToEvmForFrozenUser: NO_FIELDS,
    SystemBole: `${FROM_EVM}. Reserves come from the genesis`,
    SystemSpotSend: FROM_EVM,
    SystemUsdClassTransfer: FROM_EVM,
    SystemSendAsset: FROM_EVM,
    SystemApproveBuilderFee: FROM_EVM,
    SystemAlignedQuoteSupplyDelta: FROM_EVM,
    VoteGlobalAction: `${NO_FIELDS}. \`voteGlobal\` has its effects`,
    SignValidatorSetUpdateAction: `${NO_FIELDS}. \`signValidatorSetUpdate\` has its effect`,
    outcomeDeploy: "Newer than the API followed here, where `spotDeploy` deploys outcomes",
  }),
);

/** Variants of `spotDeploy` that the official Python SDK sends, and the documentation lacks. */
export const UNSUPPORTED_SPOT_DEPLOY_VARIANTS: readonly string[] = [
  "enableFreezePrivilege",
  "freezeUser",
  "revokeFreezePrivilege",
];

/** Names under which studies of mainnet list an action, and the type that has its effect here. */
export const OTHER_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    CValidator: "CValidatorAction",
    registerValidator: "CValidatorAction",
    CSigner: "CSignerAction",
    CWithdraw: "cWithdraw",
    EvmUserModify: "evmUserModify",
    netChildVaultPositions: "NetChildVaultPositionsAction",
    VoteAppHash: "voteAppHash",
    VoteEthDeposit: "VoteEthDepositAction",
    ValidatorSignWithdrawal: "ValidatorSignWithdrawalAction",
    VoteEthFinalizedWithdrawal: "VoteEthFinalizedWithdrawalAction",
    priorityBid: "gossipPriorityBid",
    registerSpot: "spotDeploy",
    registerSpot2: "spotDeploy",
    settleFraction: "validatorL1Vote",
    disableDex: "perpDeploy",
    setPerpAnnotation: "perpDeploy",
    setMarginModes: "perpDeploy",
    cancelAllOrders: "voteGlobal",
    quarantineUser: "voteGlobal",
  }),
);
