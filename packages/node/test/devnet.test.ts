import { once } from "node:events";
import { appendFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { replicaFiles } from "@hl-replica/storage";
import { expect, test } from "vitest";
import { tempFolder, writeFiles } from "../../storage/test/temp-folder.ts";
import { limit, run, startNode, wallet } from "./program.ts";

const CLOID = `0x${"c".repeat(32)}`;
const [alice, bob, agent, newcomer] = [0, 1, 20, 21].map(wallet);

test("an unmodified SDK trades on `npm start`, and the chain replays in a new process", async () => {
  const dir = tempFolder();
  const node = await startNode(["--data-dir", dir], ["npm", "start", "--", "--no-bots"]);
  const [maker, taker] = [node.client(alice), node.client(agent)];
  const statusOf = async (request) => (await request).response.data.statuses[0];

  expect((await node.post("/dev", { type: "setOracle", coin: "ETH", px: "2000" })).status).toBe(
    200,
  );
  await node.post("/dev", { type: "fund", user: newcomer.address, usd: "500" });
  await node.client(bob).usdSend({ destination: newcomer.address, amount: "100.9" });
  await node.client(newcomer).approveAgent({ agentAddress: agent.address, agentName: "bot" });
  await taker.updateLeverage({ asset: 1, isCross: true, leverage: 5 });
  await taker.noop({ nonce: Date.now() - 1000 });

  const { oid } = (await statusOf(maker.order(limit("sell", "3", "2000", "Alo", { c: CLOID }))))
    .resting;
  const bid = (await statusOf(maker.order(limit("buy", "1", "1990")))).resting.oid;
  expect(
    await statusOf(
      taker.order(limit("buy", "1", "2100", "Ioc"), { expiresAfter: Date.now() + 60_000 }),
    ),
  ).toEqual({
    filled: { totalSz: "1.0", avgPx: "2000.0", oid: bid + 1 },
  });

  const { info } = node;
  const user = alice.address;
  expect(await info.allMids()).toMatchObject({ BTC: "100000.0", ETH: "1995.0" });
  expect((await info.l2Book({ coin: "ETH" })).levels).toEqual([
    [{ px: "1990.0", sz: "1.0", n: 1 }],
    [{ px: "2000.0", sz: "2.0", n: 1 }],
  ]);
  expect(await info.openOrders({ user })).toMatchObject([
    { oid: bid },
    { oid, sz: "2.0", origSz: "3.0", cloid: CLOID },
  ]);
  expect(await info.orderStatus({ user, oid: CLOID })).toMatchObject({
    order: { status: "open", order: { oid, sz: "2.0" } },
  });
  expect(await info.userFills({ user })).toMatchObject([
    { px: "2000.0", side: "A", fee: "0.3", crossed: false },
  ]);
  expect(await info.clearinghouseState({ user: newcomer.address })).toMatchObject({
    marginSummary: { accountValue: "600.0", totalMarginUsed: "400.0" },
    assetPositions: [{ position: { coin: "ETH", szi: "1.0", entryPx: "2000.0" } }],
  });

  expect(await statusOf(maker.cancelByCloid({ cancels: [{ asset: 1, cloid: CLOID }] }))).toBe(
    "success",
  );
  expect(await statusOf(maker.cancel({ cancels: [{ a: 1, o: bid }] }))).toBe("success");
  await expect(maker.cancel({ cancels: [{ a: 1, o: bid }] })).rejects.toThrow(/never placed/);
  expect(await info.orderStatus({ user, oid })).toMatchObject({ order: { status: "canceled" } });

  const { height, appHash } = await node.health();
  await node.stop();
  expect(node.log).toContain('"recovery":"libsecp256k1","lthash":"wasm-simd"');
  expect(node.log).not.toMatch(/"level":"(warn|error)"/);

  const replayed = await run("replay", dir, "--json");
  expect(replayed.json).toMatchObject({
    actions: 13,
    matched: 13,
    mismatched: 0,
    unsupported: 0,
    appHash,
  });
  // An idle devnet goes on making empty blocks.
  expect(replayed.json.height).toBeGreaterThanOrEqual(height);
  expect(replayed.code).toBe(0);
  expect(await run("verify", dir, "--json")).toMatchObject({
    code: 0,
    json: { checks: { signers: { matched: 13, total: 13 } } },
  });
});

test("after a kill in mid-write, a restart has every answered action and goes on", async () => {
  const dir = tempFolder();
  const first = await startNode(["--data-dir", dir]);
  const clients = [0, 1, 2, 3].map((index) => first.client(wallet(index)));
  const orders = clients.flatMap((client, at) =>
    Array.from({ length: 10 }, () => client.order(limit(at % 2 ? "buy" : "sell", "0.1", "3000"))),
  );
  await Promise.all(orders);
  await first.post("/dev", { type: "setOracle", coin: "ETH", px: "3100" });
  const before = [
    (await first.health()).appHash,
    await first.info.userFills({ user: alice.address }),
  ];
  expect((await run("devnet", "--port", "0", "--data-dir", dir)).stderr).toMatch(
    /is in use by process/,
  );
  await first.stop("SIGKILL");
  appendFileSync((await replicaFiles(dir)).at(-1), '{"abci_block":{"ti');

  const second = await startNode(["--data-dir", dir]);
  expect([
    (await second.health()).appHash,
    await second.info.userFills({ user: alice.address }),
  ]).toEqual(before);
  expect((await second.post("/dev", { type: "setOracle", coin: "ETH", px: "3200" })).status).toBe(
    200,
  );
  const { appHash } = await second.health();
  expect(await second.stop()).toBe(0);
  expect((await run("replay", dir, "--json")).json).toMatchObject({
    appHash,
    matched: 44,
    actions: 44,
  });
});

test("replay names the first difference, a cut-off line and a missing start", async () => {
  const dir = tempFolder();
  const node = await startNode(["--data-dir", dir]);
  await node.client(alice).order(limit("buy", "1", "2900"));
  await node.stop();
  const [file] = await replicaFiles(dir);
  // The blocks up to the order's, without the empty ones that may have followed it.
  const [whole] = /^(?:.*\n)*.*"type":"order".*\n/.exec(readFileSync(file, "utf8"));
  const last = whole.split("\n").length - 1;

  writeFileSync(file, whole.replace('"oid":1', '"oid":7'));
  const edited = await run("replay", dir, "--json");
  expect([edited.code, edited.json.mismatched]).toEqual([1, 1]);
  expect(edited.stderr).toContain(`${file}:${last}: block ${last}, bundle 0, action 0`);
  expect(edited.stderr).toMatch(/action 0\n.*\n.*recorded: .*"oid":7.*\n.*replayed: .*"oid":1/);
  // A node reads these files only if it has nothing else.
  for (const name of ["blocks", "history", "output-marks.json"])
    rmSync(`${dir}/${name}`, { recursive: true });
  expect((await run("devnet", "--port", "0", "--data-dir", dir)).stderr).toMatch(
    /does not replay to its recorded responses/,
  );

  writeFileSync(file, whole.replace('"p":"2900"', '"p":"2901"'));
  expect(await run("verify", dir)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(`block ${last}, bundle 0, action 0`),
  });

  writeFileSync(file, whole.replace('"type":"order"', '"type":"teleport"'));
  expect(await run("replay", file, "--json")).toMatchObject({
    code: 1,
    json: { unsupported: 1, unsupportedByName: { teleport: 1 } },
  });

  writeFileSync(file, whole.slice(0, -50));
  for (const command of ["replay", "verify"]) {
    const cut = await run(command, dir, "--json");
    expect([cut.code, cut.json.error.code]).toEqual([2, "cutOff"]);
    expect(cut.stderr).toContain(`${file}:${last}: the file is cut off`);
  }

  writeFileSync(file, whole.slice(whole.indexOf("\n") + 1));
  expect((await run("replay", dir)).stderr).toMatch(
    /the blocks start at 2, and a genesis gives only the state before block 1/,
  );
});

