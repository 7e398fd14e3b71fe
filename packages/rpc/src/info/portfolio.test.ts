import { expect, test } from "vitest";
import {
  ALICE,
  address,
  BOB,
  CAROL,
  DAVE,
  ETH,
  Scenario,
  SPOT,
} from "../../../engine/test/scenario.ts";
import { indexedChain } from "../../test/indexed-chain.ts";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const MICROS = 1_000_000;
const PURR = `PURR:0x${"1".repeat(32)}`;

async function start(options = {}) {
  const ex = new Scenario({ ...SPOT, ...options });
  const { ask } = await indexedChain(ex);
  /** Where one of the charts ends. */
  const standing = async (user, period = "allTime") => {
    const chart = new Map(await ask({ type: "portfolio", user })).get(period);
    return {
      value: chart.accountValueHistory.at(-1)[1],
      pnl: chart.pnlHistory.at(-1)[1],
      vlm: chart.vlm,
    };
  };
  return { ex, ask, standing };
}

/** One block much later, so that no funding is paid for the hours between. */
function skip(ex, ms) {
  ex.now += ms;
  ex.block();
}

test("deposits and transfers change the value, and are no profit", async () => {
  const { ex, standing } = await start();
  ex.fund(DAVE, { usd: "1000" });
  const steps = [
    [() => ex.fund(DAVE, { usd: "500" }), "1500.0"],
    [() => ex.fund(DAVE, { PURR: "1000", HYPE: "10" }), "2100.0"],
    [() => ex.must(DAVE, { type: "usdSend", destination: BOB, amount: "300" }), "1800.0"],
    [() => ex.must(ALICE, { type: "usdSend", destination: DAVE, amount: "50" }), "1850.0"],
    [() => ex.must(DAVE, { type: "usdClassTransfer", amount: "100", toPerp: false }), "1850.0"],
    [
      () => ex.must(DAVE, { type: "spotSend", destination: BOB, token: PURR, amount: "500" }),
      "1750.0",
    ],
    [() => ex.must(DAVE, { type: "cDeposit", wei: 5e8 }), "1750.0"],
  ];
  for (const [step, value] of steps) {
    ex.now += 1000;
    step();
    expect(await standing(DAVE)).toEqual({ value, pnl: "0.0", vlm: "0.0" });
  }
  expect(await standing(DAVE, "perpDay")).toEqual({ value: "1150.0", pnl: "0.0", vlm: "0.0" });
  expect(await standing(BOB)).toEqual({ value: "1000400.0", pnl: "0.0", vlm: "0.0" });
});

test("a trade's profit is the move less the fees, and leaves each period in its time", async () => {
  const { ex, standing } = await start();
  ex.fund(DAVE, { usd: "1000" });
  ex.now += 1000;
  ex.trade(DAVE, "buy", "1", "2000");
  ex.setPrice(ETH, "2100");
  // The taker pays 0.045%: 0.9 to open, and 0.945 to close.
  expect(await standing(DAVE)).toEqual({ value: "1099.1", pnl: "99.1", vlm: "2000.0" });
  ex.trade(DAVE, "sell", "1", "2100");

  const closed = { value: "1098.155", pnl: "98.155", vlm: "4100.0" };
  for (const period of ["day", "perpDay"]) expect(await standing(DAVE, period)).toEqual(closed);
  skip(ex, 2 * DAY);
  expect(await standing(DAVE, "day")).toEqual({ ...closed, pnl: "0.0", vlm: "0.0" });
  for (const period of ["week", "perpMonth"]) expect(await standing(DAVE, period)).toEqual(closed);
});

/** Alice's vault with 1000 of hers and 1000 of Bob's. `earn` makes it 200, less 1.89 in fees. */
async function startVault() {
  const { ex, ask, standing } = await start();
  const words = { name: "vault", description: "A vault for a test." };
  const vaultAddress = ex.must(ALICE, {
    type: "createVault",
    ...words,
    initialUsd: 1000 * MICROS,
  }).data;
  const transfer = (user, usd) =>
    ex.must(user, {
      type: "vaultTransfer",
      vaultAddress,
      isDeposit: usd > 0,
      usd: Math.abs(usd) * MICROS,
    });
  transfer(BOB, 1000);
  const earn = () => {
    for (const [b, p] of [
      [true, "2000"],
      [false, "2200"],
    ]) {
      ex.setPrice(ETH, p);
      ex.rest(CAROL, b ? "sell" : "buy", "1", p);
      const orders = [{ a: ETH, b, p, s: "1", r: false, t: { limit: { tif: "Ioc" } } }];
      ex.act(ALICE, { type: "order", orders, grouping: "na" }, { vaultAddress });
    }
  };
  const apr = async () => (await ask({ type: "vaultDetails", vaultAddress })).apr;
  return { ex, standing, vaultAddress, transfer, earn, apr };
}

test("a vault's apr is 30 days' profit over its mean value, for a year", async () => {
  const { ex, transfer, earn, apr } = await startVault();
  skip(ex, 20 * DAY);
  expect(await apr()).toBe(0);
  earn();
  skip(ex, 15 * DAY);
  const expected = (198.11 / ((2000 + 2198.11) / 2)) * (365 / 30);
  expect(await apr()).toBeCloseTo(expected, 6);

  // Money that has only just come in has not been at work.
  transfer(ALICE, 500_000);
  expect(await apr()).toBeCloseTo(expected, 6);
  skip(ex, 16 * DAY);
  expect(await apr()).toBe(0);
});

test("what a vault pays out, with its leader's commission, is no loss to it", async () => {
  const { ex, standing, vaultAddress, transfer, earn } = await startVault();
  skip(ex, HOUR);
  earn();
  skip(ex, 2 * DAY);
  expect((await standing(BOB)).pnl).toBe("99.055");
  transfer(BOB, -500);
  expect(await standing(vaultAddress)).toMatchObject({ value: "1698.11", pnl: "198.11" });
  ex.must(ALICE, { type: "vaultDistribute", vaultAddress, usd: 1000 * MICROS });
  expect((await standing(vaultAddress)).pnl).toBe("198.11");
});

test("what a parent vault gives its child is no profit to either", async () => {
  const [parent, child] = ["1", "2"].map(address);
  const protocolVault = { user: parent, leader: ALICE, usd: "9000", children: [child] };
  const { ex, standing } = await start({ protocolVault });
  for (const isDeposit of [true, true, false]) {
    ex.now += HOUR;
    const action = { type: "vaultTransfer", vaultAddress: child, isDeposit, usd: 100 * MICROS };
    expect(ex.act(ALICE, action, { vaultAddress: parent })).toEqual({ type: "default" });
    expect(await standing(parent)).toMatchObject({ value: "9000.0", pnl: "0.0" });
    expect((await standing(child)).pnl).toBe("0.0");
  }
});
