import fc from "fast-check";
import { expect } from "vitest";
import { ConsensusError, wire } from "../src/index.ts";

const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.nat(255)), { minLength: 1, maxLength: 3 });

function edited(bytes, changes) {
  const result = [...bytes];
  for (const [place, kind, byte] of changes) {
    // Tags and counts are near the start.
    const at = place % (kind === 3 ? 8 : result.length + 1);
    result.splice(at, kind === 0 ? 0 : 1, ...(kind === 1 ? [] : [byte]));
  }
  return Buffer.from(result);
}

/** Samples come back as they were. Any other bytes are refused by name, or are a value's own. */
export function checkDecoder(codec, samples) {
  const encoded = samples.map((sample) => wire.encode(codec, sample));
  expect(encoded.map((bytes) => wire.decode(codec, bytes))).toEqual(samples.map(plainBytes));
  for (const bytes of encoded) {
    const cut = () => wire.decode(codec, bytes.subarray(0, -1));
    expect(cut).toThrow(ConsensusError);
    expect(() => wire.decode(codec, Buffer.concat([bytes, Buffer.of(0)]))).toThrow(/after its end/);
  }

  const damaged = fc.tuple(fc.constantFrom(...encoded), edits).map((args) => edited(...args));
  const outcomes = new Set();
  const property = fc.property(fc.oneof(damaged, damaged, fc.uint8Array()), (bytes) => {
    let value = null;
    try {
      value = wire.decode(codec, bytes);
    } catch (error) {
      outcomes.add("refused");
      return error.code === "Malformed";
    }
    outcomes.add("read");
    return wire.encode(codec, value).equals(bytes);
  });
  fc.assert(property, { seed: 7, numRuns: 1000 });
  expect(outcomes.size).toBe(2);
}

function plainBytes(value) {
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (Array.isArray(value)) return value.map(plainBytes);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, plainBytes(part)]));
}
