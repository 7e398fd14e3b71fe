// The WebSocket's protocol, as a client without a library meets it.
import { signL1Action } from "@nktkas/hyperliquid/signing";
import { afterAll, beforeAll, expect, test } from "vitest";
import { realFiles, realJson, realTest } from "../../../protocol/test/real-data.ts";
import { connect } from "../../../rpc/test/socket-client.ts";
import { launchNode, limit, startNode } from "../program.ts";
import { Devnet } from "../sdk/devnet.ts";
import { ATOM, newOutcome, order, settle } from "./busy-chain.ts";

const [PING, PONG] = [{ method: "ping" }, { channel: "pong" }];
const error = (data) => ({ channel: "error", data });

const stops = [];
let net = null;

beforeAll(async () => {
  net = new Devnet(await launchNode((stop) => stops.push(stop), []));
});

afterAll(async () => {
  for (const stop of stops) await stop();
  expect(net.node.log).not.toContain('"level":"error"');
});

const open = () => connect(net.node.url);

test("a post is answered under its id, as HTTP would answer it", async () => {
  const [client, { wallet, user }] = [await open(), await net.user()];
  let id = 0;
  const post = async (type, payload) => {
    const { channel, data } = await client.ask({
      method: "post",
      id: ++id,
      request: { type, payload },
    });
    expect([channel, data.id]).toEqual(["post", id]);
    return data.response;
  };
  expect(await post("info", { type: "meta" })).toEqual({
    type: "info",
    payload: { type: "meta", data: await net.info.meta() },
  });

  const [action, nonce] = [{ type: "order", ...limit("buy", "1", "2000") }, Date.now()];
  const signature = await signL1Action({ wallet, action, nonce, isTestnet: true });
  const placed = await post("action", { action, nonce, signature });
  const [{ oid }] = await net.info.openOrders({ user });
  expect(placed).toEqual({
    type: "action",
    payload: {
      status: "ok",
      response: { type: "order", data: { statuses: [{ resting: { oid } }] } },
    },
  });
  expect(await post("action", { action, nonce, signature })).toEqual({
    type: "action",
    payload: { status: "err", response: `Invalid nonce: duplicate nonce ${nonce}` },
  });

  const unreadable =
    "422 Unprocessable Entity: Failed to deserialize the JSON body into the target type";
  for (const [type, payload, text] of [
    ["info", { type: "bogus" }, unreadable],
    ["info", null, unreadable],
    ["info", { type: "fileSnapshot" }, unreadable],
    ["action", { action }, unreadable],
    ["info", { type: "meta", dex: "nope" }, "500 Internal Server Error"],
  ]) {
    expect(await post(type, payload)).toEqual({ type: "error", payload: text });
  }
});

realTest(
  "acknowledgements are those recorded, with the `fast` that mainnet has added since",
  async () => {
    const files = realFiles("api/ws/subscriptionResponse");
    expect(files).toHaveLength(6);
    for (const { response } of files.map(realJson)) {
      const { nSigFigs, mantissa, ...subscription } = response.data.subscription;
      const answer = await (await open()).subscribe(subscription);
      // As text, for the order of the keys.
      expect(JSON.stringify(answer).replace(',"fast":false', "")).toBe(JSON.stringify(response));
    }
  },
);

