import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { openMirror } from "../mirror/client.ts";
import { foundNetwork } from "../networked/homes.ts";
import { MAIN } from "../program.ts";
import { openExporter, until } from "./services.ts";

const locksIn = (dir) => readdirSync(dir).filter((name) => name.startsWith(".lock-"));

/** Sends SIGTERM once the program has said all of `signs`, and `isDue` has resolved. It must leave nothing behind. */
async function expectCleanStop(dir, args, signs, isDue = () => {}) {
  const scratch = tempFolder();
  const env = { ...process.env, TMPDIR: scratch };
  const child = spawn(process.execPath, [MAIN, ...args, "--port", "0"], { env });
  const ended = once(child, "close");
  onTestFinished(() => child.kill("SIGKILL") && ended);
  let said = "";
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (chunk) => {
      said += chunk;
    });
  for (const sign of signs) await until(() => said).toMatch(sign);
  await isDue();
  expect(locksIn(dir)).toHaveLength(1);
  child.kill("SIGTERM");
  expect([await ended, locksIn(dir), readdirSync(scratch)]).toEqual([[0, null], [], []]);
  expect(said).not.toContain("error");
}

const SERVES = [/: http:/, /"applied block \d+"/];

test("a devnet, a follower and a mirror log their blocks, and stop cleanly on SIGTERM", async () => {
  const [dir, ofFollower, ofMirror] = [tempFolder(), tempFolder(), tempFolder()];
  await expectCleanStop(dir, ["devnet", "--no-bots", "--data-dir", dir], SERVES);
  const follow = ["run-non-validator", "--follow", dir, "--genesis", join(dir, "genesis.json")];
  await Promise.all([
    expectCleanStop(ofFollower, [...follow, "--data-dir", ofFollower], SERVES),
    expectCleanStop(ofMirror, ["mirror", join(dir, "data"), "--data-dir", ofMirror], SERVES),
  ]);
});

test("so does a validator, and a new node that is still waiting for a peer", async () => {
  const {
    founders: [founder],
    newHome,
  } = await foundNetwork(1);
  // Nothing listens there, because the founder takes another port.
  const { home } = newHome([founder.listen]);
  const stop = (role, at, signs) =>
    expectCleanStop(join(at, "hl"), [role, "--home", at, "--gossip-port", "0"], signs);
  await Promise.all([
    stop("run-validator", founder.home, SERVES),
    stop("run-non-validator", home, [/waiting for a peer/]),
  ]);
});

test("so does a devnet whose validators are still starting", async () => {
  const dir = tempFolder();
  const hasHomes = () => until(() => readdirSync(dir)).toContain("node-1");
  await expectCleanStop(dir, ["devnet", "--validators", "2", "--data-dir", dir], [], hasHomes);
});

test("a start that has stored blocks to work through ends when it is asked to, and loses none", async () => {
  const dir = tempFolder();
  const node = await openExporter(dir, []);
  const { height } = await node.dev({ type: "mine" });
  await node.close();
  const signal = AbortSignal.abort(new Error("asked to stop"));
  await expect(openExporter(dir, [], { signal })).rejects.toBe(signal.reason);
  await expect(openMirror(join(dir, "data"), { signal })).rejects.toBe(signal.reason);
  expect(locksIn(dir)).toEqual([]);
  expect((await (await openExporter(dir, [])).health()).height).toBeGreaterThan(height);
});
