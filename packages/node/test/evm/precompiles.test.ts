// Each read precompile, through `eth_call`, against amounts that the test has put in place.
import {
  decodeAbiParameters,
  encodeAbiParameters,
  parseAbiParameters,
  parseUnits,
  toHex,
  zeroAddress,
} from "viem";
import { expect, test } from "vitest";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { limit } from "../program.ts";
import { DAY, HYPE_WEI, MICROS } from "../sdk/devnet.ts";
import { deployDex } from "../sdk/hip3.ts";
import { votedOutcome } from "../sdk/outcomes.ts";
import { plainToken } from "../sdk/tokens.ts";
import { sharedDevnet } from "./shared-devnet.ts";

const net = sharedDevnet();
const HLP = "0xdfc24b077bc1425ad1dea75bcb6f8158e10df303";
const NO_QUESTION = 0xffff_ffff;
const at = (id) => toHex(id, { size: 20 });
const encode = (types, values) =>
  types ? encodeAbiParameters(parseAbiParameters(types), values) : "0x";

async function read(id, input, values, output) {
  const answer = await net.evm.rpc("eth_call", { to: at(id), data: encode(input, values) });
  const [value] = decodeAbiParameters(parseAbiParameters(output), answer);
  const text = JSON.stringify(value, (_key, part) =>
    typeof part === "bigint" ? Number(part) : part,
  );
  return JSON.parse(text.replace(/0x\w{40}/g, (address) => address.toLowerCase()));
}

const POSITION = "(int64, uint64, int64, uint32, bool)";
const TOKEN_INFO = "(string, uint64[], uint64, address, address, uint8, uint8, int8)";
const SUPPLY = "(uint64, uint64, uint64, uint64, (address, uint64)[])";

test("positions, margin and prices of the main dex", async () => {
  const [long, short] = [await net.user(), await net.user()];
  await short.updateLeverage({ asset: 1, isCross: false, leverage: 10 });
  await short.order(limit("sell", "1", "3000"));
  await long.order(limit("buy", "1", "3000", "Ioc"));
  await long.order(limit("buy", "0.1", "2900"));
  await short.order(limit("sell", "0.1", "3100"));
  await net.core.dev({ type: "setOracle", coin: "ETH", px: "3010" });

  expect(await read(0x800, "address, uint16", [long.user, 1], POSITION)).toEqual([
    10_000,
    3000 * MICROS,
    0,
    20,
    false,
  ]);
  const { leverage } = await net.core.position(short.user);
  const rawUsd = Number(parseUnits(leverage.rawUsd, 6));
  expect(await read(0x813, "address, uint32", [short.user, 1], POSITION)).toEqual([
    -10_000,
    3000 * MICROS,
    rawUsd,
    10,
    true,
  ]);
  expect(await read(0x800, "address, uint16", [at(1), 0], POSITION)).toEqual([0, 0, 0, 20, false]);

  // It paid a fee of 1.35, has gained 10, and needs a twentieth of 3010.
  const summary = await read(
    0x80f,
    "uint32, address",
    [0, long.user],
    "(int64, uint64, uint64, int64)",
  );
  expect(summary).toEqual([1008.65, 150.5, 3010, -2001.35].map((usd) => Math.round(usd * MICROS)));
  const { withdrawable } = await net.core.info.clearinghouseState({ user: long.user });
  expect(await read(0x803, "address", [long.user], "uint64")).toBe(
    Number(parseUnits(withdrawable, 6)),
  );

  expect(await read(0x806, "uint32", [1], "uint64")).toBe(301_000);
  expect(await read(0x807, "uint32", [0], "uint64")).toBe(1_000_000);
  expect(await read(0x80e, "uint32", [1], "(uint64, uint64)")).toEqual([290_000, 310_000]);
  expect(await read(0x80a, "uint32", [0], "(string, uint32, uint8, uint8, bool)")).toEqual([
    "BTC",
    56,
    5,
    40,
    false,
  ]);
  expect(await read(0x810, "address", [long.user], "bool")).toBe(true);
  expect(await read(0x810, "address", [at(1)], "bool")).toBe(false);
});

