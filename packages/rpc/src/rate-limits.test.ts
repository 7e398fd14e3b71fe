// The figures are those of the documentation's page on rate limits.
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { ALICE, Scenario } from "../../engine/test/scenario.ts";
import { BUYER, trade } from "../../storage/test/made-up-events.ts";
import { indexedChain } from "../test/indexed-chain.ts";
import { serve } from "../test/serve.ts";
import { connect } from "../test/socket-client.ts";

const OK = { status: "ok", response: { type: "default" } };
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const userNumbered = (at) => `0x${String(at).padStart(40, "0")}`;
const signed = (action) => ({ action, nonce: 1, signature: { r: "0x1", s: "0x1", v: 27 } });
const cancels = (count) => signed({ type: "cancel", cancels: times(count, (o) => ({ a: 1, o })) });

// The minute ends only when a test says so.
beforeEach(() => {
  vi.useFakeTimers({ toFake: ["Date"] });
  return () => vi.useRealTimers();
});

async function start(hasRateLimits, submit = async () => OK) {
  const chain = await indexedChain(new Scenario());
  // 120 fills, and as many candles.
  for (const time of times(120, (at) => at * 60_000)) {
    chain.inject(time, { fills: trade(time, time + 1) });
  }
  await chain.settle();
  const { server, url } = await serve({ ...chain.backend, submit }, { hasRateLimits });
  const post = (route, payload, remoteAddress) =>
    server.inject({ method: "POST", url: route, payload, remoteAddress });
  return { url, server, post };
}

test.each([
  ["l2Book", "/info", { type: "l2Book", coin: "ETH" }, 2],
  ["meta", "/info", { type: "meta" }, 20],
  ["userRole", "/info", { type: "userRole", user: ALICE }, 60],
  ["120 fills", "/info", { type: "userFills", user: BUYER }, 26],
  ["120 candles", "/info", { type: "candleSnapshot", req: { coin: "ETH", interval: "1m" } }, 22],
  ["an explorer request", "/explorer", { type: "userDetails", user: ALICE }, 40],
  ["a batch of 39", "/exchange", cancels(39), 1],
  ["a batch of 79", "/exchange", cancels(79), 2],
])("%s is weighed against a minute's 1200", async (_, route, body, weight) => {
  const { post } = await start(true);
  expect((await post(route, body)).statusCode).toBe(200);
  // What is left is spent in steps of 60 and then of 1.
  let left = 0;
  for (const [step, ...request] of [
    [60, "/info", { type: "userRole", user: ALICE }],
    [1, "/exchange", cancels(1)],
  ]) {
    while (left < 1200 && (await post(...request)).statusCode === 200) left += step;
  }
  expect(1200 - left).toBe(weight);
});

test("an address over its limit gets 429 until the minute ends, and another does not", async () => {
  const { post } = await start(true);
  const ask = (ip) => post("/info", { type: "userRole", user: ALICE }, ip);
  await Promise.all(times(20, () => ask()));
  expect(await ask()).toMatchObject({ statusCode: 429, body: "null" });
  expect((await ask("127.0.0.2")).statusCode).toBe(200);
  vi.advanceTimersByTime(59_000);
  expect((await ask()).statusCode).toBe(429);
  vi.advanceTimersByTime(1001);
  expect((await ask()).statusCode).toBe(200);
});

describe.each([
  ["with the limits", true],
  ["without them", false],
])("%s", (_, isLimited) => {
  /** Each test makes one attempt more than the limit. */
  const passing = (limit) => (isLimited ? limit : limit + 1);
  const refusals = (text) => (isLimited ? [expect.stringContaining(text)] : []);
  const outcomeOf = (attempt) =>
    attempt.then(
      () => [],
      ({ message }) => [message],
    );

  /** The errors among the answers, which are spread over two sockets. */
  async function subscribeAll(url, subscriptions) {
    const clients = [await connect(url), await connect(url)];
    const errors = [];
    for (const [at, subscription] of subscriptions.entries()) {
      const { channel, data } = await clients[at % 2].subscribe(subscription);
      if (channel === "error") errors.push(data);
    }
    return { clients, errors };
  }

  test("a weight of 1200 a minute", async () => {
    const { post } = await start(isLimited);
    const answers = await Promise.all(times(61, () => post("/info", { type: "meta" })));
    expect(answers.filter(({ statusCode }) => statusCode === 200)).toHaveLength(passing(60));
  });

  test("10 sockets at once", async () => {
    const { url } = await start(isLimited);
    const outcomes = await Promise.all(times(11, () => outcomeOf(connect(url))));
    expect(outcomes.flat()).toEqual(refusals("429"));
  });

  test("30 new sockets a minute", async () => {
    const { url, server } = await start(isLimited);
    for (let at = 0; at < 30; at++) {
      const { socket } = await connect(url);
      const [own] = server.websocketServer.clients;
      socket.close();
      await new Promise((resolve) => own.once("close", resolve));
    }
    expect(await outcomeOf(connect(url))).toEqual(refusals("429"));
  });

  test("10 users, of whom one that is given up makes room", async () => {
    const { url } = await start(isLimited);
    const all = times(11, (at) => ({ type: "orderUpdates", user: userNumbered(at) }));
    const { clients, errors } = await subscribeAll(url, all);
    expect(errors).toEqual(refusals("Cannot track more than 10 total users"));
    await clients[0].unsubscribe(all[0]);
    expect((await clients[1].subscribe(all[10])).channel).toBe("subscriptionResponse");
  });

  test("1000 subscriptions", async () => {
    const perps = times(101, (at) => ({
      name: `C${at}`,
      szDecimals: 0,
      marginTableId: 5,
      px: "1",
    }));
    const { backend } = await indexedChain(new Scenario({ perps }));
    const { url } = await serve(backend, { hasRateLimits: isLimited });
    const intervals = "1m 3m 5m 15m 30m 1h 2h 4h 8h 12h".split(" ");
    const all = perps.flatMap(({ name: coin }) =>
      intervals.map((interval) => ({ type: "candle", coin, interval })),
    );
    const { errors } = await subscribeAll(url, all.slice(0, 1001));
    expect(errors).toEqual(refusals("Cannot have more than 1000 subscriptions"));
  });

  test("2000 messages a minute", async () => {
    const client = await connect((await start(isLimited)).url);
    for (let at = 0; at < 2000; at++) await client.ask({ method: "ping" });
    expect(await outcomeOf(client.ask({ method: "ping" }))).toEqual(refusals("Too many messages"));
  });

  test("100 posts under way", async () => {
    const waiting = [];
    const release = () => waiting.splice(0).map((resolve) => resolve(OK));
    const { url } = await start(isLimited, () => new Promise((resolve) => waiting.push(resolve)));
    onTestFinished(release);
    const client = await connect(url);
    for (let id = 0; id <= 100; id++) {
      client.send({ method: "post", id, request: { type: "action", payload: cancels(1) } });
    }
    await vi.waitFor(() => expect(waiting.length + client.received.length).toBe(101), 60_000);
    expect(release()).toHaveLength(passing(100));
    for (let id = 0; id <= 100; id++) await client.next();
    const errors = client.received.filter(({ data }) => data.response.type === "error");
    expect(errors.map(({ data }) => data.response.payload)).toEqual(refusals("429"));
  });
});
