// The built program's page, on one devnet. Expected values are those of the orders in chain.ts.
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchNode, limit, ROOT, wallet } from "../../node/test/program.ts";
import { hasChromium, until, useBrowser } from "./browser.ts";
import { ALICE, BOB, fillChain, LONG_TEXT, markup } from "./chain.ts";

const open = useBrowser();
const short = (hex) => `${hex.slice(0, 6)}…${hex.slice(-4)}`;
let [node, chain, kill] = [];

beforeAll(async () => {
  if (!hasChromium) return;
  node = await launchNode((end) => (kill = end), []);
  chain = await fillChain(node);
});
afterAll(() => kill?.());

test("the status is that of /health, and a new action comes with its response", async () => {
  const tab = await open(node.url);
  await until(() => tab.rows("Latest blocks")).toHaveLength(20);
  const refusal = await chain.bob
    .order(limit("buy", "0.001", "2000"))
    .catch(({ response }) => response);
  const { error } = refusal.response.data.statuses[0];
  await until(() => tab.rows("Latest actions")).toContainEqual(
    expect.stringContaining(`${short(BOB)} | order Buy 0.001 ETH at 2,000 ${error} | error`),
  );

  const { height } = await node.health();
  const status = () => tab.facts(".status");
  await until(async () => Number((await status()).Height)).toBeGreaterThanOrEqual(height);
  await until(status).toMatchObject({
    Node: "Devnet healthy",
    Peers: "None",
    Lag: expect.stringMatching(/^\d+\.\d s$/),
  });
  const shownHash = () => tab.page.locator(".status .hex").getAttribute("title");
  await until(async () => (await shownHash()) === (await node.health()).appHash).toBe(true);

  await tab.page.getByRole("button", { name: "Pause" }).click();
  await tab.page.getByText("Paused").waitFor();
  const paused = await tab.rows("Latest blocks");
  const mined = await chain.net.dev({ type: "mine" });
  await until(async () => Number((await status()).Height)).toBeGreaterThan(mined.height);
  expect(await tab.rows("Latest blocks")).toEqual(paused);
  await tab.page.getByRole("button", { name: "Resume" }).click();
  await until(() => tab.rows("Latest blocks")).not.toEqual(paused);
});

test("a market has its book, trades and candles, and a trade leads to its action and block", async () => {
  const tab = await open(node.url, "market/ETH");
  await until(() => tab.rows("Depth")).toEqual([
    "3,010 | 1.5 | 1.5",
    "Spread 20 (0.664%)",
    "2,990 | 1.5 | 1.5",
    "2,980 | 3.0 | 4.5",
  ]);
  await until(tab.facts).toMatchObject({ Mark: "3,000", Oracle: "3,000", "24 h volume": "1.5K" });
  await until(() => tab.rows("Trades")).toEqual([
    expect.stringMatching(/ \| Sell \| 2,990 \| 0.5$/),
  ]);
  await until(tab.text).toMatch(/Open 2,990\s*High 2,990\s*Low 2,990\s*Close 2,990\s*Volume 0.5/);
  await until(() => tab.page.locator("canvas").first().evaluate(colourCount)).toBeGreaterThan(2);
  await tab.panel("Depth").getByRole("link", { name: "2", exact: true }).click();
  await until(async () => (await tab.rows("Depth")).at(-1)).toBe("2,900 | 4.5 | 4.5");

  await tab.panel("Trades").getByRole("link").click();
  const [{ hash }] = await node.info.recentTrades({ coin: "ETH" });
  await until(tab.facts).toMatchObject({
    Summary: "Sell 0.5 ETH at 2,990",
    Response: "ok",
    User: BOB,
    Hash: hash,
  });
  // The taker's 0.045% of 1,495.
  await until(() => tab.rows("Fills")).toEqual([
    "ETH | Open Short | 2,990 | 0.5 | 0.67275 USDC | 0.00",
  ]);
  await until(() => tab.rows("The user's order statuses in this block")).toContain(
    "ETH | Limit, Ioc | Sell | 2,990 | 0.5 | 4 | filled",
  );

  const height = Number((await tab.facts()).Block);
  await tab.page
    .locator("main dd")
    .getByRole("link", { name: String(height), exact: true })
    .click();
  const { blockDetails } = (await node.post("/explorer", { type: "blockDetails", height })).body;
  await until(tab.facts).toMatchObject({
    Hash: blockDetails.hash,
    Proposer: blockDetails.proposer,
  });
  expect(await tab.rows("Actions")).toContain(`${short(BOB)} | order Sell 0.5 ETH at 2,990 | ok`);
});

