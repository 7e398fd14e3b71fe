import { DAY, SECOND } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { checkAftermath } from "../../test/checks/aftermath.ts";
import {
  BUILDER,
  book,
  CLOID,
  cursorOver,
  HEIGHT,
  imported,
  NOW,
  order,
  pack,
  reversedKeys,
  TIME,
  USD,
  VAULT,
  wholeFile,
} from "../../test/official-file.ts";
import { ALICE, BOB, CAROL, DAVE, ETH, Scenario, wire } from "../../test/scenario.ts";
import { recordsOf, Twin } from "../../test/twin.ts";
import { readL4Books, views } from "../index.ts";

function after(file = wholeFile(), chain = undefined) {
  const { state, report } = imported(file, chain);
  return Object.assign(new Scenario(), { state, report, now: NOW + 70, hardfork: 108 });
}

function changed(change) {
  const file = wholeFile();
  change(file.exchange, file.exchange.locus);
  return file;
}

const sectionsWith = ({ sections }, wanted) =>
  sections
    .filter(({ status }) => status === wanted)
    .map(({ path }) => path.replace(/^exchange./, ""));

test("every record is held, and every sum that the file states agrees", () => {
  const { report, head } = imported(wholeFile());
  expect(head).toMatchObject({ height: HEIGHT, time: TIME, hardfork: { version: 108 } });
  expect(report.leftOut).toEqual([]);
  expect(report.imported).toMatchObject({
    ...{ validators: 1, dexes: 2, perps: 5, perpAccounts: 7, positions: 4, leverageChoices: 1 },
    ...{ restingOrders: 6, triggerOrders: 3, twaps: 2, loans: 3, vaultFollowers: 2, halts: 1 },
  });
  const agreeing = Object.entries(report.checks).map(([name, c]) => [name, c.matched, c.total]);
  expect(agreeing.sort()).toEqual([
    ["bookSizes", 1, 1],
    ["healthyAccounts", 4, 4],
    ["heldMargin", 1, 1],
    ["lendingPrices", 2, 2],
    ["longsLessShorts", 2, 2],
    ["maintenanceDeductions", 2, 2],
    ["nextOid", 1, 1],
    ["restingTotals", 1, 1],
    ["spotHolds", 1, 1],
    ["usersWithPositions", 2, 2],
    ["vaultFractions", 1, 1],
  ]);
});

test("markets, positions and leverage are as the file's integers say", () => {
  const ex = after();
  expect(views.meta(ex.state.perps).universe).toMatchObject([
    { name: "BTC", maxLeverage: 40, marginTableId: 56 },
    { name: "ETH", maxLeverage: 25 },
    { name: "HYPE" },
    { name: "MATIC", isDelisted: true },
  ]);
  expect(ex.view("assetCtxs").slice(0, 2)).toMatchObject([
    { markPx: "80000.0", oraclePx: "79990.0" },
    { markPx: "2000.0", openInterest: "20.0" },
  ]);
  expect(ex.account(ALICE).marginSummary.accountValue).toBe("11000.0");
  // With no `M`, its table is the one of 20x, although its market's is 25x.
  expect(ex.position(ALICE)).toMatchObject({
    ...{ szi: "10.0", entryPx: "1900.0", maxLeverage: 20, leverage: { type: "cross", value: 10 } },
    cumFunding: { allTime: "7.0", sinceOpen: "5.0", sinceChange: "2.0" },
  });
  expect(ex.position(BOB)).toMatchObject({
    ...{ szi: "-10.0", entryPx: "2100.0", maxLeverage: 25, marginUsed: "5000.0" },
    leverage: { type: "isolated", value: 5, rawUsd: "25000.0" },
  });
  const [btc] = ex.state.perps.markets;
  expect(views.activeAssetData(BOB, btc).leverage).toMatchObject({ type: "isolated", value: 3 });
  expect(
    ex.view("clearinghouseState", DAVE, ex.state.dexes.named("xyz")).assetPositions,
  ).toMatchObject([
    { position: { coin: "xyz:GOLD", szi: "-1.0", leverage: { type: "cross", value: 20 } } },
  ]);
  expect(ex.state.perps.markets[ETH].feed).toMatchObject({
    submitted: { oraclePx: 199_950, markPx: 200_050 },
    basis: { numerator: -0.25, denominator: 367.5, samples: 500, time: NOW },
    spot: { median: 199_900 },
  });
});

