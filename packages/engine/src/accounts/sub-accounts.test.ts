import { expect, test } from "vitest";
import { cash, expectRefused, ledger, tokens } from "../../test/records.ts";
import { ALICE, address, CAROL, Scenario, SPOT, wire } from "../../test/scenario.ts";

const create = (name) => ({ type: "createSubAccount", name });

function traded(volume, fields = {}) {
  return new Scenario({ ...SPOT, stakes: { [ALICE]: { volume, ...fields } } });
}

test("the first needs $100,000 of volume", () => {
  const words = "until enough volume traded. Required: $100000. Traded: $12066.75.";
  expectRefused(traded("12066.75"), ALICE, create("a"), words);
});

test.each([
  ["100000", 10],
  ["300100000", 13],
])("a volume of %s allows %d", (volume, count) => {
  const ex = traded(volume);
  for (let at = 0; at < count; at++) ex.must(ALICE, create(`n${at}`));
  expectRefused(ex, ALICE, create("last"), "Too many sub-accounts");
});

test("no volume allows more than 50", () => {
  const ex = traded("0");
  ex.fund(ALICE, { volume: "9000000000" });
  const results = ex.block(Array.from({ length: 51 }, (_, at) => [ALICE, create(`n${at}`)]));
  expect(results.filter(({ res }) => res.status === "ok")).toHaveLength(50);
});

test("names are short, and differ under one master", () => {
  const ex = traded("100000");
  const [subAccountUser] = ["a", "b"].map((name) => ex.must(ALICE, create(name)).data);
  const rename = (name) => ({ type: "subAccountModify", subAccountUser, name });
  expectRefused(ex, ALICE, create("x".repeat(17)), "between 1 and 16");
  expectRefused(ex, ALICE, rename("b"), "already in use");
  ex.must(ALICE, rename("c"));
  expect(ex.view("subAccounts", ALICE).map(({ name }) => name)).toEqual(["c", "b"]);
  const role = { role: "subAccount", data: { master: ALICE } };
  expect(ex.view("userRole", subAccountUser)).toEqual(role);
});

test("funds move both ways with no fee", () => {
  const ex = traded("100000", { tokens: { PURR: "5" } });
  const sub = ex.must(ALICE, create("a")).data;
  const move = (type, isDeposit, amount) => ({ type, subAccountUser: sub, isDeposit, ...amount });
  ex.must(ALICE, move("subAccountTransfer", true, { usd: 10e6 }));
  ex.must(ALICE, move("subAccountTransfer", false, { usd: 4e6 }));
  const entry = { type: "subAccountTransfer", usdc: "4.0", user: sub, destination: ALICE };
  expect(ledger(ex)).toEqual([entry]);
  expectRefused(ex, ALICE, move("subAccountTransfer", false, { usd: 6e6 + 1 }), "Insufficient");
  ex.must(ALICE, move("subAccountSpotTransfer", true, { token: "PURR", amount: "2" }));
  expect([cash(ex, sub), tokens(ex, sub, "PURR")]).toEqual(["6.0", "2.0"]);
});

test("a sub-account's volume and its master's earn one tier for both", () => {
  const ex = traded("100000");
  const vaultAddress = ex.must(ALICE, create("a")).data;
  ex.fund(vaultAddress, { usd: "1000000" });
  ex.trade(ALICE, "buy", "1500", "2000");
  ex.rest(CAROL, "sell", "1500", "2000");
  const orders = [wire("buy", "1500", "2000")];
  ex.act(ALICE, { type: "order", orders, grouping: "na" }, { vaultAddress });
  ex.advance(86_400_000);
  const rates = [ALICE, vaultAddress].map((user) => ex.view("userFees", user).userCrossRate);
  expect(rates).toEqual(["0.0004", "0.0004"]);
});

test("each sub-account adds two named agents to the three", () => {
  const ex = traded("100000");
  const approve = (at) => ({
    type: "approveAgent",
    agentAddress: address(`1${at}`),
    agentName: `${at}`,
  });
  ex.must(ALICE, create("a"));
  for (let at = 0; at < 5; at++) ex.must(ALICE, approve(at));
  expectRefused(ex, ALICE, approve(5), "Current limit is 5");
});