test("spot, HIP-3 and outcome markets are listed, and have their books", async () => {
  const tab = await open(node.url, "markets");
  const yes = `${markup("outcome")}: Yes`;
  for (const [kind, name, mark, bid] of [
    ["Spot", "PURR/USDC", "0.2", "0.2 | 100 | 100"],
    ["HIP-3", "xyz:GOLD", "100", "100 | 2 | 2"],
    ["Outcomes", yes, "0.4", "0.4 | 40 | 40"],
  ]) {
    await tab.go("markets");
    await until(async () => (await tab.rows(kind))[0]?.split(" | ")[1]).toBe(mark);
    await tab.panel(kind).getByRole("link", { name }).click();
    await until(tab.title).toBe(name);
    await until(() => tab.rows("Depth")).toEqual(["No asks", bid]);
    await until(tab.facts).toMatchObject({ Mark: mark });
  }
});

test("an account has its positions, balances, orders in every dex, and fills", async () => {
  const tab = await open(node.url, `account/${ALICE}`);
  await until(() => tab.rows("Positions")).toEqual([
    "ETH | 0.5 | 1,500.00 | 2,990 | – | 75.00 (20× cross) | +5.00",
  ]);
  await until(tab.facts).toMatchObject({
    Address: ALICE,
    "Unrealized PnL": "+5.00",
    "Value in xyz": "5,000.00",
    HyperEVM: expect.stringMatching(/^9,998\.4999\d+ HYPE$/),
  });
  await until(() => tab.rows("Spot balances")).toEqual([
    "USDC | 999,976 | 36",
    "PURR | 1,000,000 | 0",
    "HYPE | 10,001.5 | 0",
    `${markup("outcome")}: Yes | 60 | 0`,
  ]);
  const columns = async (...wanted) =>
    (await tab.rows("Activity")).map((row) => wanted.map((at) => row.split(" | ")[at]).join(" "));
  await until(() => columns(1, 4, 5)).toEqual([
    "xyz:GOLD 100 2",
    `${markup("outcome")}: Yes 0.4 40`,
    "PURR/USDC 0.2 100",
    "ETH 2,980 3",
    "ETH 2,990 1.5",
  ]);
  await tab.page.getByRole("link", { name: "Fills" }).click();
  await until(() => columns(2, 3, 4)).toEqual(["Buy 0.4 60", "Open Long 2,990 0.5"]);
  await tab.page.getByRole("link", { name: "Order history" }).click();
  await until(() => columns(1, 7)).toContain("xyz:GOLD open");
  await tab.page.getByRole("link", { name: "Transfers" }).click();
  await until(tab.text).toContain("spotTransfer token HYPE, amount 1.5");
  await tab.page.getByRole("link", { name: "Actions" }).click();
  await until(() => columns(1, 2)).toContain("order Buy 2 xyz:GOLD at 100 ok");
});

test("an EVM transaction appears live, and has its receipt and what Core did with it", async () => {
  const tab = await open(node.url, "evm");
  await until(async () => (await tab.rows("Latest blocks")).length).toBeGreaterThan(0);
  // As code, this is the invalid instruction.
  const failed = await chain.evm.sendTransaction({
    data: "0xfe",
    gas: 60_000n,
    account: wallet(2),
  });
  await tab
    .panel("Latest transactions")
    .getByRole("link", { name: short(failed) })
    .click();
  await until(tab.facts).toMatchObject({
    Status: expect.stringMatching(/^failed invalid opcode/),
    Hash: failed,
  });

  const { transactionHash, blockNumber, blockHash, gasUsed } = chain.receipt;
  await tab.go(`evm-block/${blockNumber}`);
  await until(tab.facts).toMatchObject({ Hash: blockHash, "Base fee": "0.1 gwei" });
  await tab
    .panel("Transactions")
    .getByRole("link", { name: short(transactionHash) })
    .click();
  await until(tab.facts).toMatchObject({
    Status: "success",
    From: ALICE,
    Value: "1.5 HYPE",
    "Gas used": `${gasUsed.toLocaleString("en-US")} of 50,000, at 0.1 gwei`,
  });
  await until(() => tab.rows("On HyperCore")).toEqual([
    expect.stringMatching(/wei 150000000 \| executed$/),
  ]);
  expect(await tab.rows("Logs")).toEqual([
    expect.stringContaining(chain.receipt.logs[0].topics[0]),
  ]);
});

