// Records a chain, and has `hl-replica replay` execute it again. Then it forges one recorded fill,
// which the replay finds.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ExchangeClient, HttpTransport } from "@nktkas/hyperliquid";
import { startDevnet } from "hl-replica";
import { privateKeyToAccount } from "viem/accounts";

const manifest = createRequire(import.meta.url).resolve("hl-replica/package.json");
const program = join(manifest, "..", JSON.parse(readFileSync(manifest)).bin["hl-replica"]);
const dataDir = mkdtempSync(join(tmpdir(), "hl-replica-example-"));

/** The same as `npx hl-replica replay DIR --json`. */
function replay(...flags) {
  const args = [program, "replay", dataDir, "--json", ...flags];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
  return { status, ...JSON.parse(stdout) };
}

const devnet = await startDevnet({ bots: true, dataDir });
const exchange = new ExchangeClient({
  transport: new HttpTransport({ apiUrl: devnet.url, rpcUrl: devnet.url, isTestnet: true }),
  wallet: privateKeyToAccount(devnet.accounts[0].privateKey),
});
const buy = { a: 1, b: true, p: "3100", s: "1.2345", r: false, t: { limit: { tif: "Ioc" } } };
await exchange.order({ orders: [buy], grouping: "na" });
await devnet.setOracle("ETH", "2900");
await devnet.advanceTime(3_600_000);
const { height, appHash } = await (await fetch(`${devnet.url}/health`)).json();
await devnet.close();
console.log(`recorded ${height} blocks, to the app hash ${appHash}`);

const honest = replay("--to", String(height));
console.log(`replayed ${honest.blocks} blocks, to the app hash ${honest.appHash}`);
console.log(`${honest.matched} of ${honest.actions} responses match; exit code ${honest.status}`);

const blocks = join(dataDir, "data", "replica_cmds");
for (const entry of readdirSync(blocks, { recursive: true, withFileTypes: true })) {
  if (!entry.isFile()) continue;
  const file = join(entry.parentPath, entry.name);
  writeFileSync(file, readFileSync(file, "utf8").replace('"totalSz":"1.2345"', '"totalSz":"9.0"'));
}
const forged = replay();
console.log(`after the forgery ${forged.mismatched} response differs; exit code ${forged.status}`);

rmSync(dataDir, { recursive: true });
