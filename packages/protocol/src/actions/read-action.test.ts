import { expect, test } from "vitest";
import { realJson, realTest } from "../../test/real-data.ts";
import { USER_SIGNED_TYPES } from "../signing/user-signed.ts";
import { executionOrder } from "./execution-order.ts";
import { readCommittedAction, readSubmittedAction, wireForm } from "./read-action.ts";
import { factsOf } from "./types/declare.ts";

const cancel = { cancels: [{ o: 7, later: 1, a: 0 }], type: "cancel" };

test("a client's unknown field is dropped", () => {
  expect(JSON.stringify(readSubmittedAction(cancel))).toBe(
    '{"type":"cancel","cancels":[{"a":0,"o":7}]}',
  );
});

test("in a block, an unknown field or type keeps the action as written and unsupported", () => {
  expect(readCommittedAction(cancel)).toMatchObject({ detail: "cancel with the field later" });
  expect(JSON.stringify(wireForm(readCommittedAction(cancel)))).toBe(JSON.stringify(cancel));
  expect(readCommittedAction({ z: 1, type: "constructor" })).toMatchObject({ reason: "type" });
});

test("a false flag is known, and is not signed", () => {
  const action = readCommittedAction({ type: "cancel", cancels: [], f: false });
  expect(JSON.stringify(action)).toBe('{"type":"cancel","cancels":[]}');
});

test("a malformed action names its field", () => {
  const action = readSubmittedAction({ type: "cancel", cancels: [{ a: 0, o: -1 }] });
  expect(action.detail).toMatch(/^cancel with cancels\.0\.o: /);
});

test("a bundle runs noops, then post-only orders, then cancels, then the rest", () => {
  const order = (...tifs) => ({
    type: "order",
    orders: tifs.map((tif) => ({ t: { limit: { tif } } })),
  });
  const actions = [
    order("Ioc"),
    { type: "cancel" },
    order("Alo", "Gtc"),
    order("Alo", "Alo"),
    { type: "usdSend" },
    { type: "noop" },
    { type: "cancelByCloid" },
  ];
  expect(executionOrder(actions.map((action) => ({ action })))).toEqual([5, 3, 1, 6, 0, 2, 4]);
});

realTest("every action type of the real API is declared, with its way of signing", () => {
  for (const [type, { signing }] of Object.entries(realJson("api/api-surface.json").exchange)) {
    expect(factsOf(type), type).toBeDefined();
    expect(USER_SIGNED_TYPES.has(type), type).toBe(signing === "user");
  }
});
