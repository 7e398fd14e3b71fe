import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import * as consensus from "../src/index.ts";
import { simulate } from "./simulator/cluster.ts";
import { Violation } from "./simulator/monitor.ts";

/** `HL_SEEDS=100000 npm test -- simulator` searches further. */
const FIRST_SEED = Number(process.env.HL_FIRST_SEED ?? 1);
const LAST_SEED = Number(process.env.HL_SEEDS ?? 500);
const PACKAGE = fileURLToPath(new URL("..", import.meta.url));

test("no two honest nodes commit different blocks, and all go on once the network heals", async () => {
  const totals = {};
  for (let seed = FIRST_SEED; seed <= LAST_SEED; seed++) {
    try {
      const { tip, ...seen } = simulate(consensus, seed);
      for (const [name, count] of Object.entries(seen)) totals[name] = (totals[name] ?? 0) + count;
    } catch (error) {
      const again = `HL_FIRST_SEED=${seed} HL_SEEDS=${seed} npm test -- simulator -t honest`;
      throw new Error(`Seed ${seed} fails. To repeat it: ${again}`, { cause: error });
    }
    await new Promise(setImmediate);
  }
  const seeds = LAST_SEED - FIRST_SEED + 1;
  console.info(`${seeds} seeds:`, JSON.stringify(totals));
  if (seeds < 100) return;
  for (const [name, count] of Object.entries(totals))
    expect(count, name).toBeGreaterThan(seeds / 5);
}, 0);

test("a seed always gives the same run, and another seed another", () => {
  expect(simulate(consensus, 7)).toEqual(simulate(consensus, 7));
  expect(simulate(consensus, 8).tip).not.toBe(simulate(consensus, 7).tip);
});

/** A copy of the package's source in which one passage is replaced. */
async function plant(file, sound, faulty) {
  const folder = mkdtempSync(join(tmpdir(), "hl-planted-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(join(PACKAGE, "src"), folder, { recursive: true });
  symlinkSync(join(PACKAGE, "node_modules"), join(folder, "node_modules"), "junction");
  const parts = readFileSync(join(folder, file), "utf8").split(sound);
  expect(parts, `the passage must occur once in ${file}`).toHaveLength(2);
  writeFileSync(join(folder, file), parts.join(faulty));
  return import(join(folder, "index.ts"));
}

test.each([
  [
    "a quorum one too small",
    ["validator-set.ts", "(2n * this.#total) / 3n + 1n", "(2n * this.#total) / 3n"],
    ["uncertified parent", "unfounded commit", "broken lock"],
  ],
  [
    "a signer counted twice",
    ["certificates.ts", 'demand(areDistinct(voters), "QcDuplicateVoter");', ""],
    ["uncertified parent", "unfounded commit"],
  ],
  [
    "no comparison with the TC's highest QC",
    ["safety.ts", "skipped && parent.round < skipped.qc.round", "false"],
    ["broken lock"],
  ],
  [
    "a commit across a gap in rounds",
    ["block-tree.ts", "child.round === child.qc.round + 1", "true"],
    ["unfounded commit"],
  ],
  [
    "a vote after a timeout",
    ["safety.ts", "this.#change({ lastVotedRound: round });", "this.#change({});"],
    ["vote after timeout"],
  ],
  [
    "state lost on restart",
    ["safety.ts", "stored?.epoch === epoch.number ? stored : ", ""],
    ["double signing", "vote after timeout"],
  ],
  [
    "a TC whose QC is lower than a signed round",
    ["certificates.ts", "qc.round === Math.max(", "qc.round <= Math.max("],
    ["broken lock"],
  ],
])("the simulator catches %s", async (name, change, symptoms) => {
  const code = await plant(...change);
  for (let seed = 1; seed <= 500; seed++) {
    try {
      simulate(code, seed);
    } catch (error) {
      if (!(error instanceof Violation)) throw error;
      console.info(`${name}: seed ${seed}, ${error.kind}`);
      expect(symptoms).toContain(error.kind);
      expect(() => simulate(code, seed)).toThrow(error.message);
      return;
    }
  }
  expect.unreachable("500 seeds found nothing");
});