test("balances, modes, loans, vaults, volumes and referrals are as the file says", () => {
  const ex = after();
  const { accounts, fees, lending, spot } = ex.state;
  expect(ex.balance(DAVE, "PURR").total).toMatch(/^184467440737095\.5/);
  const usdc = accounts.peek(DAVE).peekBalance(spot.usdc);
  expect([usdc.total, usdc.hold]).toEqual([500n * 10n ** 8n, 39n * 10n ** 8n]);
  expect([ALICE, BOB, DAVE].map((user) => accounts.peek(user).mode)).toEqual([
    "default",
    "disabled",
    "unifiedAccount",
  ]);

  const reserve = lending.reserves.get(spot.usdc);
  expect([
    lending.supplied(accounts.peek(CAROL), reserve),
    lending.borrowed(accounts.peek(BOB), reserve),
    reserve.cash,
  ]).toEqual([1050n, 110n, 940n].map((whole) => whole * 10n ** 8n));
  expect(lending.reserves.get(spot.hype).terms).toMatchObject({ ltv: 0.5, userBorrowCap: 0n });
  expect(ex.view("userVaultEquities", ALICE)).toMatchObject([
    { vaultAddress: VAULT, equity: "2000.0" },
  ]);

  // $4 million on the main dex and $2 million on xyz pass the first tier's $5 million together.
  expect(fees.peek(ALICE).volumes.before(Math.floor(NOW / DAY))).toEqual({ taker: 6e8, maker: 50 });
  expect(ex.view("userFees", ALICE).userCrossRate).toBe("0.0004");
  expect(ex.view("referral", ALICE).referredBy).toEqual({ referrer: CAROL, code: "CAROL" });
  const withFee = (f) =>
    ex.act(BOB, {
      type: "order",
      orders: [wire("buy", "0.1", "1900")],
      grouping: "na",
      builder: { b: BUILDER, f },
    });
  expect(withFee(26)).toMatch(/not been approved/);
  expect(withFee(25).data.statuses).toEqual([{ resting: { oid: 600e9 } }]);
});

test("a queue keeps the file's order whatever its oids and slots, and children stay with their parent", () => {
  const ex = after();
  expect(ex.view("userOrders", BOB).find(({ oid }) => oid === 20).children).toMatchObject([
    { oid: 21, orderType: "Stop Limit", triggerCondition: "Price below 1810" },
    { oid: 22, orderType: "Take Profit Market", triggerCondition: "Price above 2300" },
  ]);
  ex.order(ALICE, "sell", "1.6", "1980", "Ioc");
  expect(ex.statuses.slice(1, 3)).toEqual(["30 filled 0.0", "20 filled 0.0"]);
  expect(ex.fillsOf(CAROL)).toMatchObject([
    { oid: 30, sz: "1.0", cloid: CLOID },
    { oid: 10, sz: "0.1", px: "1980.0" },
  ]);
});

test("the next blocks make up for no time before the snapshot", () => {
  const ex = after();
  ex.block();
  expect([ex.last.fills, ex.last.miscEvents, ex.last.orderStatuses]).toEqual([[], [], []]);
  expect(ex.state.perps.markets[ETH].premiums.count).toBe(0);
});

test("a running TWAP sends what its third slice needs, and another waits for a rise", () => {
  const ex = after(
    changed((exchange) => {
      exchange.perp_dexs[0].books[1] = book(1, [order(1, BOB, "B", 199_000, 50_000)]);
    }),
  );
  const fills = ex.advance(6 * SECOND).flatMap((result) => result.fills);
  expect(fills.filter(([user]) => user === CAROL)).toMatchObject([
    [CAROL, { sz: "0.1", twapId: 41 }],
  ]);
  expect(ex.state.twaps.byId.get(42).trigger).toEqual({ px: 300_000, isAbove: true });
});

test("a validator that has voted moves the mark by the medians, and that fires a position's stop", () => {
  const ex = after();
  // The median of 1,000, the votes' 2,001 and the book's 2,005.
  ex.setPrice(ETH, "1000");
  expect([ex.view("assetCtxs")[ETH].markPx, ex.statuses]).toEqual(["2001.0", []]);
  ex.order(CAROL, "sell", "0.01", "1990", "Ioc");
  ex.order(BOB, "sell", "0.01", "1980", "Ioc");
  ex.setPrice(ETH, "1000");
  expect(ex.statuses).toContain("50 triggered 0.0");
});

