import { expect, test } from "vitest";
import { META, SMALL_CHAIN, SPOT_META, WHALE } from "./small-chain.ts";
import { forkOf, serveInfo } from "./source.ts";

const START = Date.UTC(2026, 0, 1);

/** Its time jumps to the end of a sleep, once what is under way has had a moment to arrive. */
function quickClock() {
  let time = START;
  return {
    now: () => time,
    async sleep(duration) {
      const end = time + duration;
      await new Promise((resolve) => setTimeout(resolve, duration > 30_000 ? 200 : 0));
      time = Math.max(time, end);
    },
  };
}

/** Fails in each of these ways in turn, and then answers. */
function failing(...faults) {
  return (_request, response) => {
    const fault = faults.shift();
    return fault ? fault(response) : SMALL_CHAIN.perpDexs;
  };
}
const status = (code, headers) => (response) => response.writeHead(code, headers).end();

test("a distant endpoint is never asked for more than 1,200 weight a minute, and the wait is foretold", async () => {
  const clock = quickClock();
  const dexes = Array.from({ length: 55 }, (_, at) => ({ name: `d${at}`, deployer: WHALE }));
  const asked = [];
  const timed = (answer) => (request) => {
    asked.push({ time: clock.now(), weight: request.type === "l2Book" ? 2 : 20 });
    return answer(request);
  };
  const source = await serveInfo({
    metaAndAssetCtxs: timed(({ dex }) => {
      const universe = [{ ...META.universe[0], name: `${dex}:A` }];
      return dex ? [{ universe }, [{ markPx: "5" }]] : SMALL_CHAIN.metaAndAssetCtxs;
    }),
    spotMetaAndAssetCtxs: timed(() => SMALL_CHAIN.spotMetaAndAssetCtxs),
    perpDexs: timed(() => [null, ...dexes]),
    perpDexLimits: timed(() => null),
    l2Book: timed(() => ({ levels: [[], []] })),
  });
  const { logs } = await forkOf(source, { clock, isLimited: true });

  const inMinuteFrom = ({ time: from }) =>
    asked.reduce(
      (sum, { time, weight }) => sum + (time >= from && time <= from + 60_000 ? weight : 0),
      0,
    );
  expect(asked).toHaveLength(3 + 2 * 55 + 58);
  expect(Math.max(...asked.map(inMinuteFrom))).toBeLessThanOrEqual(1200);
  expect(clock.now() - START).toBe(122_000);
  expect(logs).toContainEqual(
    expect.objectContaining({ msg: "fork: reading 55 HIP-3 dexes", secondsLeft: 122 }),
  );

  await forkOf(source, { clock });
  expect(clock.now() - START, "loopback is not held back").toBe(122_000);
});

test.each([
  ["seconds", { "retry-after": "7" }, 7000],
  ["a date", { "retry-after": new Date(START + 9000).toUTCString() }, 9000],
  ["nothing", {}, 2000],
])("after a 429 that gives %s, it waits so long", async (_form, headers, wait) => {
  const clock = quickClock();
  const source = await serveInfo({ ...SMALL_CHAIN, perpDexs: failing(status(429, headers)) });
  const { report } = await forkOf(source, { clock });
  expect([clock.now() - START, report.length]).toEqual([wait, 1]);
});

test("a server error, a dropped connection and a silence are each tried again", async () => {
  const perpDexs = failing(
    status(502),
    (response) => response.destroy(),
    () => new Promise(() => {}),
  );
  const source = await serveInfo({ ...SMALL_CHAIN, perpDexs });
  const { report } = await forkOf(source, { clock: quickClock(), timeout: 1000 });
  expect(source.requests.filter(({ type }) => type === "perpDexs")).toHaveLength(4);
  expect(report).toHaveLength(1);
});

function endless(response) {
  const chunk = Buffer.alloc(1 << 22, " ");
  response
    .writeHead(200)
    .on("drain", () => response.write(chunk))
    .write(chunk);
}

