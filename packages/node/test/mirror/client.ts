import { once } from "node:events";
import { pino } from "pino";
import { expect, onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import { startMirror } from "../../src/mirror/mirror.ts";

export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

/** A mirror in this process, which ends with the test. `halts` collects why it stopped. */
export async function openMirror(dir, options = {}) {
  const halts = [];
  const serve = {
    host: "127.0.0.1",
    port: 0,
    hasRateLimits: false,
    snapshotFolders: [],
    upstream: null,
  };
  const mirror = await startMirror({
    dir,
    snapshotFile: null,
    layout: null,
    dataDir: null,
    thrift: { skipsRejections: false, maxAge: null },
    evm: { from: 0, links: null },
    serve,
    log: pino({ level: "silent" }),
    onHalt: (error) => halts.push(error.message),
    ...options,
  });
  onTestFinished(() => mirror.close());
  const reach = (wanted) =>
    eventually(async () => expect((await health()).height).toBeGreaterThanOrEqual(wanted));
  const health = async () => (await fetch(`${mirror.url}/health`)).json();
  return { ...mirror, health, halts, reach, info: (body) => ask(mirror.url, body) };
}

export async function ask(url, body) {
  const headers = { "content-type": "application/json" };
  const response = await fetch(`${url}/info`, {
    method: "POST",
    headers,
    body: JSON.stringify(body),
  });
  return response.json();
}

/** Gives a function for the data that has come on a channel so far. */
export async function subscribe(url, subscriptions) {
  const socket = new WebSocket(`${url.replace("http", "ws")}/ws`);
  onTestFinished(() => socket.terminate());
  const messages = [];
  socket.on("message", (text) => messages.push(JSON.parse(text)));
  await once(socket, "open");
  for (const subscription of subscriptions)
    socket.send(JSON.stringify({ method: "subscribe", subscription }));
  const on = (name) => messages.filter(({ channel }) => channel === name).map(({ data }) => data);
  await eventually(() =>
    expect([...on("subscriptionResponse"), ...on("error")]).toHaveLength(subscriptions.length),
  );
  return on;
}
