import { request } from "node:http";
import { signL1Action } from "@nktkas/hyperliquid/signing";
import { expect, test, vi } from "vitest";
import { limit, startNode, wallet } from "./program.ts";

const alice = wallet(0);
const UNREADABLE = {
  status: 422,
  body: "Failed to deserialize the JSON body into the target type",
};
const refused = (response) => ({ status: 200, body: { status: "err", response } });

let lastNonce = Date.now();
async function signed(action, isTestnet = true) {
  const nonce = ++lastNonce;
  return {
    action,
    nonce,
    signature: await signL1Action({ wallet: alice, action, nonce, isTestnet }),
  };
}
const order = (px) => ({ type: "order", ...limit("buy", "1", px) });

test("bad requests get mainnet's answer or a clear one, and change nothing", async () => {
  const node = await startNode();
  const placed = await signed(order("2900"));
  await node.post("/exchange", placed);
  const observe = async () => ({
    appHash: (await node.health()).appHash,
    orders: await node.info.openOrders({ user: alice.address }),
    account: { ...(await node.info.clearinghouseState({ user: alice.address })), time: 0 },
  });
  const before = await observe();
  const fresh = await signed(order("2800"));
  const withSignature = (change) => ({ ...fresh, signature: { ...fresh.signature, ...change } });

  const cases = [
    ["/exchange", '{"action":', UNREADABLE],
    ["/exchange", "", UNREADABLE],
    ["/exchange", "[".repeat(100_000) + "]".repeat(100_000), UNREADABLE],
    ["/exchange", { action: fresh.action }, UNREADABLE],
    ["/exchange", { ...fresh, nonce: String(fresh.nonce) }, UNREADABLE],
    ["/exchange", await signed({ type: "teleport" }), UNREADABLE],
    ["/exchange", await signed(order("-1")), UNREADABLE],
    [
      "/exchange",
      await signed({ type: "DevnetFundAction", user: alice.address, usd: "1" }),
      UNREADABLE,
    ],
    [
      "/exchange",
      await signed({ type: "evmRawTx", data: "0x" }),
      refused("failed to decode signed transaction, or to recover its sender"),
    ],
    [
      "/exchange",
      await signed({ type: "startFeeTrial" }),
      refused("Not supported by hl-replica: the action startFeeTrial."),
    ],
    [
      "/exchange",
      await signed({ type: "spotDeploy", enableFreezePrivilege: { token: 1 } }),
      refused("Not supported by hl-replica: enableFreezePrivilege of spotDeploy."),
    ],
    ["/exchange", withSignature({ r: "0x0" }), refused("Unable to recover signer.")],
    ["/exchange", withSignature({ v: 35 }), refused("Unable to recover signer.")],
    [
      "/exchange",
      withSignature({ s: "0x1234" }),
      refused(expect.stringMatching(/^User or API Wallet 0x[0-9a-f]{40} does not exist\.$/)),
    ],
    ["/exchange", placed, refused(`Invalid nonce: duplicate nonce ${placed.nonce}`)],
    [
      "/exchange",
      { ...fresh, padding: "x".repeat(2 ** 20) },
      { status: 413, body: "The body is over 1048576 bytes long." },
    ],
    ["/info", "{", UNREADABLE],
    ["/info", "null", UNREADABLE],
    ["/info", { type: "constructor" }, UNREADABLE],
    ["/info", { type: "openOrders", user: "alice" }, UNREADABLE],
    ["/info", { type: "webData2" }, UNREADABLE],
    ["/info", { type: "candleSnapshot", req: { coin: "ETH", interval: "2m" } }, UNREADABLE],
    ["/info", { type: "recentTrades", coin: "NOPE" }, { status: 500, body: null }],
    ["/explorer", { type: "meta" }, UNREADABLE],
    [
      "/explorer",
      { type: "blockDetails", height: 1e9 },
      { status: 200, body: { type: "error", message: "invalid block height: 1000000000" } },
    ],
    ["/info", { type: "meta", dex: "xyz" }, { status: 500, body: null }],
    ["/info", { type: "l2Book", coin: "ETH", nSigFigs: 9 }, { status: 500, body: null }],
    ["/info", { type: "l2Book", coin: "NOPE" }, { status: 200, body: null }],
    [
      "/info",
      { type: "orderStatus", user: alice.address, oid: 99 },
      { status: 200, body: { status: "unknownOid" } },
    ],
  ];
  for (const [at, [route, body, answer]] of cases.entries()) {
    expect(await node.post(route, body), `case ${at}`).toEqual(answer);
  }
  expect((await node.post("/info", "type=meta", { "content-type": "text/plain" })).status).toBe(
    415,
  );

  expect(await observe()).toEqual(before);
  expect((await node.post("/exchange", fresh)).body.response.data.statuses).toEqual([
    { resting: { oid: 2 } },
  ]);
  expect(node.log).not.toContain('"level":"error"');
});