test.each(["Testnet", "Mainnet"])(
  "a state of %s survives a snapshot, and a day of blocks",
  (chain) => {
    const file = changed((_, { vlt }) => {
      vlt.push(["0x010461c14e146ac35fe42271bdc1134ee31c703a", {}]);
      vlt.push(["0xdfc24b077bc1425ad1dea75bcb6f8158e10df303", {}]);
    });
    const ex = after(file, chain);
    const hlp = ex.state.vaults.byAddress.get("0xdfc24b077bc1425ad1dea75bcb6f8158e10df303");
    expect(hlp.children).toHaveLength(chain === "Mainnet" ? 3 : 0);
    new Twin(ex).expectSameGraph();
    checkAftermath(ex);
  },
);

test("neither the order of keys nor their earlier names change the state", () => {
  const expected = recordsOf(imported(wholeFile()).state);
  expect(recordsOf(imported(reversedKeys(wholeFile())).state)).toEqual(expected);
  // Earlier files are not known to say when a price was set.
  const timeless = (records) => records.filter(([section]) => section !== "dexes");
  const old = imported(wholeFile(true));
  expect(timeless(recordsOf(old.state))).toEqual(timeless(expected));
  expect(sectionsWith(old.report, "skipped")).toContain("consensus");
  expect(old.report.leftOut).toEqual([]);
});

test("each key is reported as imported, skipped or unknown, and unknown ones are counted", () => {
  const { report } = imported(
    changed((exchange, locus) => {
      exchange.hyper_evm = "twelve bytes";
      locus.agent_tracker = {};
      for (const [, user] of locus.cls[0].user_states.user_to_state) user.S = { s: 1 };
    }),
  );
  expect(report.sections.filter(({ status }) => status === "unknown")).toMatchObject([
    { path: "exchange.hyper_evm", count: 1, bytes: 13 },
    { path: "exchange.locus.cls[].user_states.user_to_state[].S", count: 5, bytes: 20 },
  ]);
  expect(sectionsWith(report, "imported")).toEqual([
    ...["locus.blp.r", "locus.blp.u", "locus.cls[].halted_assets", "locus.cls[].meta"],
    ...["locus.cls[].oracle", "locus.cls[].user_states", "locus.ctx", "locus.ftr.referrer_states"],
    ...["locus.ftr.user_states", "locus.scl.meta", "locus.scl.user_states", "locus.ust"],
    ...["locus.vlt", "msc", "perp_dexs[].books", "perp_dexs[].twap_tracker", "spot_books"],
  ]);
  expect(report.sections).toContainEqual(
    expect.objectContaining({
      path: "exchange.locus.agent_tracker",
      status: "skipped",
      reason: expect.stringMatching(/agents/),
    }),
  );
});

const userOf = (locus, at) => locus.cls[0].user_states.user_to_state[at][1];
const ethBook = (exchange) => exchange.perp_dexs[0].books[1];

test.each([
  [
    "perpAccounts",
    /\.u at byte \d+: 1152921504606846976 is too large/,
    (_, l) => (userOf(l, 0).u = 2n ** 60n),
  ],
  [
    "positions",
    /ETH position of 0xbbbb.*no margin table 77/,
    (_, l) => (userOf(l, 1).p.p[1][1].M = 77),
  ],
  ["positions", /has no asset 9/, (_, l) => (userOf(l, 0).p.p[0][0] = 9)],
  [
    "spotBalances",
    /no token 100000010/,
    (_, l) => l.scl.user_states[0][1].b.push([100_000_010, { t: 1 }]),
  ],
  [
    "restingOrders",
    /order 70 of 0xdddd.*does not cover/,
    (_, l) => (l.scl.user_states[0][1].b[0][1].t = 1),
  ],
  ["accountModes", /ust\[\]\.a at byte \d+: "z" has no known/, (_, l) => (l.ust[1][1].a = "z")],
  ["triggerOrders", /"X" has no known/, (e) => (ethBook(e).user_states[1][1].u[0][1].c.d = "X")],
  ["priceLevels", /queue breaks at slot 6/, (e) => (ethBook(e).bod.e[6].o.n = 6)],
  [
    "twaps",
    /whole minutes/,
    (e) => (e.perp_dexs[0].twap_tracker.user_to_id_to_state[0][1][0][1].s.d = 61),
  ],
  ["builderApprovals", /expected an integer/, (_, l) => (l.ftr.user_states[0][1].m[0][1] = "0.1%")],
  ["vaults", /vlt at byte \d+: expected a list/, (_, l) => (l.vlt = 5)],
  [
    "marginTables",
    /table 56/,
    (_, l) =>
      (l.cls[0].meta.marginTableIdToMarginTable = [
        [56, { margin_tiers: [{ max_leverage: 40 }, { max_leverage: 50 }] }],
      ]),
  ],
])("%s that cannot be held are named, and the rest runs: %s", (kind, cause, change) => {
  const file = changed(change);
  // The checks refuse a reduce-only order whose position is gone. The engine ends it at its match.
  ethBook(file.exchange).bod.e[0].o.c.r = false;
  const ex = after(file);
  expect(ex.report.leftOut[0]).toEqual({ kind, count: 1, first: expect.stringMatching(cause) });
  checkAftermath(ex);
});