test("a subscription is held once, however it is spelled, until it is given up", async () => {
  const [client, trader] = [await open(), await net.user()];
  const subscription = { type: "orderUpdates", user: trader.user };
  const respelled = { user: trader.wallet.address, type: "orderUpdates", more: 1 };
  const ack = (method) => ({ channel: "subscriptionResponse", data: { method, subscription } });
  const text = JSON.stringify(subscription);

  expect(await client.subscribe(subscription)).toEqual(ack("subscribe"));
  expect(await client.subscribe(respelled)).toEqual(error(`Already subscribed: ${text}`));
  await trader.order(limit("buy", "0.1", "2001"));
  expect((await client.next()).data).toMatchObject([{ order: { limitPx: "2001.0" } }]);

  expect(await client.unsubscribe(respelled)).toEqual(ack("unsubscribe"));
  await trader.order(limit("buy", "0.1", "2002"));
  expect(await client.unsubscribe(subscription)).toEqual(error(`Already unsubscribed: ${text}`));

  for (const method of ["subscribe", "unsubscribe", "subscribe"])
    client.send({ method, subscription });
  for (const method of ["subscribe", "unsubscribe", "subscribe"])
    expect(await client.next()).toEqual(ack(method));
  await trader.order(limit("buy", "0.1", "2003"));
  expect((await client.next()).data).toMatchObject([{ order: { limitPx: "2003.0" } }]);
  expect(await client.ask(PING)).toEqual(PONG);
});

test("a bad request is quoted back, and the socket stays open", async () => {
  const client = await open();
  const subscribe = (subscription) => JSON.stringify({ method: "subscribe", subscription });
  const unparsed = (text) => error(`Error parsing JSON into valid websocket request: ${text}`);
  for (const text of [
    "",
    "{",
    "null",
    '{"method":"dance"}',
    '{"method":"post","request":{"type":"info","payload":{"type":"meta"}}}',
    '{"method":"post","id":1,"request":{"type":"explorer","payload":{}}}',
    subscribe({ type: "constructor" }),
    subscribe({ type: "userFills", user: "alice" }),
    subscribe({ type: "candle", coin: "ETH", interval: "2m" }),
  ]) {
    expect(await client.ask(text)).toEqual(unparsed(text));
  }
  expect(await client.ask("[".repeat(100_000))).toEqual(unparsed("100000 characters"));

  const user = `0x${"1".repeat(40)}`;
  for (const subscription of [
    { type: "allMids", dex: "nope" },
    { type: "l2Book", coin: "ETH", nSigFigs: 9, mantissa: null, fast: false },
    { type: "activeAssetData", user, coin: "PURR/USDC" },
  ]) {
    // Twice, as a refused one must not count as held.
    for (const answer of [
      await client.subscribe(subscription),
      await client.subscribe(subscription),
    ]) {
      expect(answer).toEqual(error(`Invalid subscription ${JSON.stringify(subscription)}`));
    }
  }
  expect(await client.ask(PING)).toEqual(PONG);
});

test.each(["trades", "l2Book", "bbo", "candle", "activeAssetCtx"])(
  "%s of an unknown coin closes the socket with no message",
  async (type) => {
    const client = await open();
    client.send({ method: "subscribe", subscription: { type, coin: "NOPE", interval: "1m" } });
    expect(await client.closed).toEqual({ code: 1008, reason: "Unknown coin" });
    expect(client.received).toEqual([]);
  },
);

test("the book of an outcome ends empty when it settles", async () => {
  const [client, buyer] = [await open(), await net.user({ tokens: { USDC: "100" } })];
  const outcome = await newOutcome(net, "Rain");
  const coin = `#${10 * outcome}`;
  await order(buyer, 100_000_000 + 10 * outcome, "buy", "50", "0.5");
  for (const type of ["bbo", "l2Book"])
    client.send({ method: "subscribe", subscription: { type, coin } });
  const book = async () => (await client.until(({ channel }) => channel === "l2Book")).data;
  expect(await book()).toMatchObject({ coin, levels: [[{ px: "0.5" }], []] });

  await settle(net, outcome);
  const last = await client.until(({ channel }) => channel === "bbo");
  expect(last.data.bbo).toEqual([null, null]);
  expect(await book()).toMatchObject({ coin, levels: [[], []] });
});

test("a binary frame is read as text, and one over 1 MiB closes the socket", async () => {
  const client = await open();
  client.socket.send(Buffer.from(JSON.stringify(PING)));
  expect(await client.next()).toEqual(PONG);
  client.socket.send(Buffer.from([0xff, 0x00]));
  expect((await client.next()).channel).toBe("error");
  expect(await client.ask(JSON.stringify(PING).padEnd(2 ** 20))).toEqual(PONG);
  client.send(JSON.stringify(PING).padEnd(2 ** 20 + 1));
  expect((await client.closed).code).toBe(1009);
  expect((await fetch(`${net.node.url}/ws`)).status).toBe(426);
});

