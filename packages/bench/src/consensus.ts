// The same paced orders to four validators and to a single node, each of which syncs its blocks.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import {
  derivedId,
  fromHex,
  isRecord,
  privateKeyAddress,
  signDigest,
  signingDigest,
} from "@hl-replica/protocol";
import { rounded } from "./figures.ts";
import { post, withDevnet } from "./servers.ts";
import { timed } from "./timing.ts";

const VALIDATORS = 4;
const ORDERS_PER_SECOND = 50;
const WARM_UP_ORDERS = 500;
const ORDERS = 1500;
const TRADERS = Array.from({ length: 10 }, (_, at) => fromHex(derivedId(`trader ${at}`, 32)));
const BID = { a: 1, b: true, p: "2000", s: "0.01", r: false, t: { limit: { tif: "Gtc" } } };
/** The latencies are from Hyperliquid's documentation. The interval is as others have observed it. */
const MAINNET = { blockIntervalMs: { median: 70 }, orderToAnswerMs: { median: 200, p99: 900 } };

interface Spread {
  readonly median: number;
  readonly p99: number;
}

interface Delays {
  readonly blockIntervalMs: Spread;
  readonly orderToAnswerMs: Spread;
}

export async function measureConsensus(): Promise<object> {
  const singleNode = await measureDevnet(1);
  const fourValidators = await measureDevnet(VALIDATORS);
  const [ours, baseline] = [
    fourValidators.orderToAnswerMs.median,
    singleNode.orderToAnswerMs.median,
  ];
  const ratio = rounded(ours / baseline);
  const unit = "ms from order to answer";
  return { ours, baseline, ratio, unit, fourValidators, singleNode, mainnet: MAINNET };
}

async function measureDevnet(validators: number): Promise<Delays> {
  const folder = mkdtempSync(join(tmpdir(), "hl-replica-bench-"));
  try {
    const args = ["--validators", String(validators), "--data-dir", folder];
    return await withDevnet(args, (url, output) => {
      const urls = [...new Set(output.match(/(?<=(?:devnet|validator \d+): )http:[^,]+/g))];
      if (urls.length !== validators) throw new Error(`The devnet printed:\n${output}`);
      return measureLoad(url, urls);
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function measureLoad(url: string, urls: readonly string[]): Promise<Delays> {
  const users = TRADERS.map(privateKeyAddress);
  for (const user of users) await post(`${url}/dev`, { type: "fund", user, usd: "100000" });
  const [warmUp, orders] = [signedOrders(WARM_UP_ORDERS), signedOrders(ORDERS, WARM_UP_ORDERS)];
  await sendPaced(urls, warmUp);
  const firstHeight = await heightOf(url);
  const latencies = await sendPaced(urls, orders);
  const lastHeight = await heightOf(url);

  await post(`${url}/dev`, { type: "mine" });
  let resting = 0;
  for (const user of users) {
    const open = await post(`${url}/info`, { type: "openOrders", user });
    if (Array.isArray(open)) resting += open.length;
  }
  if (resting !== WARM_UP_ORDERS + ORDERS) throw new Error(`Only ${resting} orders rest.`);
  const intervals = await blockIntervals(url, firstHeight + 1, lastHeight);
  return { blockIntervalMs: spreadOf(intervals), orderToAnswerMs: spreadOf(latencies) };
}

function signedOrders(count: number, skipped = 0): object[] {
  const action = { type: "order", orders: [BID], grouping: "na" };
  const firstNonce = Date.now() + skipped;
  return Array.from({ length: count / TRADERS.length }).flatMap((_, turn) =>
    TRADERS.map((key) => {
      const payload = { action, nonce: firstNonce + turn };
      return { ...payload, signature: signDigest(signingDigest(payload, "Testnet"), key) };
    }),
  );
}

/** To each node in turn. A slow answer does not hold back the next order. */
function sendPaced(urls: readonly string[], orders: readonly object[]): Promise<number[]> {
  return Promise.all(
    orders.map(async (order, at) => {
      await sleep((1000 * at) / ORDERS_PER_SECOND);
      return timed(() => post(`${urls[at % urls.length]}/exchange`, order));
    }),
  );
}

async function heightOf(url: string): Promise<number> {
  return numberAt(await (await fetch(`${url}/health`)).json(), "height");
}

async function blockIntervals(url: string, first: number, last: number): Promise<number[]> {
  const times: number[] = [];
  for (let height = first; height <= last; height++) {
    const answer = await post(`${url}/explorer`, { type: "blockDetails", height });
    times.push(numberAt(answer, "blockDetails", "blockTime"));
  }
  return times.slice(1).map((time, at) => time - (times[at] ?? time));
}

function numberAt(answer: unknown, ...path: string[]): number {
  const value = path.reduce((part, name) => (isRecord(part) ? part[name] : null), answer);
  if (typeof value !== "number")
    throw new Error(`No ${path.join(".")} in ${JSON.stringify(answer)}`);
  return value;
}

function spreadOf(values: readonly number[]): Spread {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (share: number): number =>
    Number(sorted[Math.ceil(share * sorted.length) - 1]?.toFixed(1));
  return { median: at(0.5), p99: at(0.99) };
}
