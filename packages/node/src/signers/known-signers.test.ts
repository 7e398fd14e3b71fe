import { createHash } from "node:crypto";
import { KeyTables, MAX_KEY_TABLES } from "@hl-replica/crypto";
import { publicKeyAddress, recoverWithNoble } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { IDLE_SIGNATURES, KnownSigners, RECOVERIES_FOR_TABLE } from "./known-signers.ts";
import { bindings, recoverAddress, recoverKey } from "./recover.ts";

const P = 2n ** 256n - 2n ** 32n - 977n;
const N = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;
const ROUNDS = Number(process.env.HL_SEEDS ?? 1);

const word = (value) => Buffer.from(value.toString(16).padStart(64, "0"), "hex");
const number = (bytes) => BigInt(`0x${Buffer.from(bytes).toString("hex")}`);
const random = (label) => number(createHash("sha256").update(String(label)).digest());
const keyOf = (secret) => bindings.publicKeyCreate(word(secret), false);
const bytesOf = ({ z, r, s, v }) => Buffer.concat([word(z), word(r), word(s), Buffer.of(v)]);
const halves = (signed) => [signed.subarray(0, 32), signed.subarray(32)];

function sign(secret, z) {
  const { signature, recid } = bindings.ecdsaSign(word(z), word(secret));
  return { z, r: number(signature.subarray(0, 32)), s: number(signature.subarray(32)), v: recid };
}

function inverse(value) {
  let result = 1n;
  for (const bit of (N - 2n).toString(2)) result = (result ** 2n * (bit === "1" ? value : 1n)) % N;
  return result;
}

/** The signature for which a check adds u1 * G and u2 * Q. At infinity, r is that of G. */
function withScalars(secret, u1, u2) {
  return signatureAt(keyOf((u1 + u2 * secret) % N || 1n), u1, u2);
}

function signatureAt(point, u1, u2) {
  const r = number(point.subarray(1, 33));
  const s = (r * inverse(u2)) % N;
  return { z: (u1 * s) % N, r, s, v: point[64] & 1 };
}

/** A good signature, its high twin, and each way to spoil it. */
function variantsOf(good) {
  const { z, r, s, v } = good;
  const outOfRange = [0n, N, N + 1n, P, 2n ** 256n - 1n];
  return [
    {},
    { s: N - s, v: 1 - v },
    { s: N - s },
    { v: 1 - v },
    { v: v + 2 },
    { z: z ^ 1n },
    { r: r ^ 1n },
    { r: r ^ (1n << 255n) },
    { s: s ^ 1n },
    ...[...outOfRange, 1n, N - 1n].flatMap((value) => [{ r: value }, { s: value }, { z: value }]),
  ].map((change) => bytesOf({ ...good, ...change }));
}

function expectExact(tables, slot, key, signatures) {
  const recovers = (signed) =>
    Buffer.from(key).equals(recoverKey(...halves(signed)) ?? Buffer.of());
  const verdicts = tables.confirm(signatures.map((signed) => ({ signed, slot })));
  expect(verdicts).toEqual(signatures.map(recovers));
  return verdicts.filter(Boolean).length;
}

test("a table confirms just the signatures that libsecp256k1 recovers its key from", () => {
  const tables = KeyTables.create();
  for (let round = 0; round < 12 * ROUNDS; round++) {
    const secret = [1n, 2n, N - 1n][round] ?? random(`key ${round}`);
    const slot = round % 5;
    tables.set(slot, keyOf(secret));
    const digests = Array.from({ length: 260 }, (_, at) => random(`${round} ${at}`));
    const signatures = [
      ...variantsOf(sign(secret, digests[0])),
      bytesOf(sign(N - secret, digests[0])),
      ...digests.map((z) => bytesOf(sign(secret, z))),
    ];
    expect(expectExact(tables, slot, keyOf(secret), signatures)).toBe(262);
  }
});

test("it confirms digests of zero and past the order, and scalars at the ends of their digits", () => {
  const secret = random("edges");
  const tables = KeyTables.create();
  tables.set(MAX_KEY_TABLES - 1, keyOf(secret));
  const repeated = (digit, width) =>
    BigInt(`0b${digit.toString(2).padStart(width, "0").repeat(37)}`);
  const patterns = [7, 12].flatMap((width) =>
    [1, 2 ** (width - 1), 2 ** (width - 1) + 1, 2 ** width - 1].map(
      (digit) => repeated(digit, width) % 2n ** 255n,
    ),
  );
  const scalars = [1n, 2n ** 255n, N - 1n, N / 2n, ...patterns];
  const signatures = [
    ...[0n, N, N + 5n, 2n ** 256n - 1n].map((z) => sign(secret, z)),
    ...scalars.flatMap((u1) => scalars.map((u2) => withScalars(secret, u1, u2))),
  ].map(bytesOf);
  expect(expectExact(tables, MAX_KEY_TABLES - 1, keyOf(secret), signatures)).toBe(148);
});

/** The points whose x is nearest above values with extreme limbs. */
function extremePoints(starts) {
  return starts.flatMap((start) => {
    let x = start;
    while (!bindings.publicKeyVerify(Buffer.of(2, ...word(x)))) x++;
    return [0, 1].map((v) => ({ x, v }));
  });
}
const EXTREMES = [1n, 2n ** 29n - 9n, 2n ** 232n - 9n, 2n ** 255n - 9n, N - 9n];

