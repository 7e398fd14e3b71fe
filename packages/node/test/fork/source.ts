// An endpoint on loopback to fork from, and the fork of it.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { createState, genesisSchema, marketNamed, views } from "@hl-replica/engine";
import { parseShape } from "@hl-replica/protocol";
import { onTestFinished } from "vitest";
import { builtInGenesis } from "../../src/devnet/default-genesis.ts";
import { fork } from "../../src/fork/fork.ts";

const NOT_SERVED = "Failed to deserialize the JSON body into the target type";

/**
 * `answers` has, by request type, the answer or a function of the request and the response. What
 * is undefined is refused as the official node refuses it. It can be changed while the server runs.
 */
export async function serveInfo(answers) {
  const source = { answers, requests: [], paths: new Set() };
  const server = createServer(async (incoming, response) => {
    const request = await json(incoming);
    source.requests.push(request);
    source.paths.add(incoming.url);
    const given = source.answers[request.type];
    const answer = typeof given === "function" ? await given(request, response) : given;
    if (response.headersSent || response.destroyed) return;
    if (answer === undefined) response.writeHead(422).end(NOT_SERVED);
    else response.writeHead(answer === null ? 500 : 200).end(JSON.stringify(answer));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return Object.assign(source, { url: `http://127.0.0.1:${server.address().port}` });
}

/** `info` answers from the state that the fork's file gives. */
export async function forkOf({ url }, options = {}) {
  const logs = [];
  const log = { info: (fields, msg) => logs.push({ ...fields, msg }) };
  const defaults = { url: new URL(url), users: [], books: ["all"], dexes: "all", log };
  const { genesis, report } = await fork({ ...defaults, ...options });
  const written = JSON.parse(JSON.stringify(genesis));
  const state = createState(parseShape(genesisSchema, { ...builtInGenesis(4), ...written }));
  const info = (request) => JSON.parse(JSON.stringify(viewOf(state, request)));
  return { written, report, logs, state, info };
}

function viewOf(state, { type, user, coin, dex: name = "" }) {
  const dex = state.dexes.named(name);
  switch (type) {
    case "meta":
      return views.meta(dex);
    case "perpDexLimits":
      return views.perpDexLimits(dex);
    case "l2Book":
      return views.l2Book(marketNamed(state, coin), state.time, null);
    case "assetCtxs":
      return views.assetCtxs(state, dex);
    case "frontendOpenOrders":
      return views.userOrders(state, user, dex);
    default:
      return views[type](state, user, dex);
  }
}
