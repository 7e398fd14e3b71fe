import { expect, onTestFinished, test, vi } from "vitest";
import { ALICE, BACKSTOP, BTC, DAVE, ETH, Scenario } from "../../../engine/test/scenario.ts";
import { BUYER, trade } from "../../../storage/test/made-up-events.ts";
import { indexedChain } from "../../test/indexed-chain.ts";
import { serve } from "../../test/serve.ts";
import { connect } from "../../test/socket-client.ts";
import { MAX_UNSENT_BYTES } from "./peer.ts";

async function start(options) {
  const ex = new Scenario(options);
  const chain = await indexedChain(ex);
  return { ex, ...chain, ...(await serve(chain.backend)) };
}

const payload = { action: { type: "noop" }, nonce: 1, signature: { r: "0x1", s: "0x1", v: 27 } };
const NOOP = { method: "post", id: 0, request: { type: "action", payload } };
const TOO_SLOW = { code: 1008, reason: expect.stringMatching(/^Too slow/) };
const isDropping = ({ websocketServer }) =>
  [...websocketServer.clients].some(({ readyState, OPEN }) => readyState !== OPEN);

test("a subscriber that stops reading is dropped with the reason, and another misses nothing", async () => {
  const { url, server, inject, settle } = await start();
  const [slow, fast] = [await connect(url), await connect(url)];
  for (const client of [slow, fast]) {
    await client.subscribe({ type: "userFills", user: BUYER });
    await client.next();
  }
  slow.socket.pause();

  // How much the kernel holds besides differs between machines.
  const padding = "x".repeat(2 ** 20);
  let tid = 0;
  const deliver = async () => {
    const [[user, fill]] = trade(++tid, tid);
    inject(tid, { fills: [[user, { ...fill, padding }]] });
    await settle();
    expect((await fast.next()).data.fills.map((fill) => fill.tid)).toEqual([tid]);
  };
  while (!isDropping(server) && tid < 200) await deliver();
  const droppedAt = tid;
  expect(droppedAt).toBeGreaterThan(MAX_UNSENT_BYTES / padding.length);
  await deliver();

  slow.socket.resume();
  expect(await slow.closed).toEqual(TOO_SLOW);
  // What it did get has no hole.
  const tids = slow.received.slice(2).map(({ data }) => data.fills[0].tid);
  expect(tids).toEqual(Array.from({ length: droppedAt - 1 }, (_, at) => at + 1));
});

test("unread answers to ping frames count as falling behind", async () => {
  const { url, server } = await start();
  const client = await connect(url);
  const [own] = server.websocketServer.clients;
  vi.spyOn(own, "bufferedAmount", "get").mockReturnValue(MAX_UNSENT_BYTES + 1);
  client.socket.ping();
  expect(await client.closed).toEqual(TOO_SLOW);
});

test("a book is serialized once a block for 1,000 subscribers, however they spell it", async () => {
  const { ex, url, server, settle } = await start();
  const clients = [];
  for (let at = 0; at < 1000; at++) {
    const client = await connect(url);
    await client.subscribe({ coin: "ETH", type: "l2Book", ...(at % 2 && { nSigFigs: null }) });
    await client.next();
    clients.push(client);
  }
  const sends = [...server.websocketServer.clients].map((own) => vi.spyOn(own, "send"));
  const stringify = vi.spyOn(JSON, "stringify");
  onTestFinished(() => stringify.mockRestore());

  ex.rest(ALICE, "buy", "1", "1999");
  await settle();
  for (const client of clients) {
    const { data } = await client.until(({ data }) => data.levels[0].length > 0);
    expect(data.levels).toEqual([[{ px: "1999.0", sz: "1.0", n: 1 }], []]);
  }
  expect(stringify.mock.calls.filter(([value]) => value?.channel === "l2Book")).toHaveLength(1);
  const sent = new Set(sends.map(({ mock }) => mock.lastCall[0]));
  // Buffers compare by identity, as equal strings would not.
  expect([...sent]).toEqual([expect.any(Buffer)]);
});