/** Each call of `buy` is one fill. `expectAll` gives the number of fills in the snapshot. */
async function buyerOfLots() {
  const [maker, taker] = [await net.user({ usd: "100000" }), await net.user({ usd: "100000" })];
  await order(maker, ATOM, "sell", "5000", "2");
  return {
    subscription: { type: "userFills", user: taker.user },
    buy: () => order(taker, ATOM, "buy", "10", "2", "Ioc"),
    /** Each fill starts where the one before ended, so a hole or a repeat shows. */
    async expectAll(client, count) {
      const isLast = ({ startPosition }) => Number(startPosition) === 10 * (count - 1);
      await client.until(({ data }) => data.fills?.some(isLast));
      await client.ask(PING);
      const messages = client.received.filter(({ channel }) => channel === "userFills");
      expect(messages.map(({ data }) => data.isSnapshot === true).lastIndexOf(true)).toBe(0);
      expect(
        messages.flatMap(({ data }) => data.fills).map((fill) => Number(fill.startPosition)),
      ).toEqual(Array.from({ length: count }, (_, at) => 10 * at));
      return messages[0].data.fills.length;
    },
  };
}

test("whoever subscribes while fills stream in gets each of them once, in order", async () => {
  const { subscription, buy, expectAll } = await buyerOfLots();
  const clients = await Promise.all(Array.from({ length: 20 }, open));
  const waiting = [...clients];
  const trade = async (lane) => {
    for (let at = 0; at < 40; at++) {
      await buy();
      if (at % 8 === lane) waiting.pop().send({ method: "subscribe", subscription });
    }
  };
  await Promise.all([0, 1, 2, 3].map(trade));

  const snapshotSizes = new Set();
  for (const client of clients) snapshotSizes.add(await expectAll(client, 160));
  expect(snapshotSizes.size).toBeGreaterThan(1);
});

test("a fill made while a client was away is in its next snapshot, once", async () => {
  const { subscription, buy, expectAll } = await buyerOfLots();
  const first = await open();
  await first.subscribe(subscription);
  await buy();
  await expectAll(first, 1);
  first.socket.close(1000);
  await first.closed;

  await buy();
  const second = await open();
  await second.subscribe(subscription);
  await buy();
  expect(await expectAll(second, 3)).toBe(2);
});

test("a revert closes subscribers, whose next snapshot lacks what was taken back", async () => {
  const { subscription, buy, expectAll } = await buyerOfLots();
  await buy();
  const { id } = (await net.node.post("/dev", { type: "snapshot" })).body;
  const before = await open();
  await before.subscribe(subscription);
  await buy();
  await expectAll(before, 2);

  await net.dev({ type: "revert", id });
  expect(await before.closed).toEqual({ code: 1012, reason: "The chain was reverted" });
  const after = await open();
  await after.subscribe(subscription);
  await buy();
  expect(await expectAll(after, 2)).toBe(1);
});

test("--rate-limits turns the limits on, and a shutdown closes sockets, read or not", async () => {
  const node = await startNode(["--rate-limits"]);
  const statuses = async ({ post }) => {
    const ask = () => post("/info", { type: "userRole", user: `0x${"1".repeat(40)}` });
    const answers = await Promise.all(Array.from({ length: 21 }, ask));
    return answers.map(({ status }) => status).filter((status) => status !== 200);
  };
  expect([await statuses(node), await statuses(net.node)]).toEqual([[429], []]);

  const [reading, stuck] = [await connect(node.url), await connect(node.url)];
  for (const client of [reading, stuck]) await client.subscribe({ type: "allMids" });
  stuck.socket.pause();
  expect(await node.stop()).toBe(0);
  expect(await reading.closed).toEqual({ code: 1001, reason: "The node is shutting down" });
});
