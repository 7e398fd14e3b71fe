import fc from "fast-check";
import { formatUnits } from "viem";
import { expect, test } from "vitest";
import { dateTime, decimal, duration, money, padded, units } from "./format.ts";

test("wei keeps every digit, as viem prints it", () => {
  const isLikeViem = (wei, decimals) => {
    expect(units(`0x${wei.toString(16)}`, decimals).replaceAll(",", "")).toBe(
      formatUnits(wei, decimals),
    );
  };
  fc.assert(fc.property(fc.bigInt(0n, 2n ** 256n - 1n), fc.constantFrom(0, 9, 18), isLikeViem), {
    seed: 1,
  });
});

test.each([
  [decimal("-1234567.000100"), "-1,234,567.0001"],
  [decimal("-123.0"), "-123"],
  [decimal("18446744073709551615.12345678"), "18,446,744,073,709,551,615.12345678"],
  [padded("3000.0", 2), "3,000.00"],
  [money("-0.001"), "0.00"],
  [money("989804.5514999999"), "989,804.55"],
  [duration(420), "0.4 s"],
  [duration(90 * 60_000), "1.5 h"],
  [dateTime(Date.UTC(2026, 2, 1, 12)), "2026-03-01 12:00:00.000"],
])("case %# is as expected: %s", (text, expected) => {
  expect(text).toBe(expected);
});
