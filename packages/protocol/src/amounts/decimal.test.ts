import fc from "fast-check";
import { formatUnits as viemFormat, parseUnits as viemParse } from "viem";
import { expect, test } from "vitest";
import { realFiles, realLines, realTest } from "../../test/real-data.ts";
import { mulDiv } from "./arithmetic.ts";
import {
  formatExact,
  formatUnits,
  normalizeDecimal,
  parseUnits,
  reprint,
  roundUnits,
} from "./decimal.ts";
import { perpScale, tickAt } from "./units.ts";

const SEEDED = { seed: 1, numRuns: 3000 };
const magnitude = fc
  .integer({ min: 0, max: 15 })
  .chain((digits) => fc.maxSafeNat().map((n) => n % 10 ** digits));
const decimals = fc.integer({ min: 0, max: 8 });

test.each([
  [5_000_000, 6, "5.0"],
  [0, 6, "0.0"],
  [-0, 6, "0.0"],
  [-1, 6, "-0.000001"],
  [1, 8, "0.00000001"],
  [2_225_318_223_051, 6, "2225318.2230509999"],
  [10_640_756, 1, "1064075.6000000001"],
])("%d at %d decimals prints as mainnet's %s", (units, scale, text) => {
  expect(formatUnits(units, scale)).toBe(text);
});

test("the quick way of printing equals ten decimals of a double", () => {
  const slow = (units, scale) =>
    (units / 10 ** scale).toFixed(10).replace(/0+$/, "").replace(/\.$/, ".0");
  const nearTheSwitch = fc
    .integer({ min: 200_000, max: 1_100_000 })
    .chain((whole) => fc.nat(999_999).map((part) => [whole * 1e6 + part, 6]));
  fc.assert(
    fc.property(fc.oneof(fc.tuple(magnitude, decimals), nearTheSwitch), ([units, scale]) => {
      expect(formatUnits(units, scale)).toBe(slow(units, scale));
    }),
    SEEDED,
  );
});

test("a text is printed again as its units would be", () => {
  const digits = (max) => fc.stringMatching(new RegExp(`^[0159]{0,${max}}$`));
  fc.assert(
    fc.property(digits(7), fc.option(digits(10)), fc.nat(10), (whole, fraction, scale) => {
      const text = fraction === null ? whole : `${whole}.${fraction}`;
      const units = parseUnits(text, scale);
      if (typeof units !== "number") return;
      expect(reprint(text, units, scale)).toBe(formatUnits(units, scale));
    }),
    SEEDED,
  );
});

realTest("every position in real fills prints back to its own text", () => {
  const texts = realFiles("node/fills")
    .flatMap(realLines)
    .flatMap((line) => JSON.parse(line).events)
    .filter(([, fill]) => !/^@|\//.test(fill.coin))
    .map(([, fill]) => fill.startPosition);
  expect(texts.filter((text) => text.length > 16).length).toBeGreaterThan(10);
  expect(texts.map((text) => formatUnits(Number(roundUnits(text, 5)), 5))).toEqual(texts);
});

test("exact printing and parsing agree with viem", () => {
  fc.assert(
    fc.property(magnitude, decimals, (units, scale) => {
      const text = viemFormat(BigInt(units), scale);
      expect(formatExact(units, scale)).toBe(text);
      expect(parseUnits(text, scale)).toBe(Number(viemParse(text, scale)));
    }),
    SEEDED,
  );
});

test("parsing never rounds", () => {
  expect(parseUnits("1.2345", 3)).toBe("tooPrecise");
  expect(parseUnits("1.234000", 3)).toBe(1234);
  expect(parseUnits("9007199254.740991", 6)).toBe(Number.MAX_SAFE_INTEGER);
  expect(parseUnits("9007199254.740992", 6)).toBe("tooLarge");
  expect(parseUnits("9".repeat(64), 0)).toBe("tooLarge");
});

test.each([
  ["0.5", 0n],
  ["1.5", 2n],
  ["2.5", 2n],
  ["2.5001", 3n],
  ["2.4999", 2n],
  ["-1.5", -2n],
])("%s rounds half to even", (text, units) => {
  expect(roundUnits(text, 0)).toBe(units);
});

test.each([
  ["1.50", "1.5"],
  ["100", "100"],
  ["100.0", "100"],
  ["007.10", "7.1"],
  ["0.0", "0"],
  ["00.5", "0.5"],
])("%s is hashed as %s", (text, canonical) => {
  expect(normalizeDecimal(text)).toBe(canonical);
});

test("a wide product is divided exactly, and toward minus infinity", () => {
  fc.assert(
    fc.property(fc.maxSafeInteger(), fc.maxSafeNat(), fc.maxSafeNat(), (a, x, y) => {
      const [b, c] = [Math.min(x, y), Math.max(x, y, 1)];
      const quotient = BigInt(mulDiv(a, b, c));
      const remainder = BigInt(a) * BigInt(b) - quotient * BigInt(c);
      expect(remainder >= 0n && remainder < BigInt(c)).toBe(true);
    }),
    SEEDED,
  );
});

// The examples of the official page on tick and lot size.
test.each([
  ["1234.5", 0, true],
  ["1234.56", 0, false],
  ["0.001234", 0, true],
  ["123456", 0, true],
  ["12345.6", 0, false],
  ["0.01234", 1, true],
])("the price %s with szDecimals %d is valid: %s", (text, szDecimals, isValid) => {
  const scale = perpScale(szDecimals);
  const px = parseUnits(text, scale.pxDecimals);
  expect(px % tickAt(px, scale) === 0).toBe(isValid);
});