test("a snapshot that is slow to read is still followed by each block that came meanwhile", async () => {
  const { url, history, inject, settle } = await start();
  const add = (tid) => {
    inject(tid, { fills: trade(tid, tid) });
    return settle();
  };
  await add(1);
  const read = history.reader.latest.bind(history.reader);
  vi.spyOn(history.reader, "latest").mockImplementationOnce(async (...terms) => {
    const entries = read(...terms);
    await add(2);
    await add(3);
    return entries;
  });

  const client = await connect(url);
  await client.subscribe({ type: "userFills", user: BUYER });
  const messages = [await client.next(), await client.next(), await client.next()];
  expect(messages.map(({ data }) => [data.isSnapshot, data.fills.map(({ tid }) => tid)])).toEqual([
    [true, [1]],
    [undefined, [2]],
    [undefined, [3]],
  ]);
});

test("a socket's history is read a few requests at a time, and an action waits for those before it", async () => {
  const { backend, history } = await indexedChain(new Scenario());
  const reads = { begun: 0, underWay: 0, most: 0 };
  const read = history.reader.latest.bind(history.reader);
  vi.spyOn(history.reader, "latest").mockImplementation((...terms) => {
    reads.begun++;
    reads.most = Math.max(reads.most, ++reads.underWay);
    return read(...terms).finally(() => reads.underWay--);
  });
  const submit = async () => ({ begun: reads.begun });
  const client = await connect((await serve({ ...backend, submit })).url);

  for (let id = 1; id <= 100; id++) {
    const query = { type: "userFills", user: `0x${String(id).padStart(40, "0")}` };
    client.send({ method: "post", id, request: { type: "info", payload: query } });
    client.send({ method: "subscribe", subscription: query });
  }
  client.send(NOOP);
  for (let at = 0; at < 301; at++) await client.next();
  expect(reads.most).toBeLessThanOrEqual(16);
  expect(client.received.find(({ data }) => data.id === 0).data.response.payload).toEqual({
    begun: 200,
  });
});

test("an action that comes just ahead of the client's goodbye is still taken", async () => {
  const { backend } = await indexedChain(new Scenario());
  const submit = vi.fn(async () => ({}));
  const client = await connect((await serve({ ...backend, submit })).url);
  client.send(NOOP);
  client.socket.close();
  await client.closed;
  expect(submit).toHaveBeenCalledOnce();
});

test("a takeover of two positions is one event, which names the liquidator", async () => {
  const backstop = { user: BACKSTOP, usd: "1000000" };
  const { ex, url, settle } = await start({ funds: { [DAVE]: "201.26" }, backstop });
  ex.trade(DAVE, "sell", "1", "2000");
  ex.trade(DAVE, "buy", "0.01", "80000", { a: BTC });
  const oid = ex.rest(DAVE, "buy", "0.1", "1500");
  await settle();
  const client = await connect(url);
  await client.subscribe({ type: "userEvents", user: DAVE });

  ex.setPrice(ETH, "2190");
  await settle();
  expect((await client.next()).data.fills).toHaveLength(2);
  expect((await client.next()).data).toEqual({ nonUserCancel: [{ coin: "ETH", oid }] });
  expect((await client.next()).data.liquidation).toEqual({
    lid: expect.any(Number),
    liquidator: BACKSTOP,
    liquidated_user: DAVE,
    liquidated_ntl_pos: "2990.0",
    liquidated_account_value: "10.0",
  });
  expect(await client.ask({ method: "ping" })).toEqual({ channel: "pong" });
});

test("a socket that has been sent nothing for 60 s is closed, and a ping puts that off", async () => {
  const { url, server } = await start();
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => vi.useRealTimers());
  const client = await connect(url);
  vi.advanceTimersByTime(59_999);
  expect(await client.ask({ method: "ping" })).toEqual({ channel: "pong" });
  vi.advanceTimersByTime(59_999);
  expect(isDropping(server)).toBe(false);
  vi.advanceTimersByTime(1);
  expect(await client.closed).toEqual({ code: 1000, reason: "Inactive" });
});
