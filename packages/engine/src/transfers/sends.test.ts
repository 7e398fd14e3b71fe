import { describe, expect, test } from "vitest";
import { realJson, realLines, realTest } from "../../../protocol/test/real-data.ts";
import { registerAsset, sendAsset } from "../../test/actions.ts";
import { cash, expectRefused, ledger, tokens } from "../../test/records.ts";
import { ALICE, address, BOB, DAVE, PURR_USDC, Scenario, SPOT } from "../../test/scenario.ts";
import { ASSISTANCE_FUND } from "../fees/collect.ts";

const spotSend = (destination, token, amount) => ({ type: "spotSend", destination, token, amount });
const classTransfer = (amount, toPerp) => ({ type: "usdClassTransfer", amount, toPerp });

function holding(held, usd = "0") {
  const account = { tokens: held, delegatedHype: "500000", volume: "100000" };
  return new Scenario({ ...SPOT, funds: { [ALICE]: usd }, stakes: { [ALICE]: account } });
}

describe("a transfer", () => {
  test("moves a token, named with or without its id", () => {
    const ex = holding({ PURR: "10" });
    ex.must(ALICE, spotSend(BOB, `PURR:0x${"1".repeat(32)}`, "2.5"));
    expect(ledger(ex)).toMatchObject([{ token: "PURR", amount: "2.5", usdcValue: "0.5" }]);
    ex.must(ALICE, sendAsset(BOB, "PURR", "0.00001"));
    expect([ALICE, BOB].map((user) => tokens(ex, user, "PURR"))).toEqual(["7.49999", "2.50001"]);
  });

  test("moves USDC between spot and perps, of one user or of two", () => {
    const ex = holding({ USDC: "10" });
    ex.must(ALICE, classTransfer("6", true));
    ex.must(ALICE, classTransfer("1", false));
    ex.must(ALICE, sendAsset(BOB, "USDC", "2", { sourceDex: "" }));
    const held = [tokens(ex, ALICE, "USDC"), cash(ex, ALICE), tokens(ex, BOB, "USDC")];
    expect(held).toEqual(["5.0", "3.0", "2.0"]);
  });

  test("cannot take what an order holds", () => {
    const ex = holding({ PURR: "100" });
    ex.rest(ALICE, "sell", "60", "0.2", "Gtc", { a: PURR_USDC });
    expectRefused(ex, ALICE, spotSend(BOB, "PURR", "40.00001"), "Insufficient balance");
    ex.must(ALICE, spotSend(BOB, "PURR", "40"));
  });

  test.each([
    [spotSend(BOB, "PURR", "0"), "must be positive"],
    [spotSend(BOB, "PURR", "0.000001"), "no more decimals"],
    [spotSend(BOB, "PURR", "9".repeat(40)), /Insufficient|Amount/],
    [spotSend(BOB, `PURR:0x${"3".repeat(32)}`, "1"), "Unknown token"],
    [spotSend(ALICE, "PURR", "1"), "self-transfer"],
    [classTransfer("0.0000001", true), "6 in a perp dex"],
    [classTransfer("1", false), "Insufficient balance"],
    [sendAsset(BOB, "PURR", "1", { destinationDex: "" }), "Only the collateral"],
    [sendAsset(BOB, "USDC", "1", { destinationDex: "none" }), "Invalid perp DEX"],
    [sendAsset(`0x20${"0".repeat(38)}`, "USDC", "1", { destinationDex: "" }), "must go to spot"],
  ])("case %# is refused", (action, words) => {
    expectRefused(holding({ PURR: "10", USDC: "10" }), ALICE, action, words);
  });

  test("of a unified account draws on its one balance", () => {
    const ex = holding({ USDC: "10" }, "5");
    ex.must(ALICE, { type: "userSetAbstraction", user: ALICE, abstraction: "unifiedAccount" });
    expectRefused(ex, ALICE, classTransfer("1", true), "unified account");
    expectRefused(ex, ALICE, sendAsset(DAVE, "USDC", "15", { sourceDex: "" }), "activation fee");
    ex.must(ALICE, { type: "usdSend", destination: BOB, amount: "15" });
    expect([tokens(ex, ALICE, "USDC"), cash(ex, BOB)]).toEqual(["0.0", "1000015.0"]);
  });
});

