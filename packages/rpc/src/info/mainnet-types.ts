const TYPES = `
  activeAssetData allBorrowLendReserveStates allMids allPerpMetas approvedBuilders
  borrowLendReserveState borrowLendUserState candleSnapshot clearinghouseState delegations
  delegatorHistory delegatorRewards delegatorSummary exchangeStatus extraAgents frontendOpenOrders
  fundingHistory gossipPriorityAuctionStatus gossipRootIps historicalOrders isVip l2Book
  leadingVaults legalCheck liquidatable marginTable maxBuilderFee maxMarketOrderNtls meta
  metaAndAssetCtxs openOrders orderStatus outcomeMeta outcomeTemplates perpAnnotation
  perpCategories perpConciseAnnotations perpDeployAuctionStatus perpDexLimits perpDexStatus
  perpDexs perpsAtOpenInterestCap portfolio preTransferCheck predictedFundings recentTrades
  referral settledOutcome spotClearinghouseState spotDeployState spotMeta spotMetaAndAssetCtxs
  spotPairDeployAuctionStatus subAccounts subAccounts2 tokenDetails twapHistory usdcRouting
  userAbstraction userBorrowLendInterest userDexAbstraction userFees userFills userFillsByTime
  userFunding userNonFundingLedgerUpdates userRateLimit userRole userToMultiSigSigners
  userTwapSliceFills userTwapSliceFillsByTime userVaultEquities validatorL1Votes
  validatorSummaries vaultDetails vaultSummaries webData2`;

/** The types that mainnet answers. They tell "not supported" from "no such type". */
export const MAINNET_INFO_TYPES: ReadonlySet<string> = new Set(TYPES.trim().split(/\s+/));
