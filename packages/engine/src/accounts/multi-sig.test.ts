import { expect, test } from "vitest";
import { convertToMultiSig, multiSig, signedFields } from "../../test/actions.ts";
import { expectRefused, OK } from "../../test/records.ts";
import { ALICE, address, BOB, CAROL, DAVE, Scenario, START } from "../../test/scenario.ts";

const NOOP = { type: "noop" };
const AGENT = address(1);

function converted() {
  const ex = new Scenario();
  ex.must(ALICE, convertToMultiSig([BOB, CAROL], 2));
  let next = START + 1000;
  const send = (signers, action, nonce = next++) => {
    const inner = { ...signedFields(action.type, nonce), ...action };
    return ex.act(signers, multiSig(ALICE, signers[0], inner), { nonce });
  };
  return { ex, send };
}

test.each([
  [convertToMultiSig([BOB], 0), "Invalid multi-sig threshold"],
  [convertToMultiSig([BOB, BOB], 2), "Invalid multi-sig threshold"],
  [convertToMultiSig([BOB, ALICE], 1), "Cannot register self"],
  [convertToMultiSig([BOB, DAVE], 1), "must exist on L1"],
  [convertToMultiSig([..."0123456789e"].map(address), 1), "Too many multi-sig signers"],
  [{ type: "convertToMultiSigUser", signers: "[".repeat(2000) }, "signers must be"],
  [{ type: "convertToMultiSigUser", signers: "null" }, "Invalid multi-sig user"],
])("conversion %# is refused", (action, words) => {
  expectRefused(new Scenario(), ALICE, action, words);
});

test("only the leader's nonce is used, and no other signer can lead the same signatures", () => {
  const { ex, send } = converted();
  const nonce = START + 500;
  expect(send([BOB, BOB, CAROL], NOOP, nonce)).toEqual(OK);
  expect(ex.act(BOB, NOOP, { nonce })).toMatch("duplicate nonce");
  expectRefused(ex, [CAROL, BOB, CAROL], multiSig(ALICE, BOB, NOOP), "outer signer", { nonce });
  expect(ex.act(CAROL, NOOP, { nonce })).toEqual(OK);
});

test("an authorized user's agent can lead, but its signature does not count", () => {
  const { ex, send } = converted();
  ex.must(BOB, { type: "approveAgent", agentAddress: AGENT });
  expect(send([AGENT, AGENT, CAROL], NOOP)).toMatch("inner signer");
  expect(send([AGENT, BOB, CAROL], NOOP)).toEqual(OK);
});

test("an authorized user whom a stranger once named as an agent can lead", () => {
  const { ex, send } = converted();
  ex.must(CAROL, { type: "approveAgent", agentAddress: DAVE });
  ex.fund(DAVE, { usd: "1" });
  send([BOB, BOB, CAROL], convertToMultiSig([DAVE], 1));
  expect(send([DAVE, DAVE], NOOP)).toEqual(OK);
});

test("the signers can approve an agent, change themselves, and hand the account back", () => {
  const { ex, send } = converted();
  send([BOB, BOB, CAROL], { type: "approveAgent", agentAddress: AGENT });
  expect(ex.block([[AGENT, NOOP]])).toMatchObject([{ user: ALICE, res: { status: "ok" } }]);
  send([BOB, BOB, CAROL], convertToMultiSig([CAROL], 1));
  expect(send([BOB, BOB], NOOP)).toMatch("outer signer");
  send([CAROL, CAROL], convertToMultiSig([], 0));
  expect(send([CAROL, CAROL], NOOP)).toBe("Invalid multi-sig user");
  ex.must(ALICE, NOOP);
});

test("two leaders cannot start two withdrawals that validators could not tell apart", () => {
  const { send } = converted();
  const withdraw = { type: "withdraw3", destination: BOB, amount: "10" };
  expect(send([BOB, BOB, CAROL], withdraw, START)).toEqual(OK);
  expect(send([CAROL, BOB, CAROL], withdraw, START)).toMatch("duplicate nonce");
});
