import { createHash } from "node:crypto";
import { executeBlock, saveState } from "@hl-replica/engine";
import { expect, test } from "vitest";
import { digestsOf } from "../../../storage/src/index.ts";
import { startingState, Workload } from "./index.ts";

// Recorded with the engine of commit 14f03f4, before any tuning. No change to the engine may alter them.
const RELEASED = {
  mainnet: {
    responses: "41fe29e751f84000",
    orderStatuses: "f902656d005583db",
    bookDiffs: "8c3fff3106d1589d",
    fills: "63d1c83a115908a2",
    miscEvents: "bc97fe09d3b5a8fe",
    appHash: "0aaef2a32e1cda94",
    state: "3f33ee30b1f7cd77",
  },
  trading: {
    responses: "b3854749d273db2a",
    orderStatuses: "d5efec4ec364d216",
    bookDiffs: "bb7f1a389c054d4b",
    fills: "a62ea32919c9ec8b",
    miscEvents: "bc97fe09d3b5a8fe",
    appHash: "3a3d63230f577ab3",
    state: "4fa726b4b67265d6",
  },
};

test.each(Object.entries(RELEASED))(
  "the %s profile runs as it did when released",
  (profile, pins) => {
    const { state: stateDigest, ...outputs } = pins;
    const state = startingState();
    const hashes = Object.keys(outputs).map((name) => [name, createHash("sha256")]);
    const workload = new Workload({ profile, hasEvm: false, actionsPerBlock: 60 });
    for (const { block, signers } of workload.take(45)) {
      const result = executeBlock(state, block, signers);
      for (const [name, hash] of hashes) hash.update(JSON.stringify(result[name]));
    }
    const digests = hashes.map(([name, hash]) => [name, hash.digest("hex").slice(0, 16)]);
    expect(Object.fromEntries(digests)).toEqual(outputs);
    expect(digestsOf(saveState(state)).stateDigest.slice(2, 18)).toBe(stateDigest);
  },
);
