import { createState, views } from "@hl-replica/engine";
import { expect, test } from "vitest";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { wallet } from "../../test/program.ts";
import { loadGenesis } from "../genesis-file.ts";

const answer = (view) => JSON.parse(JSON.stringify(view(createState(loadGenesis(null)))));

test("the first ten accounts of the test mnemonic are funded", () => {
  const expected = Array.from({ length: 10 }, (_, index) => wallet(index).address.toLowerCase());
  expect(loadGenesis(null).accounts.map(({ user }) => user)).toEqual(expected);
});

realTest("the perps and margin tables are mainnet's, at mainnet's ids", () => {
  const real = realJson("api/info/meta/mainnet-2026-07-15.json").response;
  expect(answer(({ perps }) => views.meta(perps))).toEqual({
    ...real,
    universe: real.universe.slice(0, 13),
  });
});

realTest("USDC and PURR/USDC are listed as on mainnet", () => {
  const real = realJson("api/info/spotMeta/mainnet-2026-06-17.json").response;
  const ours = answer(views.spotMeta);
  expect(JSON.stringify(ours.universe[0])).toBe(JSON.stringify(real.universe[0]));
  expect(JSON.stringify(ours.tokens[0])).toBe(
    JSON.stringify({ ...real.tokens[0], evmContract: null }),
  );
});
