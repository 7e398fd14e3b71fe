import { expect, onTestFinished, test, vi } from "vitest";
import { ALICE, Scenario } from "../../../engine/test/scenario.ts";
import { indexedChain } from "../../test/indexed-chain.ts";
import { serve } from "../../test/serve.ts";
import { INFO_REQUESTS } from "./answer.ts";
import { MAX_KEPT_CHARS, SharedAnswers } from "./shared-answers.ts";

async function start() {
  const ex = new Scenario();
  const { backend, settle, ask } = await indexedChain(ex);
  const shared = new SharedAnswers(backend);
  const made = vi.spyOn(INFO_REQUESTS.get("l2Book"), "answer");
  onTestFinished(() => made.mockRestore());
  const bids = async (terms) => {
    const request = { type: "l2Book", coin: "ETH", ...terms };
    const text = await shared.textFor(request, JSON.stringify(request));
    return JSON.parse(text).levels[0].map(({ px }) => px);
  };
  return { ex, backend, settle, ask, shared, made, bids };
}

test("an answer is made once a block, and one asked for during a block shows that block", async () => {
  const { ex, settle, made, bids } = await start();
  expect([await bids(), await bids()]).toEqual([[], []]);
  expect(made).toHaveBeenCalledOnce();

  ex.rest(ALICE, "buy", "1", "1999");
  const settling = settle();
  expect(await bids()).toEqual(["1999.0"]);
  expect(await bids({ nSigFigs: 2 })).toEqual(["1900.0"]);
  await settling;
});

test("a request is not given the answer of another that prints alike", async () => {
  const { server } = await serve((await start()).backend);
  const ask = (fields) => {
    const payload = `{"type":"l2Book",${fields}}`;
    const headers = { "content-type": "application/json" };
    return server.inject({ method: "POST", url: "/info", headers, payload });
  };
  expect((await ask('"coin":"ETH","nSigFigs":null')).statusCode).toBe(200);
  expect((await ask('"coin":"ETH","nSigFigs":1e999')).statusCode).toBe(422);
});

test("between two blocks it keeps only so much, and still answers", async () => {
  const { made, bids } = await start();
  const padding = "x".repeat(MAX_KEPT_CHARS);
  expect([await bids({ padding }), await bids({ padding })]).toEqual([[], []]);
  expect(made).toHaveBeenCalledTimes(2);
});

test.each([{}, { nSigFigs: 3 }, { coin: "BTC" }, { coin: "NONE" }])(
  "the book for %j has the bytes that JSON.stringify gives",
  async (terms) => {
    const { ex, ask, shared } = await start();
    for (const px of ["1990", "1999", "1999"]) ex.rest(ALICE, "buy", "0.5", px);
    ex.rest(ALICE, "sell", "1", "2001");
    const request = { type: "l2Book", coin: "ETH", ...terms };
    const expected = JSON.stringify(await ask(request));
    expect(await shared.textFor(request, JSON.stringify(request))).toBe(expected);
  },
);
