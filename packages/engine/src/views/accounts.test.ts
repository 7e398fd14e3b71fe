import { expect, test } from "vitest";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { createVault } from "../../test/actions.ts";
import { expectRefused } from "../../test/records.ts";
import { ALICE, BOB, DAVE, Scenario } from "../../test/scenario.ts";

test("a display name has one holder, until it is given up", () => {
  const ex = new Scenario();
  const name = (displayName) => ({ type: "setDisplayName", displayName });
  ex.must(ALICE, name("whale"));
  expectRefused(ex, BOB, name("whale"), "already in use");
  ex.must(ALICE, name(""));
  ex.must(BOB, name("whale"));
  const names = [ALICE, BOB].map((user) => ex.view("userSettings", user).displayName);
  expect(names).toEqual([null, "whale"]);
});

test("a transfer's check quotes the activation fee of a new address only", () => {
  const ex = new Scenario();
  expect([DAVE, BOB].map((user) => ex.view("preTransferCheck", user).fee)).toEqual(["1.0", "0.0"]);
});

realTest("named agents are listed as recorded, each until it expires", () => {
  const { response } = realJson("api/info/extraAgents/mainnet-2025-09-04.json");
  const ex = new Scenario();
  for (const { name, address, validUntil } of response) {
    const agentName = `${name} valid_until ${validUntil}`;
    ex.must(ALICE, { type: "approveAgent", agentAddress: address, agentName });
  }
  expect(JSON.stringify(ex.view("extraAgents", ALICE))).toBe(JSON.stringify(response));
  ex.now = response[0].validUntil + 1;
  ex.block();
  expect(ex.view("extraAgents", ALICE)).toEqual(response.slice(1));
});

realTest("a vault's role and a holder's equity have the recorded form", () => {
  const ex = new Scenario();
  const vault = ex.must(ALICE, createVault(100)).data;
  const role = realJson("api/info/userRole/mainnet-2025-08-22.json").response;
  const [equity] = realJson("api/info/userVaultEquities/mainnet-2025-08-22.json").response;
  expect(ex.view("userRole", vault)).toEqual(role);
  expect(Object.keys(ex.view("userVaultEquities", ALICE)[0])).toEqual(Object.keys(equity));
});
