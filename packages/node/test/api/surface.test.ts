// The unmodified SDK makes every request and subscription on one busy devnet. The answers are then
// compared with mainnet's recordings, and with the SDK's own types.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import {
  ExplorerClient,
  HttpTransport,
  InfoClient,
  SubscriptionClient,
  WebSocketTransport,
} from "@nktkas/hyperliquid";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import WebSocket from "ws";
import { realFiles, realJson, realTest } from "../../../protocol/test/real-data.ts";
import { expectForkToAgree } from "../fork/same-answers.ts";
import { launchNode } from "../program.ts";
import { Devnet, HOUR } from "../sdk/devnet.ts";
import { GENESIS, makeBusy } from "./busy-chain.ts";
import { KEYS_THAT_THE_SDK_LACKS, KNOWN_DIFFERENCES } from "./known-differences.ts";
import { infoCalls } from "./requests.ts";
import { typeErrors } from "./sdk-types.ts";
import { differencesFrom } from "./shapes.ts";
import { causeUserEvents, subscriptionCases } from "./subscriptions.ts";

const PATIENCE = { timeout: 30_000, interval: 10 };

const stops = [];
/** What the SDK's methods gave, by its module and then by method. */
const answers = { info: {}, subscription: {}, explorer: {} };
/** The `type` of all that went over the wire. */
const sentTypes = { info: new Set(), subscription: new Set(), explorer: new Set() };
/** Whole socket messages. */
const frames = [];
let [net, cast, info, feeds, explorer, socket] = [];

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), "hl-replica-test-"));
  stops.push(() => rmSync(folder, { recursive: true, force: true }));
  const genesis = join(folder, "genesis.json");
  writeFileSync(genesis, JSON.stringify(GENESIS));
  net = new Devnet(await launchNode((stop) => stops.push(stop), ["--genesis", genesis]));
  await net.advanceToNext(HOUR);
  cast = await makeBusy(net);

  const { url } = net.node;
  const http = new HttpTransport({ apiUrl: url, rpcUrl: url, isTestnet: true });
  vi.stubGlobal("WebSocket", WebSocket);
  socket = new WebSocketTransport({ url: `${url.replace("http", "ws")}/ws`, isTestnet: true });
  stops.push(() => socket.close());
  stops.push(() => vi.unstubAllGlobals());
  socket.socket.addEventListener("message", ({ data }) => frames.push(JSON.parse(data)));
  const transport = {
    isTestnet: true,
    request(endpoint, payload, signal) {
      sentTypes[endpoint].add(payload.type);
      return http.request(endpoint, payload, signal);
    },
    subscribe(channel, payload, ...rest) {
      sentTypes[channel.startsWith("explorer") ? "explorer" : "subscription"].add(payload.type);
      return socket.subscribe(channel, payload, ...rest);
    },
  };
  [info, feeds, explorer] = [InfoClient, SubscriptionClient, ExplorerClient].map(
    (Client) => new Client({ transport }),
  );
});

afterAll(async () => {
  for (const stop of stops.reverse()) await stop();
});

function keep(module, method, answer) {
  answers[module][method] = [...(answers[module][method] ?? []), answer];
  return answer;
}

/** Gives the list that the subscription's messages go on being added to. */
async function listen(client, method, params) {
  const messages = [];
  const module = client === feeds ? "subscription" : "explorer";
  const listener = (message) => messages.push(keep(module, method, message));
  const { unsubscribe } = await client[method](...(params ? [params] : []), listener);
  return Object.defineProperty(messages, "unsubscribe", { value: unsubscribe });
}

function arrival(messages, expected, label) {
  const errorOf = (message) => {
    try {
      expect({ message }, label).toMatchObject({ message: expected });
      return null;
    } catch (error) {
      return error;
    }
  };
  return vi.waitFor(() => {
    const errors = messages().map(errorOf);
    if (!errors.includes(null)) throw errors.at(-1) ?? new Error(`${label}: no message`);
  }, PATIENCE);
}

test("every request has something to show, but for those that need off-chain data", async () => {
  const empty = new Set();
  for (const [type, calls] of Object.entries(infoCalls(cast))) {
    for (const params of calls) {
      const answer = keep("info", type, await info[type](params));
      if (/^(?:null|0|\[\]|\{\})$/.test(JSON.stringify(answer))) empty.add(type);
    }
  }
  expect([...empty]).toEqual(["gossipRootIps"]);
  expect(answers.info.liquidatable).toMatchObject([[{ user: cast.ailing.user }]]);
  expect(answers.info.userFills[1][0].liquidation.method).toBe("backstop");
});

test("a fork of this chain gives the same markets, books, accounts and orders", async () => {
  // The maker's orders and positions fall to the stand-ins.
  const { maker: _maker, ...named } = cast;
  const users = Object.values(named).flatMap((member) => member?.user ?? []);
  // A TWAP's slice can fall between two answers.
  const fork = await vi.waitFor(() => expectForkToAgree(net, users), {
    timeout: 15_000,
    interval: 500,
  });
  expect([fork.dexes.length, fork.books.length > 1, fork.orders.length > 4]).toEqual([
    2,
    true,
    true,
  ]);
});

test("every subscription opens with the present, and then brings a change", async () => {
  for (const [method, terms] of Object.entries(subscriptionCases(net, cast))) {
    const { params, first, act, update, later } = terms;
    const messages = await listen(feeds, method, params);
    if (first) await arrival(() => messages.slice(0, 1), first, `${method}, at first`);
    const opening = first ? 1 : 0;
    await act();
    for (const expected of later ? [update, later] : [update]) {
      await arrival(() => messages.slice(opening), expected, method);
    }
    expect(messages.slice(opening).filter(({ isSnapshot }) => isSnapshot)).toEqual([]);
    await messages.unsubscribe();
  }
});

