// A devnet writes the official node's files, and its engine knows the right answers.
import fc from "fast-check";
import { expect, test } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { limit, startMirror, startNode, wallet } from "../program.ts";
import { ask, eventually, openMirror, subscribe } from "./client.ts";

const FLAGS = `--write-fills --write-order-statuses --write-raw-book-diffs --batch-by-block
  --stream-with-block-info --disable-output-file-buffering`.split(/\s+/);
const traders = [0, 1, 2].map(wallet);
const users = traders.map(({ address }) => address.toLowerCase());

const move = fc.record({
  kind: fc.constantFrom(
    "Gtc",
    "Gtc",
    "Alo",
    "Ioc",
    "trigger",
    "family",
    "cancel",
    "modify",
    "oracle",
    "spot",
  ),
  who: fc.nat(2),
  isBuy: fc.boolean(),
  px: fc.integer({ min: 2985, max: 3015 }),
  size: fc.integer({ min: 1, max: 30 }),
});

async function play(node, { kind, who, isBuy, px, size }) {
  const client = node.client(traders[who]);
  const {
    orders: [order],
  } = limit(isBuy ? "buy" : "sell", String(size / 10), String(px));
  const trigger = (tpsl, b, at) => {
    return {
      ...order,
      b,
      p: String(at),
      t: { trigger: { isMarket: size % 2 === 0, triggerPx: String(at), tpsl } },
    };
  };
  const [target] = (await node.info.openOrders({ user: users[who] })).filter(
    ({ coin }) => coin === "ETH",
  );
  const actions = {
    trigger: () => client.order({ orders: [trigger("sl", isBuy, px)] }),
    family: () => {
      const exit = { ...trigger("tp", !isBuy, isBuy ? px + 8 : px - 8), r: true };
      return client.order({ orders: [order, exit], grouping: "normalTpsl" });
    },
    cancel: () => client.cancel({ cancels: [{ a: 1, o: target?.oid ?? 1 }] }),
    modify: () => client.modify({ oid: target?.oid ?? 1, order, a: true }),
    oracle: () => node.post("/dev", { type: "setOracle", coin: "ETH", px: String(px) }),
    spot: () =>
      client.order({
        orders: [{ ...order, a: 10_000, p: String(px / 10_000), s: String(100 * size) }],
      }),
  };
  const act =
    actions[kind] ?? (() => client.order({ orders: [{ ...order, t: { limit: { tif: kind } } }] }));
  await act().catch((error) => expect(error.name).toBe("ApiRequestError"));
}

async function writeSnapshot(node, dir) {
  const request = { type: "l4Snapshots", includeUsers: true, includeTriggerOrders: true };
  const body = {
    type: "fileSnapshot",
    request,
    outPath: `${dir}/out.json`,
    includeHeightInOutput: true,
  };
  expect(await node.post("/info", body)).toEqual({ status: 200, body: null });
}

test("a mirror of a devnet's files gives that devnet's answers", async () => {
  const dir = tempFolder();
  const node = await startNode(["--data-dir", dir, ...FLAGS]);
  const moves = fc.sample(fc.noBias(move), { seed: 5, numRuns: 220 });
  for (const each of moves.slice(0, 40)) await play(node, each);
  await writeSnapshot(node, dir);
  await node.post("/dev", { type: "advanceTime", ms: 3_600_000 });
  const startTime = (await node.info.exchangeStatus()).time;
  const mirrors = [
    await openMirror(dir, { layout: "_by_block" }),
    await openMirror(dir, { layout: "_streaming" }),
  ];
  const feeds = [{ type: "orderUpdates", user: users[0] }];
  const [onNode, ...onMirrors] = await Promise.all(
    [node, ...mirrors].map(({ url }) => subscribe(url, feeds)),
  );

  const requests = [
    ...["ETH", "PURR/USDC"].flatMap((coin) => [
      { type: "l2Book", coin },
      { type: "l2Book", coin, nSigFigs: 3 },
    ]),
    { type: "candleSnapshot", req: { coin: "ETH", interval: "1m", startTime } },
    ...users.flatMap((user) => [
      { type: "frontendOpenOrders", user },
      { type: "userFillsByTime", user, startTime },
    ]),
  ];
  const answers = async ({ url }) => {
    const all = await Promise.all(requests.map((request) => ask(url, request)));
    return all.map((answer) => (answer.levels ? { ...answer, time: 0 } : answer));
  };
  for (const [at, each] of moves.slice(40).entries()) {
    await play(node, each);
    if (at === 100) await node.post("/dev", { type: "advanceTime", ms: 3_600_000 });
    if (at % 20 < 19) continue;
    const expected = await answers(node);
    for (const mirror of mirrors)
      await eventually(async () =>
        expect([await answers(mirror), mirror.halts]).toEqual([expected, []]),
      );
  }

  const updates = onNode("orderUpdates").flat();
  expect(updates.map(({ status }) => status)).toEqual(
    expect.arrayContaining(["triggered", "filled", "canceled"]),
  );
  for (const on of onMirrors)
    await eventually(() => expect(on("orderUpdates").flat()).toEqual(updates));
});

test("what needs account state is refused by name, or forwarded if a URL is given", async () => {
  const dir = tempFolder();
  const node = await startNode(["--data-dir", dir, ...FLAGS]);
  await writeSnapshot(node, dir);
  const request = { type: "clearinghouseState", user: users[0] };

  const alone = await startMirror(dir);
  expect(await alone.post("/info", request)).toMatchObject({
    status: 501,
    body: expect.stringContaining("the request clearinghouseState needs"),
  });
  await expect(alone.client(traders[0]).order(limit("buy", "1", "2900"))).rejects.toThrow(
    /a mirror takes no actions/,
  );
  const on = await subscribe(alone.url, [request]);
  expect(on("error")).toEqual([
    expect.stringMatching(/^Invalid subscription \{"type":"clearinghouseState".*Not supported/),
  ]);

  const forwarding = await startMirror(dir, ["--forward", node.url]);
  expect((await forwarding.post("/info", request)).body.withdrawable).toBe("1000000.0");
  expect(await forwarding.post("/info", { type: "meta", dex: "none" })).toEqual({
    status: 500,
    body: null,
  });
  const asked = await forwarding.post("/info", { type: "newerThanThisRelease" });
  expect([asked.status, node.log]).toEqual([422, expect.stringContaining("newerThanThisRelease")]);
  await forwarding.client(traders[0]).order(limit("buy", "1", "2900"));
  await eventually(async () =>
    expect(await forwarding.info.openOrders({ user: users[0] })).toHaveLength(1),
  );

  await node.stop();
  expect((await forwarding.post("/info", request)).status).toBe(502);
  expect((await forwarding.info.l2Book({ coin: "ETH" })).levels[0]).toEqual([
    { px: "2900.0", sz: "1.0", n: 1 },
  ]);
});