test("Core's height", async () => {
  const before = (await net.node.health()).height;
  const height = await read(0x809, "", [], "uint64");
  expect(height).toBeGreaterThanOrEqual(before);
  expect(height).toBeLessThanOrEqual((await net.node.health()).height);
});

test("a HIP-3 perp has the index of its asset id less 100,000", async () => {
  const { coin, asset, trader } = await deployDex(net.core);
  const [maker, taker] = [await trader(), await trader()];
  await maker.order(limit("sell", "5", "101", "Gtc", { a: asset }));
  await taker.order(limit("buy", "2", "101", "Ioc", { a: asset }));
  const index = asset - 100_000;
  expect(await read(0x807, "uint32", [index], "uint64")).toBe(1_000_000);
  expect(await read(0x80a, "uint32", [index], "(string, uint32, uint8, uint8, bool)")).toEqual([
    coin,
    10,
    2,
    10,
    true,
  ]);
  expect((await read(0x813, "address, uint32", [taker.user, index], POSITION)).slice(0, 2)).toEqual(
    [200, 202 * MICROS],
  );
  expect(await read(0x80e, "uint32", [asset], "(uint64, uint64)")).toEqual([0, 1_010_000]);
  const [, , notional] = await read(
    0x80f,
    "uint32, address",
    [1, taker.user],
    "(int64, uint64, uint64, int64)",
  );
  expect(notional).toBe(
    Number(parseUnits((await net.core.position(taker.user, "d1")).positionValue, 6)),
  );
});

test("spot balances, pairs and tokens", async () => {
  const user = await net.user({ tokens: { PURR: "1000", HYPE: "500" } });
  expect(await read(0x808, "uint32", [0], "uint64")).toBe(20_000_000);
  await user.order(limit("sell", "300", "0.25", "Gtc", { a: 10_000 }));
  expect(await read(0x801, "address, uint64", [user.user, 1n], "(uint64, uint64, uint64)")).toEqual(
    [1e8, 3e7, 200e8],
  );
  expect(await read(0x80b, "uint32", [1], "(string, uint64[2])")).toEqual(["@1", [2, 0]]);
  expect(await read(0x80c, "uint32", [2], TOKEN_INFO)).toEqual([
    "HYPE",
    [1],
    0,
    zeroAddress,
    zeroAddress,
    2,
    8,
    0,
  ]);
  const wallet = "0x0b80659a4076e9e93c7dbe0f10675a16a3e5c206";
  expect(await read(0x80c, "uint32", [0], TOKEN_INFO)).toEqual([
    "USDC",
    [],
    0,
    zeroAddress,
    wallet,
    8,
    8,
    -2,
  ]);

  const { name, token } = await plainToken(net.core, user);
  await net.core.dev({ type: "fund", user: at(0xdead), usd: "1" });
  await user.spotSend({ destination: at(0xdead), token: name, amount: "30" });
  expect(await read(0x80c, "uint32", [token], TOKEN_INFO)).toEqual([
    name,
    [2],
    100_000,
    user.user,
    zeroAddress,
    2,
    8,
    0,
  ]);
  expect(await read(0x80d, "uint32", [token], SUPPLY)).toEqual([
    1000e8,
    1000e8,
    970e8,
    0,
    [[at(0xdead), 30e8]],
  ]);
});