test("a genesis file replaces the sections that it has, and binds its data directory", async () => {
  const genesis = {
    version: 1,
    chain: "Mainnet",
    accounts: [{ user: newcomer.address, usd: "77" }],
  };
  const folder = writeFiles({
    "mine.json": JSON.stringify(genesis),
    "other.json": '{"version":1}',
  });
  const dir = join(folder, "chain");
  const node = await startNode(["--data-dir", dir, "--genesis", join(folder, "mine.json")]);
  await node.client(newcomer, false).order(limit("buy", "0.1", "2900"));
  await expect(node.client(alice, false).noop({ nonce: Date.now() })).rejects.toThrow(
    /does not exist/,
  );
  await node.stop();

  expect((await run("replay", dir, "--json")).json).toMatchObject({ matched: 2, mismatched: 0 });
  expect(
    (await run("devnet", "--data-dir", dir, "--genesis", join(folder, "other.json"))).stderr,
  ).toMatch(/genesis differs/);
  expect((await run("devnet", "--data-dir", dir, "--chain", "Testnet")).stderr).toMatch(
    /the chain is Mainnet/,
  );
});

test.each([
  [["teleport"], /unknown command/],
  [["devnet", "--port", "http"], /Expected a whole number from 0 to 65535/],
  [["devnet", "--round-timeout", "2s"], /--round-timeout needs --validators 2 or more/],
  [["devnet", "--genesis", "no-such.json"], /no-such\.json: cannot read it/],
  [["replay", "s3://"], /not of the form s3:\/\/BUCKET/],
  [["verify", "no-such-folder"], /no-such-folder: cannot open it/],
])("%j exits with 2 and says why", async (args, message) => {
  expect(await run(...args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

test("a signal ends the node although a connection is open, even if only npm gets the signal", async () => {
  const node = await startNode([], ["npm", "start", "--", "--no-bots"]);
  const silent = connect(new URL(node.url).port, "127.0.0.1").on("error", () => {});
  await once(silent, "connect");
  process.kill(node.pid, "SIGTERM");
  await node.closed;
  await expect(node.health()).rejects.toThrow("fetch failed");
});

test("a port that is taken is named", async () => {
  const { port } = new URL((await startNode()).url);
  expect(await run("devnet", "--port", port)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`port ${port}`),
  });
});
