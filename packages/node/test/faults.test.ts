import { once } from "node:events";
import {
  ExchangeClient,
  HttpRequestError,
  SubscriptionClient,
  WebSocketTransport,
} from "@nktkas/hyperliquid";
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import WebSocket from "ws";
import { connect } from "../../rpc/test/socket-client.ts";
import { type Devnet, startDevnet } from "../src/library/index.ts";
import { clientsOf, post } from "./library-clients.ts";
import { limit, wallet } from "./program.ts";

const MINUTE = 60_000;
const PATIENCE = { timeout: MINUTE };

let devnet: Devnet;
let sdk: ReturnType<typeof clientsOf>;
beforeAll(async () => {
  vi.stubGlobal("WebSocket", WebSocket);
  devnet = await startDevnet();
  sdk = clientsOf(devnet, { timeout: null });
});
afterEach(() => devnet.clearFaults());
afterAll(async () => {
  vi.unstubAllGlobals();
  await devnet.close();
});

const bid = limit("buy", "1", "2000");
const restingOf = async (at) =>
  (await sdk.info.openOrders({ user: devnet.accounts[at].address })).length;
const dev = async (body) => JSON.parse((await post(devnet, "/dev", body)).text);
const meta = (id) => ({ method: "post", id, request: { type: "info", payload: { type: "meta" } } });

/** A fault that nothing here meets is set again, for the list in its answer. */
async function untilUsedUp(kind) {
  const probe = { type: "fault", kind: "rateLimit", route: "/explorer" };
  const kinds = async () => (await dev(probe)).faults.map((fault) => fault.kind);
  await expect.poll(kinds, PATIENCE).not.toContain(kind);
}

function socketTransport() {
  const transport = new WebSocketTransport({ url: devnet.wsUrl, isTestnet: true, timeout: null });
  onTestFinished(() => transport.close());
  return transport;
}

test("latency holds a request back, on its route only, until its time is up or it is cleared", async () => {
  await devnet.fault({ kind: "latency", ms: 150, route: "/info", count: 1 });
  const start = performance.now();
  await sdk.info.meta();
  expect(performance.now() - start).toBeGreaterThan(140);

  await devnet.fault({ kind: "latency", ms: MINUTE, route: "/exchange", count: 1 });
  const placed = sdk.trader(0).order(bid);
  await untilUsedUp("latency");
  await devnet.mine();
  expect(await restingOf(0)).toBe(0);
  await devnet.clearFaults();
  expect((await placed).response.data.statuses[0]).toHaveProperty("resting");
});

test("on a socket, what follows a delayed request waits behind it, and a ping does not", async () => {
  const client = await connect(devnet.url);
  await devnet.fault({ kind: "latency", ms: MINUTE, route: "/ws", count: 1 });
  client.send({ method: "subscribe", subscription: { type: "trades", coin: "ETH" } });
  client.send({ method: "unsubscribe", subscription: { type: "trades", coin: "ETH" } });
  expect(await client.ask({ method: "ping" })).toEqual({ channel: "pong" });
  await devnet.mine();
  expect(client.received).toHaveLength(1);
  await devnet.clearFaults();
  await client.until(({ data }) => data?.method === "unsubscribe");
  expect(client.received[1].data.method).toBe("subscribe");
});

test("an order whose reply is lost rests all the same, and the next is answered", async () => {
  await devnet.fault({ kind: "loseReply", route: "/exchange", count: 1 });
  let outcome = "waiting";
  const lost = sdk
    .trader(1)
    .order(bid)
    .catch((error) => error)
    .then((result) => {
      outcome = result;
    });
  await expect.poll(() => restingOf(1), PATIENCE).toBe(1);
  await devnet.mine();
  expect(outcome).toBe("waiting");
  await devnet.clearFaults();
  await lost;
  expect(outcome).toBeInstanceOf(HttpRequestError);

  await devnet.fault({ kind: "loseReply", route: "/exchange", count: 1, ms: 0 });
  await expect(sdk.trader(1).order(bid)).rejects.toBeInstanceOf(HttpRequestError);
  await sdk.trader(1).order(bid);
  expect(await restingOf(1)).toBe(3);
});

test("so does one that is posted on a socket, which stays open", async () => {
  const exchange = new ExchangeClient({ transport: socketTransport(), wallet: wallet(2) });
  await devnet.fault({ kind: "loseReply", route: "/exchange", count: 1 });
  const abandon = new AbortController();
  const lost = exchange.order(bid, { signal: abandon.signal }).then(
    () => "answered",
    () => "abandoned",
  );
  await expect.poll(() => restingOf(2), PATIENCE).toBe(1);
  await devnet.mine();
  abandon.abort();
  await exchange.order(bid);
  expect([await lost, await restingOf(2)]).toEqual(["abandoned", 2]);
});

