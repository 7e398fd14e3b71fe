// The page on nodes that have less than a devnet, and on one that goes away.

import { expect, onTestFinished, test } from "vitest";
import { startDevnet } from "../../node/src/library/index.ts";
import { openMirror } from "../../node/test/mirror/client.ts";
import { foundNetwork, openPeer } from "../../node/test/networked/homes.ts";
import { limit, wallet } from "../../node/test/program.ts";
import { apiAt, openNode } from "../../node/test/storage/nodes.ts";
import { tempFolder } from "../../storage/test/temp-folder.ts";
import { until, useBrowser } from "./browser.ts";

const open = useBrowser();
const sectionsIn = (tab) =>
  tab.page.getByRole("navigation", { name: "Sections" }).getByRole("link").allInnerTexts();

async function devnet(options) {
  const node = await startDevnet(options);
  onTestFinished(() => node.close());
  return { ...node, ...apiAt(node.url) };
}

test("the page says that its node has gone, and shows the next chain on that port", async () => {
  const first = await devnet();
  await first.client(wallet(0)).order(limit("buy", "1", "2900"));
  const tab = await open(first.url, "market/ETH");
  tab.tolerate(/Failed to load resource|WebSocket connection/);
  await until(() => tab.rows("Depth")).toEqual(["No asks", "2,900 | 1 | 1"]);

  await first.close();
  await until(tab.notices).toContainEqual(expect.stringContaining("The node is not answering"));
  await until(() => tab.facts(".status")).toMatchObject({ Node: "Devnet offline", Lag: "Unknown" });

  const second = await devnet({ port: Number(new URL(first.url).port), rateLimits: true });
  await second.client(wallet(0)).order(limit("sell", "2", "3100"));
  await until(() => tab.rows("Depth")).toEqual(["3,100 | 2 | 2", "No bids"]);
  await until(tab.notices).toContainEqual(expect.stringContaining("Connected again"));

  // This one has rate limits, whose weight the page leaves to the user's programs.
  await tab.go("");
  await until(async () => (await tab.rows("Latest blocks")).length).toBeGreaterThan(1);
  await until(() => tab.requestsTo("/explorer")).toBe(1);
  expect(tab.requestsTo("/info")).toBe(0);
});

test("a mirror shows what its files have, and names what they lack and that it lags", async () => {
  const dir = tempFolder();
  const flags =
    "--write-fills --write-order-statuses --write-raw-book-diffs --batch-by-block --disable-output-file-buffering";
  const node = await openNode(dir, flags.split(" "));
  await node.client(wallet(0)).order(limit("buy", "2", "2990"));
  const request = { type: "l4Snapshots", includeUsers: true, includeTriggerOrders: true };
  await node.post("/info", {
    type: "fileSnapshot",
    request,
    outPath: `${dir}/out.json`,
    includeHeightInOutput: true,
  });
  const serve = { host: "127.0.0.1", port: 0, snapshotFolders: [], upstream: null, maxLag: 0 };
  const tab = await open((await openMirror(dir, { serve })).url);
  await until(tab.notices).toContainEqual(expect.stringContaining("The node is behind"));
  await until(tab.title).toBe("This node is a mirror");
  expect(await tab.facts(".status")).toMatchObject({
    Node: expect.stringMatching(/^Mirror/),
    "App hash": "Not computed",
  });
  expect(await sectionsIn(tab)).not.toContain("Devnet");

  await tab.search("ETH");
  await until(tab.text).toContain("A mirror has no mark price");
  await node.client(wallet(1)).order(limit("sell", "0.5", "2990"));
  await until(() => tab.rows("Depth")).toEqual(["No asks", "2,990 | 1.5 | 1.5"]);
  await until(() => tab.rows("Trades")).toEqual([expect.stringMatching(/Sell \| 2,990 \| 0.5$/)]);
  for (const [path, text] of [
    [`account/${wallet(0).address}`, /no positions or balances.*ETH\tLimit, Gtc\tBuy\t2,990\t1.5/s],
    [`account/${wallet(1).address}?tab=fills`, /Open Short\t2,990\t0.5/],
    [`account/${wallet(1).address}?tab=actions`, /have no actions/],
    ["markets", /no list of them/],
    ["evm", /Gas used\n\d+\t/],
  ]) {
    await tab.go(path);
    await until(tab.text).toMatch(text);
  }
});

test("a networked node shows its peers, and has no controls", async () => {
  const { founders, newHome } = await foundNetwork(1);
  await openPeer(founders[0]);
  const tab = await open((await openPeer(newHome([founders[0].listen]))).url);
  await until(() => tab.facts(".status")).toMatchObject({
    Node: "Non-validator healthy",
    Peers: "1",
  });
  await until(async () => (await tab.rows("Latest blocks")).length).toBeGreaterThan(1);
  expect(await sectionsIn(tab)).toEqual(["Blocks", "Markets", "Accounts", "EVM"]);
  await tab.go("devnet");
  await until(tab.title).toBe("Not a devnet");
});
