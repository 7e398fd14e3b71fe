// A made-up chain, in the shapes of mainnet's answers. Its ETH stands at 2,000.
export const [WHALE, OTHER] = ["a1", "b2"].map((byte) => `0x${byte.repeat(20)}`);

export const META = {
  universe: [
    { szDecimals: 5, name: "BTC", maxLeverage: 40, marginTableId: 40 },
    { szDecimals: 4, name: "ETH", maxLeverage: 25, marginTableId: 25 },
  ],
  marginTables: [],
  collateralToken: 0,
};

const token = (name, index, szDecimals) => {
  return { name, szDecimals, weiDecimals: 8, index, tokenId: `0x${String(index).repeat(32)}` };
};
export const SPOT_META = {
  universe: [{ tokens: [5, 0], name: "@3", index: 3 }],
  tokens: [token("USDC", 0, 8), token("HYPE", 5, 2)],
};

/** Each level is `[px, sz, n]`. */
export const book = (...sides) => ({
  levels: sides.map((side) => side.map(([px, sz, n]) => ({ px, sz, n }))),
});

export const order = (oid, side, sz, limitPx, extra) => {
  return { coin: "ETH", side, limitPx, sz, oid, timestamp: 1_700_000_000_000, ...extra };
};

/** An account of this value, with a cross long of 10 ETH from 1,900 at `mark`. */
export function longAt(mark, accountValue) {
  const position = {
    ...{ coin: "ETH", szi: "10.0", leverage: { type: "cross", value: 10 } },
    ...{ positionValue: `${10 * mark}`, unrealizedPnl: `${10 * (mark - 1900)}` },
  };
  const summary = { accountValue };
  return { marginSummary: summary, crossMarginSummary: summary, assetPositions: [{ position }] };
}

const BOOKS = {
  BTC: book([["79999.0", "1.0", 3]], [["80001.0", "1.0", 1]]),
  ETH: book([["1999.0", "30.0", 4]], [["2001.0", "30.0", 2]]),
  "@3": book([["39.0", "10.0", 1]], [["41.0", "10.0", 1]]),
};

export const SMALL_CHAIN = {
  metaAndAssetCtxs: [META, [{ markPx: "80000.0" }, { markPx: "2000.0", oraclePx: "2000.5" }]],
  spotMetaAndAssetCtxs: [SPOT_META, [{ coin: "@3", markPx: "40.0" }]],
  perpDexs: [null],
  l2Book: ({ coin }) => BOOKS[coin],
  clearinghouseState: longAt(2000, "2500.0"),
  spotClearinghouseState: { balances: [{ coin: "USDC", token: 0, total: "100.0" }] },
  frontendOpenOrders: [],
  userAbstraction: "default",
  borrowLendUserState: { tokenToState: [] },
};