test("the log explains a signing slip that the wire reports as an unknown wallet", async () => {
  const node = await startNode();
  const slips = [
    [await signed(order("2900.50")), /signed the action as it was sent.*no trailing zero/],
    [await signed(order("2900"), false), /signed for Mainnet, but this chain is Testnet/],
  ];
  for (const [body, hint] of slips) {
    expect((await node.post("/exchange", body)).body.response).toMatch(/^User or API Wallet/);
    await vi.waitFor(() => expect(node.log).toMatch(hint));
  }
  const reordered = {
    ...(await signed(order("2900.5"))),
    action: { grouping: "na", ...order("2900.50") },
  };
  expect((await node.post("/exchange", reordered)).body.status).toBe("ok");
});

test("/dev names what is wrong with a control, and refuses other sites", async () => {
  const node = await startNode();
  const fund = { type: "fund", user: alice.address, usd: "1" };
  const cases = [
    [{ ...fund, usd: 1 }, 400, /^usd: expected a decimal number in a string/],
    [{ ...fund, usd: "0.0000001" }, 400, /at most 6 decimals/],
    [{ ...fund, usd: "5000000000" }, 400, /largest supported value/],
    [{ ...fund, amount: "1" }, 400, /Unrecognized key: "amount"/],
    [{ ...fund, tokens: { NOPE: "1" } }, 400, /Unknown token NOPE/],
    [{ ...fund, evm: "0.000000001" }, 400, /no more decimals than the token/],
    [{ type: "setOracle", coin: "NOPE", px: "1" }, 400, /no perp is named NOPE/],
    [{ type: "setOracle", coin: "BTC", px: "1.25" }, 400, /BTC has at most 1 decimals/],
    [{ type: "setOracle", coin: "BTC", px: "0" }, 400, /Invalid price for BTC/],
    [{ type: "revert", id: 1 }, 400, /there is no snapshot 1/],
  ];
  for (const [body, status, message] of cases) {
    expect(await node.post("/dev", body)).toEqual({
      status,
      body: { status: "err", response: expect.stringMatching(message) },
    });
  }

  // fetch will not set these two headers.
  const statusWith = (headers) =>
    new Promise((resolve) => {
      const options = {
        method: "POST",
        headers: { "content-type": "application/json", ...headers },
      };
      request(`${node.url}/dev`, options, (response) => resolve(response.resume().statusCode)).end(
        JSON.stringify(fund),
      );
    });
  expect(await statusWith({ host: "rebound.example" })).toBe(403);
  expect(await statusWith({ origin: "https://site.example" })).toBe(403);
  expect((await node.info.clearinghouseState({ user: alice.address })).withdrawable).toBe(
    "1000000.0",
  );
  expect(await statusWith({ origin: node.url })).toBe(200);
});

test("a web page may call /info but is not invited to /dev", async () => {
  const node = await startNode();
  const allowedOrigin = async (route) => {
    const headers = { origin: "https://site.example", "access-control-request-method": "POST" };
    return (await fetch(node.url + route, { method: "OPTIONS", headers })).headers.get(
      "access-control-allow-origin",
    );
  };
  expect([await allowedOrigin("/info"), await allowedOrigin("/dev")]).toEqual(["*", null]);
  const answeredFor = async (route) =>
    (await fetch(node.url + route, { method: "POST" })).headers.get("access-control-allow-origin");
  expect([await answeredFor("/info"), await answeredFor("/dev")]).toEqual(["*", null]);
});
