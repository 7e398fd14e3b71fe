import fc from "fast-check";
import { expect, test } from "vitest";
import { ACTION_SCHEMAS } from "../actions/declarations.ts";
import { COMPILED_TYPES } from "../actions/read-action.ts";
import { replicaLine } from "../blocks/replica-cmds.ts";
import { compiledOnUse } from "./compiled.ts";

const [address, hash, cloid] = [20, 32, 16].map((bytes) => `0x${"aB".repeat(bytes)}`);
const limit = {
  a: 1,
  b: true,
  p: "01.50",
  s: "2",
  r: false,
  t: { limit: { tif: "Alo" } },
  c: cloid,
};
const stop = { ...limit, t: { trigger: { isMarket: true, triggerPx: "3.0", tpsl: "sl" } } };
const ACTIONS = {
  order: { orders: [limit, stop], grouping: { p: 1 }, builder: { b: address, f: 1 } },
  cancel: { cancels: [{ a: 0, o: 7 }], f: true },
  cancelByCloid: { cancels: [{ asset: 0, cloid }], f: false },
  noop: {},
  modify: { oid: cloid, order: limit, a: true },
  batchModify: { modifies: [{ oid: 5, order: stop }], a: null },
};
const signed = {
  signature: { r: "0x1", s: hash, v: 27 },
  vaultAddress: address,
  action: { type: "noop" },
  isFrontend: true,
  nonce: 1,
  expiresAfter: 2,
};
const LINE = {
  abci_block: {
    time: "2026-01-02T03:04:05.6",
    signed_action_bundles: [
      [hash, { signed_actions: [signed], broadcaster: address, broadcaster_nonce: 1 }],
    ],
    round: 2,
    parent_round: 1,
    hardfork: { version: 1, round: 0 },
    proposer: address,
  },
  resps: { Full: [[hash, [{ user: address, res: { status: "ok", response: {} } }]]] },
  height: 1,
};

const VALUES = [
  ...[null, true, false, 0, -0, -1, 1.5, 255, 256, 2 ** 53 - 1, 2 ** 53, 2n ** 60n, [], {}, [1]],
  ...["", "0", "1.", ".5", "-1", "1e3", "1\n", "9".repeat(64), "9".repeat(65), "😀".repeat(40)],
  ...["na", "Gtc", "tp", "err", "0x", "0X1", address, hash, `${hash}0`, cloid.slice(2)],
  { ...limit.t, ...stop.t },
];

/** Every value that differs from this one in one place. */
function* changesOf(value) {
  yield* VALUES;
  if (typeof value !== "object" || value === null) return;
  const entries = Object.entries(value);
  const from = (list) => (Array.isArray(value) ? list.map(([, v]) => v) : Object.fromEntries(list));
  yield from(entries.toReversed());
  for (const key of ["later", "__proto__"]) yield from([...entries, [key, { f: true }]]);
  for (const [at, [key, child]] of entries.entries()) {
    yield from(entries.toSpliced(at, 1));
    for (const changed of changesOf(child)) yield from(entries.with(at, [key, changed]));
  }
}

/** Unlike JSON, it shows keys whose value is undefined. Their order is signed, so it counts. */
const show = ({ data, error }) =>
  JSON.stringify(error?.issues ?? data, (_, v) => (typeof v === "object" ? v : `${typeof v} ${v}`));

test.each([
  ...COMPILED_TYPES.map((type) => [
    type,
    ACTION_SCHEMAS.find(({ shape }) => shape.type.value === type),
    { type, ...ACTIONS[type] },
  ]),
  ["a line of replica_cmds", replicaLine, LINE],
])("compiled, the schema of %s gives the same values and errors", (_, schema, sample) => {
  const compiled = compiledOnUse(schema)();
  expect(compiled).not.toBe(schema);
  expect(compiled.safeParse(sample).success).toBe(true);

  const once = [...changesOf(sample)];
  const accepted = once.filter((value) => schema.safeParse(value).success);
  const twice = fc
    .sample(fc.constantFrom(...accepted), { seed: 1, numRuns: 2 })
    .flatMap((value) => [...changesOf(value)]);
  const differing = [sample, ...once, ...twice].filter(
    (value) => show(compiled.safeParse(value)) !== show(schema.safeParse(value)),
  );
  expect(differing).toEqual([]);
});
