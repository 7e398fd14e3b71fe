import { expect, test } from "vitest";
import { ALICE, BOB, DAVE, Scenario } from "../../test/scenario.ts";

const send = (ex, from, destination, amount) =>
  ex.act(from, { type: "usdSend", destination, amount });

test("the first transfer to an address pays the activation fee out of its amount", () => {
  const ex = new Scenario();
  send(ex, ALICE, DAVE.replaceAll("d", "D"), "50");
  expect(ex.last.miscEvents[0].inner.LedgerUpdate).toEqual({
    users: [ALICE, DAVE],
    delta: { type: "internalTransfer", usdc: "50.0", user: ALICE, destination: DAVE, fee: "1.0" },
  });
  send(ex, ALICE, DAVE, "0.5");
  expect([ALICE, DAVE].map((user) => ex.account(user).withdrawable)).toEqual(["999949.5", "49.5"]);
});

test("a transfer leaves a tenth of the notional behind, whatever the leverage", () => {
  const ex = new Scenario({ funds: { [DAVE]: "500.9" } });
  ex.trade(DAVE, "buy", "1", "2000");
  expect(send(ex, DAVE, BOB, "300.000001")).toBe("Insufficient balance for withdrawal.");
  expect(send(ex, DAVE, BOB, "300")).toEqual({ type: "default" });
});

test.each([
  [BOB, "0", /must be positive/],
  [BOB, "0.0000001", /at most 6 decimals/],
  [BOB, "9".repeat(40), /^Insufficient balance/],
  [ALICE, "1", /self-transfer/],
  [DAVE, "0.9", /activation fee/],
])("sending to %s the amount %s is refused and moves nothing", (destination, amount, error) => {
  const ex = new Scenario();
  expect(send(ex, ALICE, destination, amount)).toMatch(error);
  expect(ex.account(ALICE).withdrawable).toBe("1000000.0");
  expect(ex.act(DAVE, { type: "noop" })).toMatch(/does not exist/);
});