test("the search box finds a height, hash, address or coin, from the keyboard alone", async () => {
  const [{ hash }] = await node.info.recentTrades({ coin: "ETH" });
  const { transactionHash, blockHash, blockNumber } = chain.receipt;
  const tab = await open(node.url, "accounts");
  await until(tab.title).toBe("Accounts");
  for (const [query, title, path] of [
    [" 7 ", "Block 7", "block/7"],
    ["evm 0", "EVM block 0", "evm-block/0"],
    [hash, "order", `action/${hash}`],
    [transactionHash, short(transactionHash), `evm-tx/${transactionHash}`],
    [blockHash, `EVM block ${blockNumber}`, `evm-block/${blockNumber}`],
    [wallet(1).address, short(BOB), `account/${BOB}`],
    [`0x${"ab".repeat(32)}`, "Nothing found", `search/0x${"ab".repeat(32)}`],
    ["hype/usdc", "HYPE/USDC", "market/%401"],
    ["gold", "xyz:GOLD", "market/xyz%3AGOLD"],
    ["/usdc", "/usdc", "search/%2Fusdc"],
    ["100% ?#", "Nothing found", "search/100%25%20%3F%23"],
  ]) {
    await tab.search(query);
    await until(async () => [await tab.title(), tab.path()]).toEqual([title, path]);
    await until(() => tab.page.evaluate(() => document.activeElement.tagName)).toBe("MAIN");
  }
  for (const [path, text] of [
    ["block/99999999", "The chain has not reached that height"],
    ["block/-1", "No such page"],
    ["market/100%", "no book for “100%”"],
    ["constructor", "No such page"],
  ]) {
    await tab.go(path);
    await until(tab.text).toContain(text);
  }
  expect(tab.requestsTo("/ws")).toBe(1);
});

test("what users chose stays text, and no view is wider than a phone", async () => {
  const actionOf = async (user, type) => {
    const { txs } = (await node.post("/explorer", { type: "userDetails", user })).body;
    return txs.find(({ action }) => action.type === type);
  };
  const naming = await actionOf(ALICE, "setDisplayName");
  const tab = await open(node.url);
  await tab.page.setViewportSize({ width: 360, height: 740 });
  for (const [path, ...texts] of [
    ["", "Latest actions", "Height\tTime"],
    [`account/${ALICE}`, markup("user"), markup("outcome"), "xyz:GOLD", "+5.00"],
    [`block/${naming.block}`, markup("user")],
    [`action/${naming.hash}`, `"displayName": "${markup("user")}"`],
    ["markets", markup("outcome"), "100,000"],
    ["market/%2310", markup("outcome"), LONG_TEXT, "No asks", "Volume 60"],
    ["market/%402", markup("token")],
    ["market/xyz%3AGOLD", markup("dex")],
    ["accounts", markup("vault"), markup("validator"), "1,000,000.00"],
    [`account/${chain.vault}`, markup("vault"), LONG_TEXT],
    [`account/${chain.validator}`, markup("validator"), LONG_TEXT],
    [`search/${markup("query")}`, markup("query")],
    ["evm", "Gas used"],
    [`evm-tx/${chain.receipt.transactionHash}`, "executed"],
    ["devnet", "Refusals explained"],
  ]) {
    await tab.go(path);
    for (const text of texts) await until(tab.text).toContain(text);
    expect(await tab.page.locator("main :is(img, script)").count(), path).toBe(0);
    expect(await tab.page.evaluate(overflowing), path).toEqual([]);
  }
});

