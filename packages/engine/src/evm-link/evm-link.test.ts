import { createdAddress } from "@hl-replica/protocol";
import { getContractAddress } from "viem";
import { describe, expect, test } from "vitest";
import { ALICE, BOB, DAVE } from "../../test/scenario.ts";
import { FUND, NEW_TOKEN, SpotScenario } from "../../test/spot-scenario.ts";

const token = NEW_TOKEN;
const OK = { type: "default" };
const HYPE_ADDRESS = `0x${"2".repeat(40)}`;
const NEW_ADDRESS = `0x20${"0".repeat(37)}3`;
const contractOf = (from, nonce) =>
  getContractAddress({ from, nonce: BigInt(nonce) }).toLowerCase();
const address = contractOf(BOB, 7);

const request = (ex, extra = {}, user = DAVE) =>
  ex.deploy("requestEvmContract", { token, address, evmExtraWeiDecimals: 10, ...extra }, user);
const finalize = (ex, user, nonce, index = token) =>
  ex.act(user, { type: "finalizeEvmContract", token: index, input: { create: { nonce } } });
const escrows = (ex, user) => ex.view("spotClearinghouseState", user).evmEscrows;

function launched() {
  const ex = new SpotScenario();
  ex.launchToken();
  return ex;
}

function linked() {
  const ex = launched();
  request(ex);
  finalize(ex, BOB, 7);
  return ex;
}

test.each([0, 1, 127, 128, 255, 256, 65_536, 2 ** 32, Number.MAX_SAFE_INTEGER])(
  "the address created with nonce %i is viem's",
  (nonce) => {
    expect(createdAddress(BOB, nonce)).toBe(contractOf(BOB, nonce));
  },
);

describe("linking", () => {
  test("the token's deployer asks, and the contract's creator confirms", () => {
    const ex = launched();
    expect(finalize(ex, BOB, 7)).toMatch(/No link/);
    expect(request(ex, {}, BOB)).toMatch(/deployer/);
    for (const evmExtraWeiDecimals of [-3, 19]) {
      expect(request(ex, { evmExtraWeiDecimals })).toMatch(/from -2 to 18/);
    }
    expect(request(ex)).toEqual(OK);
    expect([finalize(ex, BOB, 8), finalize(ex, DAVE, 7)].join()).toMatch(
      /not the one.*not the one/,
    );
    expect(ex.view("spotMeta").tokens[token].evmContract).toBeNull();
    expect(finalize(ex, BOB, 7)).toEqual(OK);
    expect(ex.view("spotMeta").tokens[token].evmContract).toEqual({
      address,
      evm_extra_wei_decimals: 10,
    });
    expect(request(ex)).toMatch(/already linked/);
  });

  test("a contract serves one token", () => {
    const ex = linked();
    ex.jump(62 * 3_600_000);
    ex.registerToken("TWO");
    request(ex, { token: 4 });
    expect(finalize(ex, BOB, 7, 4)).toMatch(/already linked/);
  });

  test("a proof by storage slot is named as unsupported", () => {
    const action = { type: "finalizeEvmContract", token, input: "firstStorageSlot" };
    expect(launched().act(BOB, action)).toMatch(/Not supported/);
  });
});

// 200,000 gas at 0.1 gwei is 0.00002 HYPE, which at $40 is 0.0008 USDC.
describe("transfers", () => {
  test("HYPE waits in escrow, and its gas is burned", () => {
    const ex = new SpotScenario();
    ex.fund(ALICE, { HYPE: "2" });
    const before = ex.state.spot.hype.supply;
    ex.send(ALICE, HYPE_ADDRESS, "HYPE", "1");
    expect([ex.total(ALICE, "HYPE"), ex.total(HYPE_ADDRESS, "HYPE")]).toEqual(["0.99998", "1.0"]);
    expect(escrows(ex, ALICE)).toEqual([{ coin: "HYPE", token: 2, total: "1.0" }]);
    expect(before - ex.state.spot.hype.supply).toBe(2000n);
  });

  test("without HYPE the gas is paid in USDC, and without either nothing moves", () => {
    const ex = linked();
    ex.send(ALICE, NEW_ADDRESS, "NEW", "5");
    expect([ex.total(ALICE, "USDC"), ex.total(FUND, "USDC")]).toEqual(["99999.9992", "0.0008"]);
    const poor = `0x${"7".repeat(40)}`;
    ex.send(ALICE, poor, "NEW", "5");
    expect(ex.send(poor, NEW_ADDRESS, "NEW", "5")).toMatch(/gas/);
    expect([ex.total(poor, "NEW"), escrows(ex, poor)]).toEqual(["5.0", undefined]);
    ex.expectSoundBooks();
  });

  test("a token that is not linked reaches the address as any other, with no escrow", () => {
    const ex = launched();
    ex.send(ALICE, NEW_ADDRESS, "NEW", "5");
    expect([ex.total(NEW_ADDRESS, "NEW"), escrows(ex, ALICE)]).toEqual(["5.0", undefined]);
  });

  test("a user has at most 100 waiting, and none while validators forbid them", () => {
    const ex = linked();
    for (let sent = 0; sent < 100; sent++) ex.send(ALICE, NEW_ADDRESS, "NEW", "1");
    expect(ex.send(ALICE, NEW_ADDRESS, "NEW", "1")).toMatch(/100 transfers/);
    expect(escrows(ex, ALICE)[0].total).toBe("100.0");
    ex.vote("voteGlobal", { setL1TransfersEnabled: false });
    expect(ex.send(BOB, NEW_ADDRESS, "NEW", "1")).toMatch(/disabled/);
  });

  test("a transfer with data pays for its own gas limit", () => {
    const ex = linked();
    const send = (extra) =>
      ex.act(ALICE, {
        type: "sendToEvmWithData",
        ...{ token: "NEW", amount: "1", sourceDex: "spot", destinationRecipient: BOB },
        ...{ addressEncoding: "hex", destinationChainId: 1, gasLimit: 1_000_000, data: "0x01" },
        ...extra,
      });
    expect(send({ token: "PURR" })).toMatch(/not linked/);
    expect(send({ addressEncoding: "base58" })).toMatch(/destinationRecipient/);
    expect(send({ gasLimit: 2_000_001 })).toMatch(/Gas limit/);
    expect(send({ data: `0x${"00".repeat(10_001)}` })).toMatch(/Data size/);
    expect(send({})).toEqual(OK);
    expect(ex.total(ALICE, "USDC")).toBe("99999.996");
  });
});