describe("the activation fee", () => {
  test("is 1 USDC on top of any token, once", () => {
    const ex = holding({ PURR: "10", USDC: "1" });
    ex.must(ALICE, spotSend(DAVE, "PURR", "1"));
    expect(ledger(ex)).toMatchObject([{ fee: "1.0", feeToken: "USDC" }]);
    expect(tokens(ex, ASSISTANCE_FUND, "USDC")).toBe("1.0");
    ex.must(ALICE, spotSend(DAVE, "PURR", "1"));
    expect(ledger(ex)).toMatchObject([{ fee: "0.0", feeToken: "" }]);
    expectRefused(ex, ALICE, spotSend(address(1), "PURR", "1"), "activation fee");
  });

  test("cannot come out of the funds that are sent", () => {
    const ex = holding({ USDC: "10" });
    expectRefused(ex, ALICE, spotSend(DAVE, "USDC", "9.00000001"), "activation fee");
    ex.must(ALICE, spotSend(DAVE, "USDC", "9"));
    const inPerps = holding({}, "10");
    const all = sendAsset(DAVE, "USDC", "10", { sourceDex: "" });
    expectRefused(inPerps, ALICE, all, "activation fee");
  });

  test("can come from the main dex when all of another dex's balance is sent", () => {
    const ex = holding({ USDC: "10" }, "1");
    ex.must(ALICE, registerAsset("X", true));
    ex.must(ALICE, sendAsset(ALICE, "USDC", "10", { destinationDex: "abc" }));
    ex.must(ALICE, sendAsset(DAVE, "USDC", "10", { sourceDex: "abc" }));
    expect([cash(ex, ALICE), tokens(ex, DAVE, "USDC")]).toEqual(["0.0", "10.0"]);
  });
});

describe("recorded ledger entries", () => {
  const recorded = (name) => realJson(`api/info/userNonFundingLedgerUpdates/${name}.json`).response;
  const expectEntry = (ex, delta) =>
    expect(JSON.stringify(ledger(ex))).toBe(JSON.stringify([delta]));

  realTest("class transfers are the same to the byte", () => {
    const deltas = [...recorded("mainnet-2025-08-30"), ...recorded("unknown-2024-09-03")]
      .map(({ delta }) => delta)
      .filter(({ type }) => type === "accountClassTransfer");
    expect(deltas).toHaveLength(3);
    for (const delta of deltas) {
      const ex = holding({ USDC: "10" }, "3000000");
      ex.must(ALICE, classTransfer(Number(delta.usdc).toFixed(6), delta.toPerp));
      expectEntry(ex, delta);
    }
  });

  realTest("a spot transfer is the same to the byte", () => {
    const [{ delta }] = recorded("mainnet-2026-06-17");
    const max = { name: "MAX", szDecimals: 1, weiDecimals: 6, index: 3 };
    const ex = new Scenario({
      tokens: [...SPOT.tokens, { ...max, tokenId: `0x${"3".repeat(32)}` }],
      funds: { [delta.user]: "0", [delta.destination]: "0" },
      stakes: { [delta.user]: { tokens: { MAX: delta.amount } } },
    });
    ex.now = delta.nonce;
    ex.must(delta.user, spotSend(delta.destination, "MAX", delta.amount));
    expectEntry(ex, delta);
  });

  realTest("a send to HyperEVM is the same to the byte, its gas included", () => {
    const [line] = realLines("node/misc_events/misc_events_1030773868.jsonl");
    const { inner } = JSON.parse(line).events[0];
    const { user, destination, amount, nonce } = inner.LedgerUpdate.delta;
    const stakes = { [user]: { tokens: { USDC: amount, HYPE: "1" } } };
    const ex = new Scenario({ ...SPOT, funds: { [user]: "0" }, stakes });
    ex.now = nonce;
    ex.must(user, sendAsset(destination, "USDC", amount));
    expect(JSON.stringify(ex.last.miscEvents[0].inner)).toBe(JSON.stringify(inner));
  });
});
