import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ALICE, BOB, CAROL, Scenario, wire } from "../../../engine/test/scenario.ts";
import { errorClass } from "../../src/parity/outcomes.ts";
import { asHtml } from "../../src/parity/present/as-html.ts";
import { asText } from "../../src/parity/present/as-text.ts";
import { replayDocument } from "../../src/parity/present/of-replay.ts";
import { isSameJson } from "../../src/parity/same-json.ts";
import { cancelling, placing, record, replayOn, responsesAt } from "./recording.ts";

const fresh = (options) => new Scenario(options).state;
const only = (verdicts) => ({
  matched: 0,
  mismatched: 0,
  unsupported: 0,
  unchecked: 0,
  ...verdicts,
});

/** In block 3 the cancel runs first, although it is listed second. */
function story() {
  const ex = new Scenario();
  const chain = record(ex);
  ex.rest(CAROL, "sell", "5", "2000");
  ex.orders(ALICE, [wire("buy", "1", "1900"), wire("buy", "1", "1800")]);
  ex.block([
    [ALICE, placing(wire("buy", "2", "2000", "Ioc"), wire("buy", "1", "2001", "Alo"))],
    [ALICE, cancelling(2)],
    [ALICE, placing(wire("buy", "1", "2000", "Ioc"))],
  ]);
  ex.order(BOB, "buy", "1", "2002", "Alo");
  return chain;
}

const POST_ONLY = "Post only order would have immediately matched, bbo was N@N.";

test("an unchanged chain matches, and is counted by type and by each status", async () => {
  expect(await replayOn(fresh(), story())).toMatchObject({
    ...only({ matched: 6 }),
    firstDivergence: null,
    confusions: [],
    byActionType: { order: only({ matched: 5 }), cancel: only({ matched: 1 }) },
    byError: {
      "(resting)": only({ matched: 3 }),
      "(filled)": only({ matched: 2 }),
      "(success)": only({ matched: 1 }),
      [POST_ONLY]: only({ matched: 2 }),
    },
  });
});

test("the verdict does not pass over actions that have no recorded response", async () => {
  const chain = story();
  delete chain[2].line.resps;
  expect(replayDocument(await replayOn(fresh(), chain))).toMatchObject({
    tone: "open",
    verdict: expect.stringContaining(
      "3 of 3 actions (100%) matched. No response is recorded for 3 more.",
    ),
  });
});

test("a changed response is located, with the account as that action left it", async () => {
  const chain = story();
  const margin = "Insufficient margin to place order.";
  responsesAt(chain, 3)[0].res.response.data.statuses[1] = { error: `${margin} asset=1` };
  const report = await replayOn(fresh(), chain);

  expect(report).toMatchObject({
    ...only({ matched: 5, mismatched: 1 }),
    byError: { "(filled)": only({ matched: 2 }), [margin]: only({ mismatched: 1 }) },
    confusions: [{ recorded: margin, replayed: POST_ONLY, count: 1 }],
    firstDivergence: { place: "file:3", height: 3, bundle: 0, index: 0, position: 1 },
  });
  // The cancel before it has happened, and the purchase after it has not.
  const { user, perps, openOrders } = report.firstDivergence.account;
  expect([user, perps[""].assetPositions[0].position.szi]).toEqual([ALICE, "2.0"]);
  expect(openOrders.map(({ oid }) => oid)).toEqual([3]);
  expect(asText(replayDocument(report)).join("\n")).toContain(
    "first at: res.response.data.statuses[1].error: recorded",
  );
});

test("the first divergence is the first to run, not the first listed", async () => {
  const chain = story();
  for (const recorded of responsesAt(chain, 3)) recorded.user = BOB;
  const { differences, firstDivergence } = await replayOn(fresh(), chain);
  expect(differences.map(({ index }) => index)).toEqual([1, 0, 2]);
  expect(firstDivergence).toMatchObject({ index: 1, position: 0, account: { user: BOB } });
});

test("a rule that another hardfork lacks is located at the first action that meets it", async () => {
  const ex = Object.assign(new Scenario(), { hardfork: 2 });
  const chain = record(ex);
  ex.rest(ALICE, "buy", "1", "1900");
  // Hardfork 2 lets a builder that charges nothing pass without an approval.
  const withBuilder = { ...placing(wire("buy", "1", "1900")), builder: { b: CAROL, f: 0 } };
  ex.block([
    [ALICE, { type: "noop" }],
    [BOB, withBuilder],
  ]);
  expect((await replayOn(fresh(), chain)).mismatched).toBe(0);

  for (const { line } of chain) line.abci_block.hardfork.version = 3;
  expect(await replayOn(fresh(), chain)).toMatchObject({
    mismatched: 1,
    firstDivergence: { height: 2, index: 1, replayed: { res: { status: "err" } } },
    confusions: [{ recorded: "(resting)", replayed: "Builder fee has not been approved." }],
  });
});

