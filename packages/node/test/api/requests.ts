import { CLOID } from "./busy-chain.ts";

/** For each `/info` type, the parameters of its calls on the busy chain. No answer is empty. */
export function infoCalls(cast) {
  const { dex, gold, vaultAddress, oid } = cast;
  const [hero, maker, victim, unified, margined] = [
    "hero",
    "maker",
    "victim",
    "unified",
    "margined",
  ].map((role) => ({ user: cast[role].user }));
  const ever = { ...hero, startTime: 0 };
  const each = (names, calls) => names.split(/\s+/).map((name) => [name, calls]);
  return Object.fromEntries([
    ...each(
      `allBorrowLendReserveStates allPerpMetas exchangeStatus gossipPriorityAuctionStatus
      gossipRootIps liquidatable maxMarketOrderNtls outcomeMeta outcomeTemplates perpCategories
      perpConciseAnnotations perpDeployAuctionStatus perpDexs predictedFundings spotMeta
      spotMetaAndAssetCtxs spotPairDeployAuctionStatus usdcRouting validatorL1Votes
      validatorSummaries vaultSummaries`,
      [undefined],
    ),
    ...each(
      `approvedBuilders borrowLendUserState delegations delegatorHistory delegatorRewards
      delegatorSummary extraAgents frontendOpenOrders historicalOrders isVip leadingVaults
      legalCheck openOrders portfolio spotDeployState subAccounts subAccounts2 twapHistory userFees
      userRateLimit userTwapSliceFills userVaultEquities`,
      [hero],
    ),
    ...each("userBorrowLendInterest userFunding userTwapSliceFillsByTime", [ever]),
    ...each("allMids meta metaAndAssetCtxs", [{}, { dex }]),
    ...each("perpDexLimits perpDexStatus perpsAtOpenInterestCap", [{ dex }]),
    ...each("userAbstraction userDexAbstraction", [unified]),
    ...each("referral webData2", [hero, maker]),
    ...each("userFillsByTime userNonFundingLedgerUpdates", [ever, { ...ever, ...victim }]),
    ...Object.entries({
      activeAssetData: ["ETH", "SOL"].map((coin) => ({ ...hero, coin })),
      borrowLendReserveState: [{ token: 0 }],
      candleSnapshot: [{ coin: "ETH", interval: "1m", startTime: 0 }],
      clearinghouseState: [hero, { ...hero, dex }],
      fundingHistory: [{ coin: "ETH", startTime: 0 }],
      l2Book: [{ coin: "ETH" }, { coin: "ETH", nSigFigs: 2 }, { coin: "PURR/USDC" }],
      marginTable: [{ id: 55 }],
      maxBuilderFee: [{ ...hero, builder: maker.user }],
      orderStatus: [oid, oid + 1, CLOID, 1e9].map((id) => ({ ...hero, oid: id })),
      perpAnnotation: [{ coin: gold }],
      preTransferCheck: [{ ...hero, source: maker.user }],
      recentTrades: [{ coin: "ETH" }],
      settledOutcome: [{ outcome: cast.settled }],
      spotClearinghouseState: [hero, unified, margined],
      tokenDetails: [cast.tokenId, "0xc1fb593aeffbeb02f85e0308e9956a90"].map((tokenId) => ({
        tokenId,
      })),
      userFills: [hero, victim, { ...hero, aggregateByTime: true }],
      userRole: [hero.user, cast.agent.user, cast.subAccountUser, vaultAddress].map((user) => ({
        user,
      })),
      userToMultiSigSigners: [{ user: cast.shared.user }],
      vaultDetails: [
        { vaultAddress, ...maker },
        { vaultAddress: "0xdfc24b077bc1425ad1dea75bcb6f8158e10df303" },
      ],
    }),
  ]);
}
