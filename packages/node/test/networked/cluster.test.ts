import { readdirSync } from "node:fs";
import { join } from "node:path";
import { createPublicClient, createWalletClient, http, parseEther } from "viem";
import { expect, test } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { startCluster } from "../../src/devnet/cluster.ts";
import { startNode, wallet } from "../program.ts";
import { apiAt, openNode } from "../storage/nodes.ts";
import { catchesUp, rest, until } from "./homes.ts";

/** By default viem gives up after ten seconds. */
const evmOf = ({ url }) => http(`${url}/evm`, { timeout: 100_000 });

async function spawnCluster(...args) {
  const devnet = await startNode(args);
  const lines = [...devnet.output.matchAll(/^validator \d: (\S+), .* process (\d+),/gm)];
  return { devnet, nodes: lines.map(([, url, pid]) => ({ ...apiAt(url), pid: Number(pid) })) };
}

test("one command gives four validators, each of which serves /dev and /evm, and one can be stopped", async () => {
  const dir = tempFolder();
  const { devnet, nodes } = await spawnCluster(
    "--validators=4",
    "--data-dir",
    dir,
    "--write-fills",
  );
  const [first, second, third, fourth] = nodes;
  const user = wallet(20).address;
  const funds = nodes.map((node) => node.dev({ type: "fund", user, usd: "25" }));
  await Promise.all(funds);
  await second.dev({ type: "setOracle", coin: "ETH", px: "2100" });
  expect(await third.dev({ type: "deposit", user, usd: "11" })).toMatchObject({ passed: true });
  expect(await third.info.clearinghouseState({ user })).toMatchObject({ withdrawable: "111.0" });
  expect(await third.info.allMids()).toMatchObject({ ETH: "2100.0" });
  expect(await first.post("/dev", { type: "snapshot" })).toMatchObject({
    status: 501,
    body: { response: expect.stringContaining("snapshot needs a single validator") },
  });

  const sender = createWalletClient({ account: wallet(1), transport: evmOf(second) });
  const hash = await sender.sendTransaction({ chain: null, to: user, value: parseEther("2") });
  const reader = createPublicClient({ transport: evmOf(first), pollingInterval: 200 });
  expect(await reader.waitForTransactionReceipt({ hash })).toMatchObject({ status: "success" });

  const { time } = await first.query({ type: "exchangeStatus" });
  await first.dev({ type: "advanceTime", ms: 2 * 3_600_000 });
  const paid = await first.info.fundingHistory({ coin: "ETH", startTime: time });
  expect(paid.length).toBeGreaterThanOrEqual(2);

  const { epoch } = await first.health();
  const validator = (await first.info.validatorSummaries()).find(
    ({ name }) => name === "Genesis 3",
  ).validator;
  process.kill(fourth.pid, "SIGKILL");
  expect(await rest(first.client(wallet(20)))).toBe(1);
  const vote = { type: "vote", action: { type: "voteJail", validator } };
  expect(await second.dev(vote)).toMatchObject({ passed: true });
  await until(async () => (await first.health()).epoch).toBeGreaterThan(epoch);
  await catchesUp(third, first);

  // The devnet alone is killed, as a supervisor that knows of no children would.
  process.kill(devnet.pid, "SIGKILL");
  for (const { health } of nodes) await until(() => health().catch(() => "gone")).toBe("gone");
  // They write their last files after their ports have closed, and the folder is removed next.
  const filesOf = (at) => readdirSync(join(dir, `node-${at}`, "hl"));
  await until(() => [0, 1, 2].flatMap(filesOf).join()).not.toContain(".lock-");
  await expect(openNode(dir)).rejects.toThrow("belongs to a network of validators");
  const fewer = startCluster({ count: 3, port: 0, dataDir: dir, genesisFile: null, chain: null });
  await expect(fewer).rejects.toThrow("holds another network, of 4 validators");
}, 600_000);