test("it confirms a signature whose point has an extreme x, but not one whose x is past n", () => {
  const tables = KeyTables.create();
  for (const { x, v } of extremePoints([...EXTREMES, N + 1n, P - 9n])) {
    // Plain ECDSA reduces x, and would take these. Recovery with a `v` of 0 or 1 gives another key.
    const isPast = x > N;
    const signature = { z: random(x), r: x % N, s: random(-x), v };
    const key = recoverKey(...halves(bytesOf({ ...signature, v: isPast ? v + 2 : v })));
    tables.set(0, key);
    const both = [bytesOf(signature), bytesOf({ ...signature, v: 1 - v })];
    expect(expectExact(tables, 0, key, both)).toBe(isPast ? 0 : 1);
  }
});

test("it confirms signatures of keys that have an extreme x", () => {
  const tables = KeyTables.create();
  for (const { x, v } of extremePoints([...EXTREMES, P - 9n])) {
    const key = bindings.publicKeyConvert(Buffer.of(2 + v, ...word(x)), false);
    tables.set(0, key);
    const signatures = [1n, 2n, 127n, random(x)].map((u2) => {
      const u1 = random(u2);
      const multiple = bindings.publicKeyTweakMul(key, word(u2), false);
      return bytesOf(signatureAt(bindings.publicKeyTweakAdd(multiple, word(u1), false), u1, u2));
    });
    expect(expectExact(tables, 0, key, signatures)).toBe(4);
  }
});

test("a claim on a slot with no key, or a slot past the limit, is refused", () => {
  const tables = KeyTables.create();
  expect(() => tables.confirm([{ signed: new Uint8Array(97), slot: 0 }])).toThrow(RangeError);
  expect(() => tables.set(MAX_KEY_TABLES, keyOf(1n))).toThrow(RangeError);
});

const signedBy = (secret, count, hint, label = "") =>
  Array.from({ length: count }, (_, at) => ({
    signed: bytesOf(sign(secret, random(`${label} ${at}`))),
    hint,
  }));

function knowing(secret, known = new KnownSigners()) {
  known.identify(signedBy(secret, RECOVERIES_FOR_TABLE, 1));
  return known;
}

test.each([
  ["equal points", 5n, 1n, true],
  ["opposite points, whose sum is at infinity", N - 5n, 1n, false],
  ["the same, in many terms", N - ((5n * random(1)) % N), random(1), false],
])("where an addition meets %s, recovery answers", (_, u1, u2, isValid) => {
  const known = knowing(5n);
  const crafted = { signed: bytesOf(withScalars(5n, u1, u2)), hint: 1 };
  const sought = [crafted, ...signedBy(5n, 69, 1, "beside")];
  const signers = known.identify(sought);
  expect(signers).toEqual(sought.map(({ signed }) => recoverAddress(...halves(signed))));
  expect(signers[0]).toBe(recoverWithNoble(...halves(crafted.signed)));
  expect(signers[0] === publicKeyAddress(keyOf(5n))).toBe(isValid);
  expect(known.counts.confirmed).toBe(6);
});

test("whatever the hint says, the answer is that of noble", () => {
  const secret = random("busy");
  const known = knowing(secret);
  const sought = [
    ...variantsOf(sign(secret, 9n)).map((signed) => ({ signed, hint: 1 })),
    ...signedBy(random("another"), 4, 1),
    ...signedBy(secret, 2, 2),
    ...signedBy(secret, 2, 0),
  ];
  const expected = sought.map(({ signed }) => recoverWithNoble(...halves(signed)));
  expect(known.identify(sought)).toEqual(expected);
  expect(known.counts.confirmed).toBe(2);
});

test("a table has to be earned, and each of a user's agents can have one", () => {
  const known = new KnownSigners();
  const turn = (label) => [7n, 8n, 9n].flatMap((secret) => signedBy(secret, 1, 1, label));
  for (let round = 1; round < RECOVERIES_FOR_TABLE; round++) known.identify(turn(round));
  expect(known.counts.tablesBuilt).toBe(0);
  known.identify(turn("last"));
  const sought = ["a", "b", "c", "d"].flatMap(turn);
  expect(known.identify(sought)).toEqual(
    sought.map(({ signed }) => recoverAddress(...halves(signed))),
  );
  expect(known.counts).toMatchObject({ tablesBuilt: 3, confirmed: 12 });
});

test("when all tables are taken, only an idle one changes hands", () => {
  const known = knowing(6n, knowing(5n, new KnownSigners(2)));
  knowing(7n, known);
  expect(known.counts.tablesBuilt).toBe(2);

  const busy = signedBy(6n, 256, 3);
  for (let seen = 0; seen <= IDLE_SIGNATURES; seen += busy.length) known.identify(busy);
  knowing(7n, known);
  expect(known.counts.tablesBuilt).toBe(3);
  const secrets = [5n, 6n, 7n].flatMap((secret) => Array(4).fill(secret));
  const sought = secrets.flatMap((secret, at) => signedBy(secret, 1, 1, at));
  expect(known.identify(sought)).toEqual(secrets.map(keyOf).map(publicKeyAddress));
});

test("a hint that misleads is not followed until it has been right again", () => {
  const known = new KnownSigners();
  const send = (secret, label) => known.identify(signedBy(secret, 32, 1, label));
  for (let turn = 0; turn < 8; turn++) send(BigInt(5 + (turn % 2)), turn);
  expect(known.counts).toMatchObject({ guessed: 32, confirmed: 0 });
  send(6n, "again");
  send(6n, "and again");
  expect(known.counts).toMatchObject({ guessed: 64, confirmed: 32 });
});