test("counts that are saved and restored end as those of an unbroken run", async () => {
  const chain = story();
  responsesAt(chain, 2)[0].res = { status: "err", response: "No." };
  responsesAt(chain, 4)[0].res = { status: "err", response: "No." };
  chain[2].line.abci_block.signed_action_bundles[0][1].signed_actions[2].action = {
    type: "__proto__",
    wide: 2n ** 63n + 1n,
  };
  const whole = await replayOn(fresh(), chain);
  expect(whole).toMatchObject({ mismatched: 2, firstUnsupported: { height: 3, index: 2 } });
  expect(Object.keys(whole.byActionType)).toContain("__proto__");

  const state = fresh();
  const { saved } = await replayOn(state, chain.slice(0, 3));
  await expect(replayOn(state, [], { saved, realign: true })).rejects.toThrow(/without --realign/);
  const newer = { ...saved, tally: { ...saved.tally, version: 2 } };
  await expect(replayOn(state, [], { saved: newer })).rejects.toThrow(/version 2/);
  expect(await replayOn(state, chain.slice(3), { saved })).toEqual(whole);
});

test("tables are bounded and lose no count, and text from the files stays text", async () => {
  const ex = new Scenario();
  const chain = record(ex);
  const markup = '<script>alert("x")</script>\n\u001b[2J\u202e';
  const names = Array.from(
    { length: 300 },
    (_, at) => `${markup}${at.toString(26).replace(/\d/g, (d) => "qrstuvwxyz"[d])}`,
  );
  ex.block(names.flatMap((type) => [{ type }, { type: "noop" }].map((action) => [ALICE, action])));
  for (const [at, recorded] of responsesAt(chain, 1).entries())
    recorded.res = { status: "err", response: names[at >> 1] };
  const report = await replayOn(fresh(), chain);

  const sum = (rows, key) => Object.values(rows).reduce((total, row) => total + row[key], 0);
  const { byActionType, byError, confusions, differences } = report;
  expect([byActionType, byError, confusions].map((rows) => Object.keys(rows).length)).toEqual([
    201, 201, 201,
  ]);
  expect([
    sum(byActionType, "unsupported"),
    sum(byError, "mismatched"),
    sum(confusions, "count"),
  ]).toEqual([300, 300, 300]);
  expect(differences).toHaveLength(20);

  const document = replayDocument(report);
  const html = asHtml(document);
  expect(html).toContain("&#60;script&#62;alert(&#34;x&#34;)");
  expect(html).not.toMatch(/<script|\b(?:src|href)=|url\(|@import/);
  expect(asText(document).join("") + html.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cf}]/u);
});

test.each([
  [
    "User or API Wallet 0xc6a474dde4a9c81ed7d0b894322bb8af6327b8ea does not exist.",
    "User or API Wallet 0x… does not exist.",
  ],
  ["Post only order would have immediately matched, bbo was 81307@81307.5. asset=0", POST_ONLY],
  [
    "Order must have minimum value of 10 USDT0. asset=10166",
    "Order must have minimum value of N COIN.",
  ],
  [
    "Invalid nonce: nonce too low 1792403786740 < 1792403786999",
    "Invalid nonce: nonce too low N < N",
  ],
  [
    "Unknown xyz:TSLA, kPEPE, PURR/USDC, @107 or #20 at -1.5",
    "Unknown COIN, COIN, COIN, COIN or COIN at N",
  ],
  ["Invalid TP/SL price on HIP-3.", "Invalid TP/SL price on HIP-3."],
])("the class of %j has no particulars", (text, expected) => {
  expect(errorClass(text)).toBe(expected);
});

test("the quick comparison agrees with Node's", () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(null, 0, "0"),
      fc.array(tie("value"), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom("0", "length", "constructor"), tie("value"), { maxKeys: 2 }),
    ),
  }));
  const values = JSON.parse(JSON.stringify(fc.sample(value, { seed: 1, numRuns: 150 })));
  const pairs = values.flatMap((a) => structuredClone(values).map((b) => [a, b]));
  expect(pairs.filter(([a, b]) => isSameJson(a, b) !== isDeepStrictEqual(a, b))).toEqual([]);
});