test("a rate limit refuses so many requests with mainnet's 429, and carries none of them out", async () => {
  await devnet.fault({ kind: "rateLimit", route: "/exchange", count: 3 });
  expect(await post(devnet, "/exchange", {})).toEqual({ status: 429, text: "null" });
  await expect(sdk.trader(3).order(bid)).rejects.toMatchObject({ response: { status: 429 } });
  const overSocket = new ExchangeClient({ transport: socketTransport(), wallet: wallet(3) });
  await expect(overSocket.order(bid)).rejects.toThrow("429 Too Many Requests");
  expect(await restingOf(3)).toBe(0);
  await sdk.trader(3).order(bid);
  expect(await restingOf(3)).toBe(1);
});

test("a fault without a route meets all five, and never /dev or /health", async () => {
  const open = await connect(devnet.url);
  await devnet.fault({ kind: "rateLimit" });
  for (const route of ["/info", "/exchange", "/explorer", "/evm"]) {
    expect((await post(devnet, route, {})).status, route).toBe(429);
  }
  await expect(connect(devnet.url)).rejects.toThrow("429");
  expect((await open.ask(meta(1))).data.response.type).toBe("error");
  await devnet.fault({ kind: "latency", ms: MINUTE });
  await devnet.fault({ kind: "loseReply" });
  expect((await fetch(`${devnet.url}/health`)).status).toBe(200);
  expect(await dev({ type: "clearFaults" })).toEqual({ status: "ok", faults: [] });
  expect((await open.ask(meta(2))).data.response.type).toBe("info");
});

test("JSON-RPC is limited and loses replies, over HTTP and on its socket", async () => {
  const call = (id) => ({ jsonrpc: "2.0", id, method: "eth_chainId" });
  const error = { code: -32005, message: "rate limited" };
  const socket = new WebSocket(devnet.evmUrl.replace("http", "ws"));
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  const received = [];
  socket.on("message", (text) => received.push(JSON.parse(text)));

  await devnet.fault({ kind: "rateLimit", route: "/evm", count: 2 });
  await devnet.fault({ kind: "loseReply", route: "/evm", count: 1 });
  expect(JSON.parse((await post(devnet, "/evm", call(0))).text).error).toEqual(error);
  for (const id of [1, 2, 3]) socket.send(JSON.stringify(call(id)));
  await expect.poll(() => received.length, PATIENCE).toBe(2);
  await devnet.mine();
  expect(received.toSorted((a, b) => a.id - b.id)).toMatchObject([
    { id: 1, error },
    { id: 3, result: "0x3e6" },
  ]);

  expect(await dev({ type: "fault", kind: "dropSockets", route: "/evm" })).toMatchObject({
    dropped: 1,
  });
});

test("dropped sockets close with 1006 or the code, and the SDK subscribes again", async () => {
  const [first, second] = [await connect(devnet.url), await connect(devnet.url)];
  const snapshots = [];
  const feeds = new SubscriptionClient({ transport: socketTransport() });
  await feeds.userFills({ user: devnet.accounts[4].address }, ({ isSnapshot }) => {
    if (isSnapshot) snapshots.push(isSnapshot);
  });
  await expect.poll(() => snapshots.length, PATIENCE).toBe(1);

  await devnet.fault({ kind: "dropSockets", code: 1000 });
  expect([(await first.closed).code, (await second.closed).code]).toEqual([1000, 1000]);
  await expect.poll(() => snapshots.length, PATIENCE).toBe(2);

  const third = await connect(devnet.url);
  expect((await dev({ type: "fault", kind: "dropSockets", count: 1 })).dropped).toBe(1);
  expect(await third.ask({ method: "ping" })).toEqual({ channel: "pong" });
  await devnet.fault({ kind: "dropSockets" });
  expect((await third.closed).code).toBe(1006);
});

test.each([
  [{ kind: "latency" }, "ms: latency needs it"],
  [{ kind: "latency", ms: MINUTE + 1 }, /ms: .*60000/],
  [{ kind: "rateLimit", ms: 5 }, "ms: only latency and loseReply take it"],
  [{ kind: "rateLimit", count: 0 }, "count: "],
  [{ kind: "rateLimit", route: "/dev" }, /route: .*"\/info"/],
  [{ kind: "dropSockets", route: "/info" }, "only /ws and /evm have sockets"],
  [{ kind: "dropSockets", code: 1006 }, "code: expected a close code"],
  [{ kind: "outage" }, /kind: .*"latency"/],
])("the fault %j is refused", async (fault, cause) => {
  await expect(devnet.fault(fault)).rejects.toThrow(cause);
});
