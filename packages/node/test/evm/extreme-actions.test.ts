// Any contract can log any bytes. Whatever they say, Core must stay sound.
import { CORE_WRITER_ACTIONS } from "@hl-replica/evm";
import { InputError } from "@hl-replica/protocol";
import fc from "fast-check";
import { concat, encodeAbiParameters, pad, parseAbiParameters, toHex } from "viem";
import { expect, test } from "vitest";
import { checkAftermath } from "../../../engine/test/checks/aftermath.ts";
import { everyKindScenario, playEveryKind } from "../../../engine/test/every-kind.ts";
import { ALICE, address, BOB, VALIDATOR } from "../../../engine/test/scenario.ts";
import { decodeCoreWriterAction } from "../../../evm/src/core/core-writer.ts";
import { HYPE_GATE, systemAddress } from "./clients.ts";

const txHash = pad("0x1");
const ADDRESSES = [
  ALICE,
  BOB,
  VALIDATOR,
  address("51"),
  HYPE_GATE,
  systemAddress(0),
  pad("0x0", { size: 20 }),
];
const NUMBERS = [
  0n,
  0n,
  1n,
  1n,
  2n,
  3n,
  10_000n,
  110_000n,
  10n ** 7n,
  10n ** 8n,
  2n * 10n ** 11n,
  2n ** 53n - 1n,
  -1n,
];

function arbitraryOf({ type }) {
  if (type === "address") return fc.constantFrom(...ADDRESSES);
  if (type === "bool") return fc.boolean();
  if (type === "string")
    return fc.constantFrom("", "bot", "a valid_until 1", "\ufeff", "x".repeat(101));
  const bits = Number(type.slice(4));
  return fc
    .constantFrom(...NUMBERS.filter((number) => number < 2n ** BigInt(bits)))
    .map((number) => BigInt.asUintN(bits, number));
}

function writtenBy(user, data) {
  try {
    return { txHash, user, ...decodeCoreWriterAction(data) };
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return { txHash, user, data, fault: error.message };
  }
}

test("every action with extreme fields is refused or leaves a sound exchange", () => {
  const ex = everyKindScenario();
  playEveryKind(ex);
  ex.fund(ALICE, { usd: "100000", USDC: "100000", HYPE: "1000" });
  ex.state.accounts.hasRateLimits = false;
  const accepted = new Set();
  for (const [at, { fields }] of CORE_WRITER_ACTIONS.entries()) {
    const types = parseAbiParameters(fields);
    const head = concat(["0x01", toHex(at + 1, { size: 3 })]);
    const samples = fc.sample(fc.tuple(...types.map(arbitraryOf)), { seed: at, numRuns: 300 });
    const written = samples.map((values) =>
      writtenBy(ALICE, concat([head, encodeAbiParameters(types, values)])),
    );
    ex.fromEvm({ written });
    const events = [ex.last, ...ex.advance(3000)].flatMap(({ systemActions }) => systemActions);
    if (events.some(({ res }) => res?.status === "ok")) accepted.add(at + 1);
  }
  const amounts = [0n, 1n, 10n ** 18n, 2n ** 256n - 1n];
  const deposits = ADDRESSES.flatMap((user) =>
    amounts.map((amount) => ({
      txHash,
      user,
      systemAddress: HYPE_GATE,
      contract: HYPE_GATE,
      amount,
    })),
  );
  ex.fromEvm({ deposits });
  checkAftermath(ex);
  expect(accepted.size).toBeGreaterThanOrEqual(10);
});
