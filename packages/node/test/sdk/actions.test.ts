// The unmodified SDK sends every client action to one devnet, whose chain is then replayed.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as requests from "@nktkas/hyperliquid/api/exchange";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { launchNode, run, startNode } from "../program.ts";
import { ACCOUNTS } from "./accounts.ts";
import { Devnet, HOUR, HYPE_WEI } from "./devnet.ts";
import { FEES } from "./fees.ts";
import { HIP3 } from "./hip3.ts";
import { LENDING } from "./lending.ts";
import { MULTI_SIG } from "./multi-sig.ts";
import { OUTCOME_DEPLOYMENT, OUTCOMES } from "./outcomes.ts";
import { register, STAKING } from "./staking.ts";
import { TOKENS } from "./tokens.ts";
import { TRADING } from "./trading.ts";
import { TRANSFERS } from "./transfers.ts";
import { VAULTS } from "./vaults.ts";

const CASES = {
  ...TRADING,
  ...ACCOUNTS,
  ...FEES,
  ...TRANSFERS,
  ...MULTI_SIG,
  ...VAULTS,
  ...LENDING,
  ...STAKING,
  ...TOKENS,
  spotDeploy: [...TOKENS.spotDeploy, ...OUTCOME_DEPLOYMENT],
  ...HIP3,
  ...OUTCOMES,
};

const WITH_VARIANTS = {
  spotDeploy: requests.SpotDeployRequest,
  perpDeploy: requests.PerpDeployRequest,
  userOutcome: requests.UserOutcomeRequest,
  CValidatorAction: requests.CValidatorActionRequest,
  CSignerAction: requests.CSignerActionRequest,
};

const variantKey = (fields) => Object.keys(fields).find((key) => key !== "type");

function variantsOf(schema) {
  return schema.options.flatMap(({ entries }) => {
    const key = variantKey(entries);
    return key === "outcome" ? variantsOf(entries.outcome) : key;
  });
}

function errorOf({ status, response }) {
  if (status === "err") return response;
  return (response.data?.statuses?.[0] ?? response.data?.status)?.error;
}

const stops = [];
let dir = "";
let net = null;

beforeAll(async () => {
  dir = mkdtempSync(join(tmpdir(), "hl-replica-test-"));
  net = new Devnet(await launchNode((stop) => stops.push(stop), ["--data-dir", dir]));
  // So that no hour's funding or interest falls in the middle of a case.
  await net.advanceToNext(HOUR);
});

afterAll(async () => {
  for (const stop of stops) await stop();
  rmSync(dir, { recursive: true, force: true });
});

function accepted(type, since = 0) {
  const taken = net.sent.slice(since).filter(({ answer }) => errorOf(answer) === undefined);
  return taken.map(({ action }) => action).filter((action) => action.type === type);
}

describe.each(Object.entries(CASES))("%s", (type, cases) => {
  for (const { title, text, body } of cases) {
    test(title, async () => {
      const since = net.sent.length;
      if (text === undefined) {
        await body(net);
        expect(expect.getState().assertionCalls).toBeGreaterThan(0);
        expect(accepted(type, since)).not.toEqual([]);
        return;
      }
      await expect(body(net)).rejects.toMatchObject({ name: "ApiRequestError" });
      const { action, answer } = net.sent.at(-1);
      expect([action.type, errorOf(answer)]).toEqual([type, expect.stringContaining(text)]);
    });
  }

  if (type in WITH_VARIANTS) {
    test("the cases above have had each of the SDK's variants accepted", () => {
      const sent = accepted(type).map((action) => variantKey(action.outcome ?? action));
      expect(new Set(sent)).toEqual(new Set(variantsOf(WITH_VARIANTS[type].entries.action)));
    });
  }
});

realTest("each of mainnet's client actions has a case that is accepted and one refused", () => {
  const types = [...Object.keys(realJson("api/api-surface.json").exchange), "multiSig"];
  const lacking = types.filter((type) => {
    const cases = CASES[type] ?? [];
    return !cases.some(({ text }) => text) || !cases.some(({ text }) => !text);
  });
  expect(types).toHaveLength(60);
  expect(lacking).toEqual([]);
});

test("/dev says whether the validator's vote was a quorum", async () => {
  const own = new Devnet(await startNode());
  const { user } = await own.user();
  const deposit = () => own.dev({ type: "deposit", user, usd: "50" });
  const turnEpoch = () => own.vote({ type: "ForceIncreaseEpoch" });
  expect(await deposit()).toMatchObject({ status: "ok", passed: true });

  // With as much stake elsewhere, the devnet's validator has half.
  const [{ stake }] = await own.info.validatorSummaries();
  // In five parts, because the SDK takes only amounts of wei that are safe integers.
  for (let part = 0; part < 5; part++) await register(own, Math.ceil(stake / HYPE_WEI / 5));
  expect(await turnEpoch()).toMatchObject({ status: "ok", passed: true });
  expect(await turnEpoch()).toMatchObject({ status: "ok", passed: false });
  expect(await deposit()).toMatchObject({ status: "ok", passed: false });
  expect(await own.accountValue(user)).toBe("1050.0");
  expect(await own.dev({ type: "mine" })).not.toHaveProperty("passed");
});

test("the chain of all these cases replays to the same hash, and resumes after a restart", async () => {
  // A vote of the validator's between the reading of the hash and the stop would change the hash.
  const isIdle = { withdrawals: [], validatorSetUpdate: null };
  const bridge = () => net.query({ type: "bridgeState" });
  await vi.waitFor(async () => expect(await bridge()).toMatchObject(isIdle), { timeout: 30_000 });
  const [{ user }, vaults] = [await net.user(), await net.info.vaultSummaries()];
  const listings = (info) => Promise.all([info.spotMeta(), info.perpDexs(), info.outcomeMeta()]);
  const before = await listings(net.info);
  const { height, appHash } = await net.node.health();
  expect(await net.node.stop()).toBe(0);
  expect(net.node.log).not.toContain('"level":"error"');

  const { code, json } = await run("replay", dir, "--json");
  expect(json).toMatchObject({ appHash, matched: json.actions, mismatched: 0, unsupported: 0 });
  expect(json.actions).toBeGreaterThan(net.sent.length);
  expect(json.height).toBeGreaterThanOrEqual(height);
  expect(code).toBe(0);

  const resumed = new Devnet(await startNode(["--data-dir", dir]));
  expect(await listings(resumed.info)).toEqual(before);
  expect(await resumed.info.vaultSummaries()).toEqual(vaults);
  await resumed.dev({ type: "deposit", user, usd: "50" });
  expect(await resumed.accountValue(user)).toBe("1050.0");
});