test.each([{ M: 77 }, { M: "25" }, { f: { a: 0.5 } }])(
  "a position that is left out for %j is closed at its entry price",
  (fault) => {
    const ex = after(
      changed((_, locus) => {
        for (const [user, at] of [
          [0, 0],
          [1, 1],
        ])
          Object.assign(userOf(locus, user).p.p[at][1], fault);
      }),
    );
    // A long of $19,000 with -$9,000, and a short of $21,000 with $25,000 of its own and $5,000.
    const values = [ALICE, BOB].map((user) => ex.account(user).marginSummary.accountValue);
    expect(values).toEqual(["10000.0", "9000.0"]);
  },
);

test("a sum that disagrees is named with both values, and a missing side gets a stand-in", () => {
  const { report } = imported(
    changed((exchange, locus) => {
      locus.scl.user_states[0][1].b[0][1].h = 5;
      locus.cls[0].user_states.open_order_tracker.user_to_data[0][1].e = 1 * USD;
      userOf(locus, 0).p.p[0][1].s = 100_001;
      ethBook(exchange).total_sz = [35_000, 9];
    }),
  );
  expect(report.imported.standIns).toBe(1);
  expect(Object.values(report.checks).flatMap(({ first }) => first ?? [])).toEqual([
    "ETH: expected 35000,9, found 35000,10000",
    "ETH: expected 0, found 1",
    `the USDC of ${DAVE}: expected 5, found 3900000000`,
    `${CAROL} in dex 0: expected 1000000, found 297499500`,
  ]);
});

test.each([
  [/exchange\.locus\.ctx\.height at byte \d+: it is missing/, (_, l) => delete l.ctx.height],
  [/ctx\.time at byte \d+: expected a time/, (_, l) => (l.ctx.time = "yesterday")],
  [/meta\.pdi at byte \d+: expected 0/, (_, l) => l.cls.reverse()],
  [/cls at byte \d+: expected the main dex/, (_, l) => (l.cls = [])],
  [
    /perp ETH: there is no margin table 99/,
    (_, l) => (l.cls[0].meta.universe[1].marginTableId = 99),
  ],
  [/exchange\.locus at byte \d+: it is missing/, (e) => delete e.locus],
])("a fault in what all else refers to ends the import: %s", (message, change) => {
  expect(() => imported(changed(change))).toThrow(message);
});

test("the L4 view has each side best first, children under their parent and triggers last", () => {
  const { books, height } = readL4Books(cursorOver(pack(wholeFile())), false);
  const byCoin = new Map(books);
  expect([height, [...byCoin.keys()]]).toEqual([HEIGHT, ["BTC", "ETH", "xyz:GOLD", "@1"]]);
  expect(byCoin.get("ETH")).toMatchObject([
    [
      { oid: 30, limitPx: "1990.0", sz: "1.0", origSz: "1.5", tif: "Alo" },
      { oid: 20, tif: null, children: [{ oid: 21 }, { oid: 22 }] },
      { oid: 10 },
    ],
    [
      { oid: 40, orderType: "Take Profit Limit", triggerCondition: "Triggered", isTrigger: false },
      { oid: 50, orderType: "Stop Market", isPositionTpsl: true, triggerPx: "1995.0" },
    ],
  ]);
  expect(byCoin.get("@1")).toMatchObject([[{ limitPx: "39.0", sz: "1.0" }], []]);
});