test("userEvents also brings TWAPs, funding, cancels and takeovers", async () => {
  const subscribe = (params) => listen(feeds, "userEvents", params);
  const { user, messages } = await causeUserEvents(net, cast, subscribe);
  for (const expected of [
    { twapHistory: [{ status: { status: "finished" } }] },
    { twapSliceFills: [{ fill: { coin: "BTC" } }] },
    { funding: { coin: "BNB", szi: "1.0" } },
    { nonUserCancel: [{ coin: "BNB" }] },
    { fills: [{ dir: "Liquidated Isolated Long" }] },
    { liquidation: { liquidated_user: user, liquidated_ntl_pos: "545.0" } },
  ]) {
    await arrival(() => messages, expected, "userEvents");
  }
  await messages.unsubscribe();
});

test("a whole book, and the webData2 that older clients subscribe to, equal their requests", async () => {
  const books = await listen(feeds, "l2Book", { coin: "ETH" });
  const { levels } = await net.info.l2Book({ coin: "ETH" });
  await arrival(() => books, { levels }, "l2Book");

  for (const { user } of [cast.hero, cast.maker, cast.victim]) {
    const bundles = [];
    const listener = ({ detail }) => bundles.push(detail);
    const { unsubscribe } = await socket.subscribe(
      "webData2",
      { type: "webData2", user },
      listener,
    );
    const { openOrders, meta, cumLedger } = await net.info.webData2({ user });
    await arrival(() => bundles, { user, openOrders, meta, cumLedger }, "webData2");
    await unsubscribe();
  }
});

test("the explorer's feeds and requests show one action alike", async () => {
  const { hero, maker } = cast;
  const [blocks, txs] = [
    await listen(explorer, "explorerBlock"),
    await listen(explorer, "explorerTxs"),
  ];
  await hero.usdSend({ destination: maker.user, amount: "12.5" });
  const ledger = await net.info.userNonFundingLedgerUpdates({ user: hero.user, startTime: 0 });
  const { hash, time } = ledger.at(-1);
  const ask = async (method, params) => keep("explorer", method, await explorer[method](params));

  const { tx } = await ask("txDetails", { hash });
  expect(tx).toMatchObject({
    hash,
    time,
    user: hero.user,
    action: { amount: "12.5" },
    error: null,
  });
  const { txs: inBlock, ...summary } = (await ask("blockDetails", { height: tx.block }))
    .blockDetails;
  expect(inBlock).toContainEqual(tx);
  expect((await ask("userDetails", { user: hero.user })).txs[0]).toEqual(tx);
  await arrival(() => blocks, [summary], "explorerBlock");
  await arrival(() => txs, inBlock, "explorerTxs");
  await Promise.all([blocks.unsubscribe(), txs.unsubscribe()]);
  expect(net.node.log).not.toContain('"level":"error"');
});

realTest("the tests above have sent every type of the real API", () => {
  const surface = realJson("api/api-surface.json");
  for (const [module, count] of Object.entries({ info: 77, subscription: 27, explorer: 5 })) {
    expect([...sentTypes[module]].sort()).toEqual(Object.keys(surface[module]).sort());
    expect(sentTypes[module].size).toBe(count);
  }
});

function withoutKnownExtras(value) {
  return JSON.parse(JSON.stringify(value), function (key, item) {
    return "tid" in this && KEYS_THAT_THE_SDK_LACKS.includes(key) ? undefined : item;
  });
}

test("every answer and message has the type that the SDK declares for it", () => {
  const entries = Object.entries(answers).flatMap(([module, byMethod]) =>
    Object.entries(byMethod).flatMap(([method, values]) => {
      const isEvent = module === "subscription" || method.startsWith("explorer");
      const type = method[0].toUpperCase() + method.slice(1) + (isEvent ? "Event" : "Response");
      return values.map((value) => [module, type, withoutKnownExtras(value)]);
    }),
  );
  expect(new Set(entries.map(([, type]) => type)).size).toBe(77 + 28 + 5);
  // The one wrong answer shows that the compiler has run, and looks at keys.
  const wrong = ["info", "ExchangeStatusResponse", { ...answers.info.exchangeStatus[0], extra: 1 }];
  expect(typeErrors([...entries, wrong])).toEqual([
    expect.stringMatching(/^ExchangeStatus.*extra/),
  ]);
});

realTest("answers and messages have the keys and types of every recording of mainnet's", () => {
  const [unexplained, used] = [[], new Set()];
  const folders = [...realFiles("api/info"), ...realFiles("api/ws")];
  const files = folders.flatMap(realFiles);
  for (const file of files) {
    const [, kind, type] = file.split(sep);
    const own =
      kind === "ws" ? frames.filter(({ channel }) => channel === type) : answers.info[type];
    const { response, meta } = realJson(file);
    for (const difference of differencesFrom(response, own, kind === "ws" ? `ws ${type}` : type)) {
      const known = KNOWN_DIFFERENCES.find(
        ({ pattern, appliesTo }) => pattern.test(difference) && appliesTo(meta),
      );
      if (known) used.add(known);
      else unexplained.push(`${file}: ${difference}`);
    }
  }
  expect(unexplained).toEqual([]);
  expect(KNOWN_DIFFERENCES.filter((known) => !used.has(known))).toEqual([]);
  expect(files.length).toBeGreaterThan(150);
});
