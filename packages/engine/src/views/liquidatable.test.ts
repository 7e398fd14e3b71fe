import { expect, test } from "vitest";
import { ALICE, BOB, DAVE, ETH, Scenario } from "../../test/scenario.ts";

// Dave is long 1 ETH from 2000 with 200 behind it. Maintenance is 2% of the position's value.
test.each([
  ["cross", true, "200.9", 0],
  [{ isolated: { asset: ETH } }, false, "1000", 900_000],
])(
  "a pool that the book cannot take is listed until it recovers: %j",
  (index, isCross, usd, fee) => {
    const ex = new Scenario({ funds: { [DAVE]: usd } });
    ex.leverage(DAVE, 10, ETH, isCross);
    ex.trade(DAVE, "buy", "1", "2000");
    ex.setPrice(ETH, "1840");
    expect(ex.view("liquidatable")).toEqual([]);

    ex.setPrice(ETH, "1830");
    ex.block();
    const equity = 30_000_000 - fee;
    expect(ex.view("liquidatable")).toEqual([
      { user: DAVE, positionIndex: index, marginAvailable: [equity - 36_600_000, equity] },
    ]);
    ex.setPrice(ETH, "1900");
    expect(ex.view("liquidatable")).toEqual([]);
  },
);

test("one that the book has taken a part of keeps its place in the list", () => {
  const ex = new Scenario({ funds: { [ALICE]: "200.9", [DAVE]: "200.9" } });
  for (const user of [DAVE, ALICE]) ex.trade(user, "buy", "1", "2000");
  ex.rest(BOB, "buy", "0.01", "1830");
  ex.setPrice(ETH, "1830");
  expect(ex.position(ALICE).szi).toBe("0.99");
  expect(ex.view("liquidatable").map(({ user }) => user)).toEqual([ALICE, DAVE]);
});