test("the controls act on the chain, and say why one is refused", async () => {
  const user = `0x${"12".repeat(20)}`;
  const tab = await open(node.url, `devnet?user=${user}&coin=SOL`);
  tab.tolerate(/400.*\/dev/);
  const done = expect.stringMatching(/^Done at height/);
  const funds = { "Perp USDC": "1234.5", "Spot token": "PURR", "Spot amount": "7" };
  expect(await tab.control("Fund an account", funds, "Fund")).toEqual(done);
  expect([await chain.net.accountValue(user), await chain.net.balances(user)]).toEqual([
    "1234.5",
    { PURR: "7.0" },
  ]);
  expect(await tab.control("Fund an account", { "Spot token": "NOPE" }, "Fund")).toContain("NOPE");

  await tab
    .panel("Set a price")
    .getByRole("option", { name: "SOL" })
    .waitFor({ state: "attached" });
  expect(await tab.control("Set a price", { Price: "123.4" }, "Set price")).toEqual(done);
  expect((await node.info.metaAndAssetCtxs())[1][5].oraclePx).toBe("123.4");

  expect(await tab.control("Advance time", { By: "1.5", Unit: "minutes" }, "Advance")).toEqual(
    done,
  );
  const asked = Date.now();
  await chain.net.dev({ type: "mine" });
  expect(await chain.net.now()).toBeGreaterThanOrEqual(asked + 90_000);

  expect(await tab.control("Release a price", {}, "Release")).toContain("needs the bots");
  expect(await tab.control("Deposit over the bridge", { USDC: "10" }, "Deposit")).toEqual(done);
  expect(await chain.net.accountValue(user)).toBe("1244.5");
  expect(await tab.control("Delist a perp", { Market: "LTC" }, "Delist")).toEqual(done);
  const { universe } = await node.info.meta();
  expect(universe.find(({ name }) => name === "LTC").isDelisted).toBe(true);
  expect(await tab.control("Vote", {}, "Send the vote")).toEqual(done);
  expect(await tab.control("Vote", { "Action, as JSON": "{" }, "Send the vote")).toContain("JSON");

  await chain.bob.order(limit("buy", "1", "2000.123")).catch(() => {});
  const { explanations } = await chain.net.dev({ type: "explanations" });
  await until(tab.text).toContain(explanations[0].explanation);
});

test("a fault meets the user's program, and not the page", async () => {
  const tab = await open(node.url, "devnet");
  const fault = { Kind: "HTTP 429", Times: "1" };
  expect(await tab.control("Faults", fault, "Set fault")).toBe(
    "In force: rateLimit on all routes.",
  );
  await tab.go(`account/${BOB}?tab=actions`);
  await until(tab.text).toMatch(/\d HYPE.*Sell 0.5 ETH/s);
  const status = async () => (await node.post("/info", { type: "meta" })).status;
  expect([await status(), await status()]).toEqual([429, 200]);
});

test("a revert takes away a market that the page shows, and the page says so", async () => {
  const [tab, controls] = [await open(node.url, "devnet"), await open(node.url, "devnet")];
  expect(await controls.control("Snapshot and revert", {}, "Take a snapshot")).toMatch(
    /^Saved as snapshot 1 /,
  );
  const terms = { quoteToken: 0, nameAndDescription: ["Snow", "It snows"] };
  await chain.net.vote({
    type: "validatorL1Vote",
    O: { registerTokensAndStandaloneOutcome: terms },
  });
  await tab.go("market/%2320");
  await until(tab.text).toMatch(/Snow: Yes.*The book is empty/s);

  await controls.control("Snapshot and revert", {}, "Revert");
  await until(tab.title).toBe("No such market");
  expect(await tab.notices()).toContainEqual(expect.stringMatching(/^The chain was reverted/));
  // Had it subscribed to the coin again, the node would have dropped that socket too.
  await tab.go("market/ETH");
  await until(tab.text).toContain("Spread 20");
  expect(tab.requestsTo("/ws")).toBe(2);
});

test("the browser refuses a request to another origin, and the package has the libraries' licences", async () => {
  const { url } = node;
  const tab = await open(url, "devnet");
  tab.tolerate(/Content Security Policy/);
  const other = url.replace("127.0.0.1", "localhost");
  const ask = (origin) =>
    fetch(`${origin}/health`).then(
      () => "answered",
      () => "refused",
    );
  expect([await tab.page.evaluate(ask, url), await tab.page.evaluate(ask, other)]).toEqual([
    "answered",
    "refused",
  ]);

  const { headers } = await fetch(url);
  expect(headers.get("content-security-policy")).toContain("frame-ancestors 'none'");
  expect((await fetch(url, { headers: { "if-none-match": headers.get("etag") } })).status).toBe(
    304,
  );
  expect(readFileSync(`${ROOT}dist/NOTICES.txt`, "utf8")).toMatch(
    /== lightweight-charts .*== preact /s,
  );
});

/** Runs in the page. */
function colourCount(canvas) {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return new Set(new Uint32Array(data.buffer)).size;
}

/** Runs in the page. A panel would cut off what is too wide, and a table would scroll. */
function overflowing() {
  const frames = document.querySelectorAll("html, .top nav, .panel, .table, dl, dd");
  return [...frames]
    .filter((frame) => frame.scrollWidth > frame.clientWidth + 1)
    .map(({ textContent }) => textContent);
}
