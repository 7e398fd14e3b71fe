// Where our answers are meant to differ from a recording, or from the SDK's types.

/** Mainnet has changed since, so it excuses only the recordings from before this month. */
const before = (month, pattern) => ({ pattern, appliesTo: ({ date }) => date < month });
const ifTrimmed = (pattern) => ({ pattern, appliesTo: ({ note }) => note.includes("TRIMMED") });

export const KNOWN_DIFFERENCES = [
  // Keys that mainnet has added. Each is in a later recording, or required by the SDK's types.
  before(
    "2024-01",
    /^clearinghouseState.*\.(crossMaintenanceMarginUsed|time|maxLeverage|cumFunding) is always/,
  ),
  before("2024-01", /^frontendOpenOrders.*\.cloid is always/),
  before("2024-01", /^openOrders\[\]\.origSz is always/),
  before("2024-01", /^meta.*\.(marginTables|marginTableId) is always/),
  before("2024-01", /^userFills\[\]\.(tid|feeToken) is always/),
  before("2025-01", /^userFills\[\]\.twapId is always/),
  before("2025-09", /\.collateralToken is always/),
  before("2025-09", /^userRateLimit\.nRequestsSurplus is always/),
  before("2026-01", /^perpDexs\[\]\.assetToFundingInterestRate is always/),
  // This one is a documented option that is newer than the recorded acknowledgements.
  before("2025-09", /^ws subscriptionResponse.*<l2Book>\.fast is always/),

  // Keys that mainnet has dropped.
  before("2024-01", /\.position\.maxTradeSzs is never/),
  before("2024-04", /^userFills\[\]\.liquidationMarkPx is never/),

  // Mainnet joins old funding payments into daily sums. We keep each hour's.
  before("2024-03", /^userFunding.*\.nSamples is never number/),

  // Those who published these left keys out, and moved the fee tiers out of `tiers`.
  ifTrimmed(/ is always in ours$/),
  ifTrimmed(/^userFees\.feeSchedule\.(vip|mm) is never/),
];

/** The official node's fill files have both. Our API shows a fill as those files do. */
export const KEYS_THAT_THE_SDK_LACKS = ["builder", "deployerFee"];