test("vaults, staking and lending", async () => {
  const user = await net.user({ usd: "1000", tokens: { HYPE: "100" } });
  await user.vaultTransfer({ vaultAddress: HLP, isDeposit: true, usd: 200 * MICROS });
  const [{ equity, lockedUntilTimestamp }] = await net.core.info.userVaultEquities({
    user: user.user,
  });
  expect(Number(equity)).toBeCloseTo(200, 3);
  expect(await read(0x802, "address, address", [user.user, HLP], "(uint64, uint64)")).toEqual([
    Number(parseUnits(equity, 6)),
    lockedUntilTimestamp,
  ]);

  const validator = await net.core.genesisValidator();
  await user.cDeposit({ wei: 50 * HYPE_WEI });
  await user.tokenDelegate({ validator, wei: 30 * HYPE_WEI, isUndelegate: false });
  await user.cWithdraw({ wei: 5 * HYPE_WEI });
  const [[to, wei, until]] = await read(
    0x804,
    "address",
    [user.user],
    "(address, uint64, uint64)[]",
  );
  expect([to, wei, Math.round((until - (await net.core.now())) / DAY)]).toEqual([
    validator,
    30e8,
    1,
  ]);
  expect(await read(0x805, "address", [user.user], "(uint64, uint64, uint64, uint64)")).toEqual([
    30e8, 15e8, 5e8, 1,
  ]);

  await user.borrowLend({ operation: "supply", token: 2, amount: "50" });
  await user.borrowLend({ operation: "borrow", token: 0, amount: "100" });
  const loan = (token) =>
    read(0x811, "address, uint64", [user.user, token], "((uint64, uint64), (uint64, uint64))");
  expect(await loan(2n)).toEqual([
    [0, 0],
    [50e8, 50e8],
  ]);
  expect(await loan(0n)).toEqual([
    [100e8, expect.closeTo(100e8, -5)],
    [0, 0],
  ]);
  // HYPE is at 40, and USDC's rate is 5% at any low utilization.
  const reserve = (token) => read(0x812, "uint64", [token], "uint64[8]");
  expect((await reserve(2n)).slice(2)).toEqual([50e8, 0, 40e6, 5000, 50e8, 0]);
  expect((await reserve(0n)).slice(0, 4)).toEqual([500, 0, 9_999_900e8, 0]);
});

test("an outcome is unknown, live, and then settled", async () => {
  const status = (id) => read(0x814, "uint32", [id], "(uint8, uint64, uint32)");
  expect(await status(1)).toEqual([0, 0, NO_QUESTION]);
  const { outcome, name, description } = await votedOutcome(net.core);
  expect(await status(outcome)).toEqual([1, 0, NO_QUESTION]);
  const user = await net.user({ tokens: { USDC: "10" } });
  await user.userOutcome({ splitOutcome: { outcome, amount: "4" } });
  const [shares] = await read(
    0x801,
    "address, uint64",
    [user.user, BigInt(1e8 + 10 * outcome)],
    "uint64[3]",
  );
  expect(shares).toBe(4e5);

  const words = { details: "", nameAndDescription: [name, description], sideNames: ["Yes", "No"] };
  await net.core.vote({
    type: "validatorL1Vote",
    O: { settleOutcome: { outcome, settleFraction: "1", ...words } },
  });
  expect(await status(outcome)).toEqual([2, 1e8, NO_QUESTION]);
});

test.each([
  ["an unknown perp", 0x806, encode("uint32", [999])],
  ["an unknown token", 0x801, encode("address, uint64", [at(1), 999n])],
  ["an unknown vault", 0x802, encode("address, address", [at(1), at(2)])],
  ["an unknown dex", 0x80f, encode("uint32, address", [99, at(1)])],
  ["a token with no reserve", 0x812, encode("uint64", [1n])],
  ["an index too wide for its type", 0x800, encode("address, uint32", [at(1), 0x10000])],
  ["short input", 0x807, "0x00"],
  ["the blob precompile", 0x0a, "0x"],
])("%s fails the call, and uses all its gas", async (_what, id, data) => {
  const { body } = await net.node.post("/evm", {
    id: 1,
    method: "eth_call",
    params: [{ to: at(id), data }],
  });
  expect(body.error).toEqual({ code: -32003, message: "EVM error: PrecompileError" });
  const receipt = await net.evm.send({ to: at(id), data, gas: 60_000n });
  expect(receipt).toMatchObject({ status: "reverted", gasUsed: 60_000n });
});

realTest(
  "a read costs what mainnet's recorded one did, by estimate and by transaction",
  async () => {
    const [[address, [[, { Ok }]]]] = realJson(
      "evm/retyped/precompile-call-bbo.json",
    ).read_precompile_calls;
    const call = { to: address, data: encode("uint32", [10_001]) };
    const intrinsic = 21_000 + 30 * 4 + 2 * 16;
    expect(await net.evm.estimateGas(call)).toBe(BigInt(intrinsic + Ok.gas_used));
    expect((await net.evm.send(call)).gasUsed).toBe(BigInt(intrinsic + Ok.gas_used));
  },
);
