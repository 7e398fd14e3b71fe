import { describe, expect, test } from "vitest";
import { ALICE, BOB, CAROL, DAVE } from "../../test/scenario.ts";
import { NEW_ASSET, NEW_PAIR, NEW_TOKEN, SpotScenario } from "../../test/spot-scenario.ts";

const token = NEW_TOKEN;
const OK = { type: "default" };

function registered() {
  const ex = new SpotScenario();
  ex.registerToken();
  const list = (userAndWei, existingTokenAndWei = [], blacklistUsers = undefined) =>
    ex.deploy("userGenesis", { token, userAndWei, existingTokenAndWei, blacklistUsers });
  const listed = () => ex.view("spotDeployState", DAVE).states[0];
  return { ex, list, listed };
}

test("a token trades only after the fifth step", () => {
  const ex = new SpotScenario();
  ex.createToken();
  const sell = () => ex.order(ALICE, "sell", "100", "1", "Gtc", { a: NEW_ASSET });
  expect(sell().error).toMatch(/halted/);
  expect(ex.view("spotDeployState", DAVE).states).toMatchObject([{ token, spots: [NEW_PAIR] }]);
  ex.mustDeploy("registerHyperliquidity", { spot: 2, startPx: "1", orderSz: "0", nOrders: 0 });
  expect(sell()).toHaveProperty("resting");
  expect(ex.view("spotDeployState", DAVE).states).toEqual([]);
  const { universe, tokens } = ex.view("spotMeta");
  expect(universe[2]).toEqual({ tokens: [3, 0], name: "@2", index: 2, isCanonical: false });
  expect(tokens[3]).toMatchObject({ name: "NEW", deployerTradingFeeShare: "1.0" });
  expect(ex.view("tokenDetails", ex.state.spot.tokens.get(token))).toMatchObject({
    maxSupply: "2000000.0",
    markPx: "1.0",
    deployer: DAVE,
    deployGas: "500.0",
    deployTime: "2026-01-01T12:10:00.000",
  });
  ex.expectSoundBooks();
});

test.each([
  ["SEVENCH", 2, 8, /name/],
  ["A:B", 2, 8, /name/],
  ["NEW", 2, 6, /szDecimals \+ 5/],
  ["NEW", 9, 14, /at most 8/],
  ["NEW", 2, 19, /at most 18/],
])("%s with %i and %i decimals is refused at no cost", (name, szDecimals, weiDecimals, error) => {
  const ex = new SpotScenario();
  ex.fund(DAVE, { HYPE: "500" });
  const spec = { name, szDecimals, weiDecimals };
  expect(ex.deploy("registerToken2", { spec, maxGas: 5e10 })).toMatch(error);
  expect(ex.total(DAVE, "HYPE")).toBe("500.0");
});

test("a token that takes USDC's name is not USDC", () => {
  const ex = new SpotScenario();
  ex.launchToken({ name: "USDC" });
  ex.send(ALICE, CAROL, "USDC", "5");
  expect(ex.view("spotClearinghouseState", CAROL).balances).toMatchObject([
    { token: 0, total: "100005.0" },
  ]);
});

