import { decode, ExtensionCodec, encode } from "@msgpack/msgpack";
import { assert, expect } from "vitest";
import { StateLoader, saveState, views } from "../src/index.ts";
import { objectGraph } from "./checks/object-graph.ts";
import { runBlock } from "./scenario.ts";

const extensionCodec = new ExtensionCodec();
extensionCodec.register({
  type: 0,
  encode: (value) => (typeof value === "bigint" ? Buffer.from(String(value)) : null),
  decode: (bytes) => BigInt(Buffer.from(bytes).toString()),
});

/** Each is `[section, record]`. */
export function recordsOf(state) {
  return [...saveState(state)].flatMap(([section, all]) => [...all].map((one) => [section, one]));
}

export function load(records) {
  const loader = new StateLoader();
  for (const [section, record] of records) loader.add(section, record);
  return loader.finish();
}

function throughMessagePack(records) {
  return decode(encode(records, { extensionCodec }), { extensionCodec });
}

/** In which the order of keys counts. */
function textOf(value) {
  return JSON.stringify(value, (_, item) => (typeof item === "bigint" ? `${item}n` : item));
}

function expectSameLines(lines, expected, what) {
  const at = expected.findIndex((line, index) => line !== lines[index]);
  if (at >= 0) assert.equal(lines[at], expected[at], `${what}:\n${lines[at]}\n${expected[at]}\n`);
  assert.equal(lines.length, expected.length, what);
}

/** Adds the path of each field that holds something, and fails on what a record may not hold. */
function noteFields(value, path, fields) {
  if (Array.isArray(value)) {
    for (const item of value) noteFields(item, `${path}[]`, fields);
  } else if (value?.constructor === Object) {
    for (const [key, item] of Object.entries(value)) noteFields(item, `${path}.${key}`, fields);
  } else if (value !== null) {
    const isPlain = Number.isFinite(value) || /boolean|string|bigint/.test(typeof value);
    if (!isPlain) assert.fail(`${path} is ${value}`);
    fields.add(`${path} ${typeof value}`);
  }
}

/** A second node that runs every block of a scenario, and is stopped and restored on the way. */
export class Twin {
  #ex;

  /** `fields` collects what the snapshots have held. */
  constructor(ex, fields = new Set()) {
    this.#ex = ex;
    this.fields = fields;
    this.state = load(throughMessagePack(recordsOf(ex.state)));
  }

  /** Runs the scenario's last block, which these entries made. */
  follow(entries) {
    const { last } = this.#ex;
    // Its users sleep whenever they can, and the scenario's never do.
    this.state.accounts.awakeLimit = 0;
    const result = runBlock(this.state, last.block, entries);
    if (textOf(result) !== textOf(last)) expect(result).toEqual(last);
    assert.equal(textOf(result), textOf(last));
  }

  /** From its own snapshot, which must be that of the node that has never stopped. */
  restart() {
    const records = recordsOf(this.state);
    const what = `the records at height ${this.state.height}`;
    expectSameLines(records.map(textOf), recordsOf(this.#ex.state).map(textOf), what);
    for (const [section, record] of records) noteFields(record, section, this.fields);
    this.state = load(throughMessagePack(records));
  }

  expectSameGraph() {
    const what = `the objects at height ${this.state.height}`;
    expectSameLines(objectGraph(this.state), objectGraph(this.#ex.state), what);
  }

  expectSameViews() {
    const what = `the views at height ${this.state.height}`;
    expectSameLines(allViews(this.state), allViews(this.#ex.state), what);
  }
}

const OF_STATE = `predictedFundings perpDexs perpCategories perpConciseAnnotations validatorL1Votes
  gossipPriorityAuctionStatus governanceState bridgeState outcomeMeta outcomeTemplates spotMeta
  spotAssetCtxs validatorSummaries vaultSummaries`.split(/\s+/);
const OF_USER = `userRole extraAgents subAccounts subAccountsByDex userDexAbstraction userRateLimit
  preTransferCheck userSettings userFees referral borrowLendUserState spotClearinghouseState
  spotDeployState delegations delegatorSummary userVaultEquities leadingVaults`.split(/\s+/);
const STRANGER = `0x${"09".repeat(20)}`;

/** The `/info` answers about everything and everyone, and about an address that is nobody's. */
export function allViews(state) {
  const { accounts, dexes, spot, outcomes, vaults, lending } = state;
  const users = [...accounts.profiles.keys(), STRANGER];
  const answers = [];
  const ask = (names, ...details) => {
    for (const name of names) answers.push(`${name} ${textOf(views[name](...details))}`);
  };

  ask(OF_STATE, state);
  for (const user of users) ask(OF_USER, state, user);
  for (const dex of dexes.all) {
    ask(["meta", "perpDexLimits", "perpDexStatus"], dex);
    ask(["assetCtxs", "perpsAtOpenInterestCap", "allMids"], state, dex);
    for (const user of users) {
      ask(["clearinghouseState", "userOrders", "openOrders"], state, user, dex);
      for (const market of dex.markets) ask(["activeAssetData"], user, market);
    }
  }
  const sides = [...outcomes.live].flatMap((outcome) => outcome.sides);
  const perps = dexes.all.flatMap(({ markets }) => markets);
  for (const market of [...perps, ...spot.pairs.values(), ...sides])
    ask(["l2Book"], market, 0, null);
  for (const auction of [spot.pairAuction, dexes.auction]) ask(["auctionStatus"], state, auction);
  for (const token of spot.listTokens())
    ask(["tokenDetails", "alignedQuoteTokenInfo"], state, token);
  for (const id of outcomes.byId.keys()) ask(["settledOutcome"], state, id);
  for (const vault of vaults.byAddress.values()) ask(["vaultDetails"], state, vault, vault.leader);
  for (const reserve of lending.reserves.values()) ask(["reserveState"], state, reserve);
  return answers;
}
