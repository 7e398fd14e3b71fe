// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses each
// installation as a user would. It needs the npm registry, which is why it is not among the tests.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { ExchangeClient, HttpTransport } from "@nktkas/hyperliquid";
import { mnemonicToAccount } from "viem/accounts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const MNEMONIC = "test test test test test test test test test test test junk";
const BACKENDS = /"recovery":"libsecp256k1","lthash":"wasm-simd"/;
const LIMIT_MS = 600_000;

const scratch = mkdtempSync(join(tmpdir(), "hl-replica-package-"));
const env = {
  ...process.env,
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_prefer_offline: "true",
};

/**
 * @param {string} cwd
 * @param {string} program
 * @param {string[]} args
 */
function run(cwd, program, ...args) {
  return promisify(execFile)(program, args, { cwd, env, timeout: LIMIT_MS });
}

async function packed() {
  const { stdout } = await run(ROOT, "npm", "pack", "--pack-destination", scratch);
  return join(scratch, stdout.trim().split("\n").at(-1) ?? "");
}

/** A repository of its own, so that uncommitted changes are checked too. */
async function committed() {
  const repository = join(scratch, "hl-replica.git");
  const author = ["-c", "user.name=check", "-c", "user.email=check@example.invalid"];
  const git = [...author, `--git-dir=${repository}`, `--work-tree=${ROOT}`];
  await run(scratch, "git", "init", "--bare", repository);
  await run(ROOT, "git", ...git, "add", "--all");
  await run(ROOT, "git", ...git, "commit", "--no-gpg-sign", "--no-verify", "--message=Check");
  return `git+${pathToFileURL(repository)}`;
}

/** @param {string} url */
async function trade(url) {
  const transport = new HttpTransport({ apiUrl: url, rpcUrl: url, isTestnet: true, timeout: null });
  const statuses = [];
  for (const [addressIndex, b] of [false, true].entries()) {
    const wallet = mnemonicToAccount(MNEMONIC, { addressIndex });
    const { response } = await new ExchangeClient({ transport, wallet }).order({
      orders: [{ a: 1, b, p: "3000", s: "1", r: false, t: { limit: { tif: "Gtc" } } }],
      grouping: "na",
    });
    statuses.push(...response.data.statuses);
  }
  const filled = { totalSz: "1.0", avgPx: "3000.0", oid: 2 };
  assert.deepEqual(statuses, [{ resting: { oid: 1 } }, { filled }]);
}

/** @param {string} project */
async function checkProgram(project) {
  const program = join(project, "node_modules/.bin/hl-replica");
  const args = ["devnet", "--port", "0", "--no-bots", "--data-dir", "chain"];
  const devnet = spawn(program, args, { cwd: project, timeout: LIMIT_MS });
  const [log, closed] = [text(devnet.stderr), once(devnet, "close")];
  let health;
  try {
    const [line] = await Promise.race([once(createInterface(devnet.stdout), "line"), closed]);
    const url = /http:[^,]+/.exec(line)?.[0] ?? assert.fail(await log);
    await trade(url);
    assert.match(await (await fetch(url)).text(), /<!doctype html>/i);
    health = await (await fetch(`${url}/health`)).json();
  } finally {
    devnet.kill();
  }
  assert.deepEqual(await closed, [0, null]);
  assert.match(await log, BACKENDS);

  const replay = await run(
    project,
    program,
    "replay",
    "chain",
    "--to",
    `${health.height}`,
    "--json",
  );
  const { appHash, byActionType } = JSON.parse(replay.stdout);
  assert.deepEqual([appHash, byActionType.order.matched], [health.appHash, 2]);
  assert.match(replay.stderr, BACKENDS);
}

/** @param {string} project */
async function checkLibrary(project) {
  cpSync(join(ROOT, "scripts/package-user"), project, { recursive: true });
  await run(project, join(ROOT, "node_modules/.bin/tsc"));
  const { stdout } = await run(project, process.execPath, "user.js");
  const { signerThreads, callThreads, result } = JSON.parse(stdout);
  assert.ok(signerThreads > 0 && callThreads > 0, `no worker was started: ${stdout}`);
  assert.equal(BigInt(result), 2500_00n);
}

/**
 * @param {string} name
 * @param {() => Promise<string>} source
 */
async function check(name, source) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{"private":true,"type":"module"}');
  await run(project, "npm", "install", await source());
  await checkProgram(project);
  await checkLibrary(project);
  const seconds = Math.round(performance.now() / 1000);
  console.log(`from ${name}: the devnet trades, replay agrees, the library runs (${seconds} s)`);
}

const outcomes = await Promise.allSettled([check("pack", packed), check("git", committed)]);
rmSync(scratch, { recursive: true, force: true });
for (const outcome of outcomes) {
  if (outcome.status === "fulfilled") continue;
  console.error(outcome.reason);
  process.exitCode = 1;
}
