import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { writeSnapshot } from "@hl-replica/storage";
import fc from "fast-check";
import { expect, test } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { compareSection } from "./compare-section.ts";
import { compareSnapshots } from "./compare-snapshots.ts";
import { describeSnapshotDifference } from "./describe.ts";
import { KEY_FIELDS } from "./record-keys.ts";

const HEAD = {
  height: 7,
  time: "2026-01-01T00:00:00",
  hardfork: null,
  appHash: `0x${"0".repeat(64)}`,
};
const position = (user, lots, extra) => ({ user, asset: 1, lots, ...extra });
const [P, Q, R] = [position("0xa", 1), position("0xb", 2), position("0xc", 3)];

function saved(sections, head = HEAD) {
  const path = join(tempFolder(), "state.rmp");
  writeSnapshot(path, head, Object.entries(sections));
  return path;
}
const textOf = (a, b) => describeSnapshotDifference(compareSnapshots(a, b)).join("\n");

test.each([
  [[P, position("0xb", 5), R], "1 changed\n  user 0xb, asset 1: lots\n    A: 2\n    B: 5"],
  [
    [P, Q, { ...R, isIdle: true }],
    "1 changed\n  user 0xc, asset 1: isIdle\n    A: (absent)\n    B: true",
  ],
  [[P, R], '1 only in A\n  only in A: user 0xb, asset 1\n    {"user":"0xb","asset":1,"lots":2}'],
  [[P, Q, R, position("0xd", 4)], "1 only in B\n  only in B: user 0xd, asset 1"],
  [
    [P, R, Q],
    "the same records, in another order\n  record 1\n    A: user 0xb, asset 1\n    B: user 0xc",
  ],
  [[R, Q, position("0xa", 9)], "1 changed\n  user 0xa, asset 1: lots"],
  [[P, Q, { lots: 3, asset: 1, user: "0xc" }], "the same records, encoded differently"],
  [[], "3 only in A\n  only in A: user 0xa"],
])("against %j it says: %s", (positions, expected) => {
  expect(textOf(saved({ positions: [P, Q, R] }), saved({ positions }))).toContain(
    `positions: ${expected}`,
  );
});

test("sections come in the files' order, equal ones are left out, and the head is last", () => {
  const balance = (total) => [{ user: "0xa", token: 0, total }];
  const sequence = (oids) => [{ user: "0xa", asset: 1, oids }];
  const a = saved({
    users: [P],
    orderSequences: sequence([1, 2, 3]),
    spotBalances: balance(2n ** 64n),
  });
  const b = saved(
    { users: [P], positions: [P], orderSequences: sequence([1, 3, 2]), spotBalances: balance(5n) },
    { ...HEAD, height: 8 },
  );
  expect(compareSnapshots(a, b).sections).toMatchObject([
    { section: "positions", onlyInB: 1 },
    { section: "orderSequences", first: { kind: "orderInField", field: "oids[1]", a: 2, b: 3 } },
    { section: "spotBalances", first: { field: "total", a: 2n ** 64n, b: 5n } },
    { section: "head", first: { field: "height", a: 7, b: 8 } },
  ]);
  expect(textOf(a, b)).toContain("A: 18446744073709551616");
  expect(compareSnapshots(a, a)).toMatchObject({ equal: true, sections: [] });
  truncateSync(b, readFileSync(b).length - 1);
  expect(() => compareSnapshots(a, b)).toThrow(`${b} is cut off`);
});

test("a section of several frames is compared to its last record", () => {
  const many = (last) =>
    Array.from({ length: 3000 }, (_, at) => ({
      user: `0x${at}`,
      text: at === 2999 ? last : "x".repeat(999),
    }));
  const { sections } = compareSnapshots(saved({ users: many("a") }), saved({ users: many("b") }));
  expect(sections).toMatchObject([
    { changed: 1, first: { key: { user: "0x2999" }, a: "a", b: "b" } },
  ]);
});

test("with room for four records, the counts and the first are those of a comparison in memory", () => {
  const side = fc.uniqueArray(fc.tuple(fc.nat(40), fc.nat(1)), {
    selector: ([user]) => user,
    maxLength: 40,
    size: "max",
  });
  const property = fc.property(side, side, (a, b) => {
    const [ofA, ofB] = [new Map(a), new Map(b)];
    const records = (pairs) => () => pairs.map(([user, value]) => ({ user, value })).values();
    const found = compareSection("users", [records(a), records(b)], 4);
    expect(found).toMatchObject({
      changed: a.filter(([user, value]) => ofB.has(user) && ofB.get(user) !== value).length,
      onlyInA: a.filter(([user]) => !ofB.has(user)).length,
      onlyInB: b.filter(([user]) => !ofA.has(user)).length,
    });
    const differs = (pair) => pair && ofA.get(pair[0]) !== ofB.get(pair[0]);
    const at = [...a, ...b].findIndex((_, place) => differs(a[place]) || differs(b[place]));
    if (at >= 0)
      expect([a[at], b[at]].filter(differs).map(([user]) => user)).toContain(found.first.key.user);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test("every stored section has its key, made of fields that it has", () => {
  const list = new URL("../../../engine/test/snapshot-fields.txt", import.meta.url);
  const fields = readFileSync(list, "utf8").match(/^\w+\.\w+/gm);
  for (const section of new Set(fields.map((field) => field.split(".")[0]))) {
    expect([section, KEY_FIELDS.has(section)]).toEqual([section, true]);
    for (const name of KEY_FIELDS.get(section)) expect(fields).toContain(`${section}.${name}`);
  }
});
