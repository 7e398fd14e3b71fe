import fc from "fast-check";
import { expect, test } from "vitest";
import {
  ALICE,
  address,
  BOB,
  CAROL,
  ETH,
  exit,
  Scenario,
  VALIDATOR,
  wire,
} from "../../../test/scenario.ts";
import { assetCtxs } from "../../views/index.ts";
import { fma } from "./fma.ts";

const MINUTE = 60_000;
const prices = (ex) => {
  const { oraclePx, markPx } = assetCtxs(ex.state)[ETH];
  return [oraclePx, markPx];
};
const vote = (ex, spot, external, validator = VALIDATOR) =>
  ex.act(validator, {
    type: "validatorL1UpdateReferenceOracle",
    oraclePxs: spot ? [["ETH", spot]] : [],
    externalPerpPxs: external ? [["ETH", external]] : [],
  });

/** A market that is priced by medians, with this best bid and ask and last trade. */
function market(px, [bid, ask, last], options = {}) {
  const ex = new Scenario({ eth: { pricing: "medians", px }, ...options });
  ex.setPrice(ETH, px);
  ex.trade(ALICE, "buy", "1", last);
  ex.orders(BOB, [wire("buy", "1", bid), wire("sell", "1", ask)]);
  return ex;
}

test("block 1192112978: the mark is the median of three, with no limit on its step", () => {
  const ex = market("107.13", ["106.88", "108.79", "108.15"]);
  vote(ex, "109.17", "109.17");
  ex.advance(3000);
  expect(prices(ex)[1]).toBe("107.13");
  ex.setPrice(ETH, "109.35");
  expect(prices(ex)[1]).toBe("109.17");
});

test("a median is of fresh votes, refreshed every three seconds, and stays when they expire", () => {
  const validators = [VALIDATOR, address(7), address(8)];
  const ex = market("100", ["1000", "1002", "1001"], { validators });
  const oracle = () => {
    ex.setPrice(ETH, "50");
    return prices(ex)[0];
  };
  vote(ex, "100", null);
  vote(ex, "100.03", null, validators[1]);
  // Until the refresh there are only the submitted price and the book's.
  expect(oracle()).toBe("525.5");
  ex.advance(3000);
  expect(oracle()).toBe("100.01");
  ex.advance(6000);
  vote(ex, "120", null, validators[2]);
  ex.advance(3000);
  expect(oracle()).toBe("120.0");
  ex.advance(MINUTE);
  expect(oracle()).toBe("120.0");
});

test("submitted prices round half to even", () => {
  const ex = new Scenario();
  const rounded = ["2000.005", "2000.015"].map((px) => {
    ex.setPrice(ETH, px);
    return prices(ex)[1];
  });
  expect(rounded).toEqual(["2000.0", "2000.02"]);
});

test("the basis counts from its 120th sample, and a gap of over 120 s clears it", () => {
  // The book stands 2% above the spot price, and the outside perps far below it.
  const ex = market("100", ["101.9", "102.1", "102"]);
  const voteAfter = (samples, gap = 3000) => {
    for (let count = 0; count < samples; count++) {
      vote(ex, "100", "50");
      ex.now += gap;
      ex.setPrice(ETH, "100");
    }
    vote(ex, "100", "50");
    return ex.state.perps.markets[ETH].feed.mark.votes.get(VALIDATOR).px;
  };
  expect(voteAfter(118)).toBe(100_00);
  expect(voteAfter(1)).toBe(102_00);
  expect(prices(ex)[0]).toBe("100.0");
  expect(voteAfter(1, 120_001)).toBe(100_00);
});

test("with one input missing, the local average stands in for it", () => {
  const ex = market("100", ["99", "101", "100"]);
  ex.setPrice(ETH, "100");
  ex.orders(BOB, [wire("buy", "1", "100.9")]);
  ex.now += 3000;
  ex.trade(ALICE, "buy", "1", "101");
  vote(ex, "50", null);
  // The book's price is now 101 for 3 s, after 100 for 1 s that has decayed by a thirtieth.
  const expected = (100 * (29 / 30) + 101 * 3) / (29 / 30 + 3);
  expect(ex.state.perps.markets[ETH].feed.mark.votes.get(VALIDATOR).px).toBe(
    Math.round(expected * 100),
  );
});

test("without a price action for ten seconds, the last submission meets the book again", () => {
  const ex = market("100", ["109", "111", "110"]);
  ex.advance(9999);
  expect(prices(ex)).toEqual(["100.0", "100.0"]);
  ex.advance(1);
  expect(prices(ex)).toEqual(["105.0", "105.0"]);
});

test("a hyperp's oracle is the documented mean of its marks, and its mark is capped", () => {
  const ex = new Scenario({ eth: { pricing: "hyperp", px: "100" } });
  ex.setPrice(ETH, "1000");
  expect(prices(ex)).toEqual(["100.0", "300.0"]);
  ex.setPrice(ETH, "200");
  ex.advance(480 * MINUTE);

  let sum = 0;
  for (let i = 0; i < 1440; i++) sum += (i < 480 ? 200 : 100) * Math.exp(-i / 480);
  const oracle = (sum * (1 - Math.exp(-1 / 480))) / (1 - Math.exp(-3));
  expect(prices(ex)).toEqual([oracle.toFixed(2), "200.0"]);

  vote(ex, null, "60");
  ex.advance(3000);
  expect(prices(ex)[1]).toBe("90.0");
});

test("a delisted market settles at the last hour's mean oracle, with no fee, and takes no more orders", () => {
  const ex = new Scenario();
  ex.trade(ALICE, "buy", "1", "2000");
  ex.trade(BOB, "buy", "2", "2000");
  ex.orders(ALICE, [wire("buy", "1", "1500"), exit("sell", "1", "1000")]);
  ex.setPrice(ETH, "2400");
  ex.advance(15 * MINUTE);
  ex.must(VALIDATOR, { type: "DevnetDelistAction", asset: ETH });

  expect(ex.statuses).toEqual(["6 delistedCanceled 1.0", "5 delistedCanceled 1.0"]);
  expect(ex.fillsOf(ALICE)).toMatchObject([
    { dir: "Settlement", px: "2100.0", fee: "0.0", closedPnl: "100.0" },
  ]);
  expect([ALICE, BOB, CAROL].map((user) => ex.position(user))).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  expect(ex.order(ALICE, "buy", "1", "2100")).toEqual({ error: "Trading is halted. asset=1" });
});

test("the fused multiply-add equals exact arithmetic rounded once", () => {
  const mantissa = fc.bigInt({ min: -(2n ** 53n), max: 2n ** 53n });
  let differsFromPlain = 0;
  fc.assert(
    fc.property(
      mantissa,
      mantissa,
      mantissa,
      fc.nat(60),
      fc.boolean(),
      (a, b, c, shift, cancels) => {
        const addend = cancels ? -BigInt(Number(a * b)) : c << BigInt(shift);
        // Converting a bigint rounds once, to nearest even.
        const exact = Number(a * b + addend);
        expect(fma(Number(a), Number(b), Number(addend)) + 0).toBe(exact);
        if (Number(a) * Number(b) + Number(addend) !== exact) differsFromPlain++;
      },
    ),
    { seed: 4, numRuns: 20_000 },
  );
  expect(differsFromPlain).toBeGreaterThan(1000);
});