test.each([
  ["HTTP 503", 4, status(503)],
  ["HTTP 403", 1, status(403)],
  ["HTTP 307", 1, status(307, { location: "/elsewhere" })],
  ["over its rate limit, for 1 s more", 8, status(429, { "retry-after": "1" })],
  ["over its rate limit, for 3600 s more", 1, status(429, { "retry-after": "3600" })],
  ["the answer is over 67108864 bytes", 1, endless],
])("it gives up with %s, and shows no key of the URL", async (cause, tries, fault) => {
  const source = await serveInfo({ ...SMALL_CHAIN, perpDexs: (_, response) => fault(response) });
  const url = new URL(`${source.url}/secret/info/?key=secret`);
  await expect(forkOf(source, { url, clock: quickClock() })).rejects.toMatchObject({
    message: `--fork: ${url.host} did not answer perpDexs: ${cause}`,
  });
  expect(source.requests).toHaveLength(2 + tries);
  expect([...source.paths]).toEqual(["/secret/info?key=secret"]);
});

test("a server that lists no markets is no endpoint", async () => {
  const page = (_, response) => response.writeHead(200).end("<html>");
  const source = await serveInfo({ meta: page, metaAndAssetCtxs: { universe: 1 } });
  await expect(forkOf(source)).rejects.toThrow(
    /lists no markets: .*another shape.*meta did not answer in JSON/,
  );
});

test("the official node's own server gives markets, marks and accounts, and the rest is reported", async () => {
  const { clearinghouseState, spotClearinghouseState, frontendOpenOrders, perpDexs } = SMALL_CHAIN;
  const source = await serveInfo({
    ...{ meta: META, spotMeta: SPOT_META, perpDexs, clearinghouseState },
    ...{ spotClearinghouseState, frontendOpenOrders },
    borrowLendUserState: SMALL_CHAIN.borrowLendUserState,
    activeAssetData: { leverage: { type: "cross", value: 20 }, markPx: "81000.0" },
  });
  const { info, report } = await forkOf(source, { users: [WHALE] });

  expect(info({ type: "assetCtxs" })).toMatchObject([{ markPx: "81000.0" }, { markPx: "2000.0" }]);
  expect(info({ type: "clearinghouseState", user: WHALE }).marginSummary.accountValue).toBe(
    "2500.0",
  );
  expect(report.slice(1)).toEqual([
    "metaAndAssetCtxs is not served (HTTP 422): the main dex and spot",
    "allMids is not served (HTTP 422): the main dex and spot",
    "spotMetaAndAssetCtxs is not served (HTTP 422): the main dex and spot",
    `userAbstraction is not served (HTTP 422): ${WHALE}`,
    expect.stringMatching(/^l2Book is not served \(HTTP 422\): (?:(?:ETH|BTC|@3)(?:, |$)){3}/),
    "spot pairs without a price have their default: @3",
    "tokens without a price have their default: HYPE",
  ]);
  expect(source.requests.filter(({ type }) => type === "allMids")).toHaveLength(1);
});

test.each([
  [["held"], ["ETH"]],
  [
    ["held", "@3"],
    ["@3", "ETH"],
  ],
  [[], []],
])("the books %j are %j", async (books, coins) => {
  const source = await serveInfo(SMALL_CHAIN);
  await forkOf(source, { users: [WHALE], books });
  expect(source.requests.flatMap(({ coin }) => coin ?? []).sort()).toEqual(coins);
});

test("a book or a dex that the endpoint lacks is refused by name", async () => {
  const source = await serveInfo(SMALL_CHAIN);
  await expect(forkOf(source, { books: ["eth"] })).rejects.toThrow(/--fork-books: .* named eth/);
  await expect(forkOf(source, { dexes: ["xyz"] })).rejects.toThrow(/--fork-dexes: .* named xyz/);
});