describe("genesis", () => {
  test("an entry replaces an earlier one, in one action or across them, and zero removes it", () => {
    const { list, listed } = registered();
    list([
      [ALICE, "5"],
      [BOB, "7"],
      [ALICE, "3"],
    ]);
    list([[CAROL, "100"]], [[1, "40"]]);
    list([[BOB, "0"]], [[1, "20"]]);
    expect(listed()).toMatchObject({
      totalGenesisBalanceWei: "123",
      userGenesisBalances: [
        [ALICE, "0.00000003"],
        [CAROL, "0.000001"],
      ],
    });
  });

  test.each([
    [[[BOB, "1.5"]], [], /whole wei/],
    [[[BOB, "18446744073709551611"]], [], /2\^64/],
    [[], [[NEW_TOKEN, "1"]], /no holders/],
    [[], [[99, "1"]], /no holders/],
  ])("a list with %j and %j changes nothing", (users, anchors, error) => {
    const { list, listed } = registered();
    list([[ALICE, "1"]]);
    const before = listed();
    expect(list([[ALICE, "5"], ...users], anchors, [[CAROL, true]])).toMatch(error);
    expect(listed()).toEqual(before);
  });

  test("a short list does not walk the entries before it", () => {
    const { ex, list, listed } = registered();
    list([[ALICE, "1"]]);
    const { users } = ex.state.spot.tokens.get(token).launch;
    users[Symbol.iterator] = users.values = () => expect.unreachable();
    expect(list([[BOB, "2"]])).toEqual(OK);
    delete users[Symbol.iterator];
    delete users.values;
    expect(listed().totalGenesisBalanceWei).toBe("3");
  });

  test("maxSupply is a checksum, only the deployer may send it, and only once", () => {
    const { ex, list } = registered();
    list([[ALICE, "18446744073709551614"]]);
    const create = (maxSupply, noHyperliquidity, user) =>
      ex.deploy("genesis", { token, maxSupply, noHyperliquidity }, user);
    expect(create("100")).toMatch(/does not match/);
    expect(create("18446744073709551615", true)).toMatch(/does not match/);
    expect(create("18446744073709551616")).toMatch(/2\^64/);
    expect(create("18446744073709551614", true, BOB)).toMatch(/deployer/);
    expect(create("18446744073709551614", true)).toEqual(OK);
    expect(create("18446744073709551614", true)).toMatch(/has had its genesis/);
    expect(list([[BOB, "1"]])).toMatch(/has had its genesis/);
    ex.expectSoundBooks();
  });

  test("an anchor's holders share by what they have above a millionth of its supply", () => {
    const { ex, list } = registered();
    const held = { [ALICE]: "301", [BOB]: "101", [CAROL]: "1", [DAVE]: "999597" };
    for (const [user, PURR] of Object.entries(held)) ex.fund(user, { PURR });
    list([], [[1, "800000000"]], [[DAVE, true]]);
    ex.mustDeploy("genesis", { token, maxSupply: "800000000" });
    const got = Object.keys(held).map((user) => ex.total(user, "NEW"));
    expect(got).toEqual(["6.0", "2.0", "0.0", "0.0"]);
    ex.expectSoundBooks();
  });
});

test("the fee share can only fall, and only by its deployer", () => {
  const { ex } = registered();
  const set = (share, user) => ex.deploy("setDeployerTradingFeeShare", { token, share }, user);
  expect(set("0.012%", BOB)).toMatch(/deployer/);
  expect(set("0.012%")).toEqual(OK);
  expect(set("0.013%")).toMatch(/increased/);
  expect(ex.view("spotMeta").tokens[3].deployerTradingFeeShare).toBe("0.00012");
});

describe("pairs", () => {
  test("a first pair follows the genesis, and is its deployer's", () => {
    const { ex } = registered();
    const pair = (user) => ex.deploy("registerSpot", { tokens: [token, 0] }, user);
    expect(pair()).toMatch(/genesis/);
    ex.mustDeploy("userGenesis", { token, userAndWei: [[ALICE, "1"]], existingTokenAndWei: [] });
    ex.mustDeploy("genesis", { token, maxSupply: "1" });
    expect(pair(BOB)).toMatch(/deployer's/);
    expect(pair()).toMatchObject({ data: 2 });
    expect(pair()).toMatch(/exists/);
  });

  test("anyone can buy another pair, in an auction of its own", () => {
    const ex = new SpotScenario();
    ex.launchQuoteToken();
    const pair = (tokens) => ex.deploy("registerSpot", { tokens }, BOB);
    expect(pair([1, token])).toMatch(/Insufficient/);
    ex.fund(BOB, { HYPE: "1000", PURR: "100" });
    for (const tokens of [
      [1, 2],
      [0, token],
      [token, token],
    ])
      expect(pair(tokens)).toMatch(/quote/);
    expect(pair([1, token])).toMatchObject({ data: 3 });
    expect(pair([2, token])).toMatch(/auction completed/);
    expect(ex.total(BOB, "HYPE")).toBe("500.0");
    const sell = (sz) => ex.order(BOB, "sell", sz, "0.2", "Gtc", { a: NEW_ASSET + 1 });
    expect(sell("49").error).toMatch(/minimum value of 10 NEW/);
    expect(sell("50")).toHaveProperty("resting");
  });
});
