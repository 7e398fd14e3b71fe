// Lists all that can be reached from a state, private fields too, without knowing what it holds.
// So a field that is added to the engine, and not to the snapshot, shows as a difference.

import { Session } from "node:inspector";
import { DAY } from "@hl-replica/protocol";
import { Position } from "../../src/perps/position.ts";
import { Validator } from "../../src/staking/staking.ts";

/** Caches and layout, which a restored state makes in its own way. */
const CACHES = new Set([
  "Perps.markEpoch",
  "PerpAccount.#epoch",
  // Where things lie. What lies there is compared through the handles, with everyone awake.
  ...`Accounts.addresses Accounts.shelves Accounts.perpRows Accounts.sharers Accounts.awakeLimit
    Accounts.#exchange Profile.id FeeAccount.id Fees.shelf Fees.assessedDays Nonces.shelf Perps.rows
    Perps.watchTurn Perps.#formerTables DexAccounts.#dex PerpAccount.row Position.row Position.#rows`.split(
    /\s+/,
  ),
  ..."Order.sameBucket Order.sameCloidBucket Order.pxText Order.szText".split(" "),
  "HashHalf.#cached",
  "LtHash.#sum",
]);

/** Collections that are only looked up, or are sorted before they are used. */
const UNORDERED = new Set([
  "Accounts.displayNames",
  "Agents.#byUser",
  "Object.balances",
  "Fees.byCode",
  "DexAccounts.awake",
  "PerpAccount.positions",
  "Market.trailingStops",
  "Twaps.#priced",
  "Twaps.#counts",
  "ScheduledCancels.slots",
  "Lending.borrowers",
  "Staking.bySigner",
  "Ballots.#openCounts",
  "HashHalf.#accumulators",
]);

/** Values that never change, so that it does not matter which holders share one. */
const VALUES = new Set([
  "Object.tier",
  "Object.subject",
  "Position.#table",
  "Order.builder",
  "PriceFeed.basis",
  "PriceFeed.local",
]);

const POSITION_COLUMNS = Object.entries(Object.getOwnPropertyDescriptors(Position.prototype))
  .filter(([name, { set }]) => set && name !== "table")
  .map(([name]) => name);

/** What counts of the objects that also hold what is spent, or hold it in a tuned form. */
const ESSENCE = {
  BookSide: (side) => ({ levels: [...side.levels()] }),
  OwnOrders: (own, fields) => ({
    ...fields,
    "#byCloid": own.list().map(({ cloid }) => cloid && own.withCloid(cloid)),
  }),
  OidTable: (table) => ({ orders: table.list().sort((a, b) => a.oid - b.oid) }),
  OrderedIndex: (index) => ({ slots: [...index.slots()] }),
  // Whatever one price reaches is sorted before it is used.
  PriceWatch: (watch) => ({ levels: [...watch.levels()].sort(byName) }),
  LtHash: (hash, fields) => ({ ...fields, "#lanes": hash.lanes().join() }),
  FeeAccount: ({ assessment }, fields, { time }) => ({
    ...fields,
    assessment: assessment?.day === Math.floor(time / DAY) ? assessment : null,
  }),
  Position: (position, fields) => ({
    ...fields,
    ...Object.fromEntries(POSITION_COLUMNS.map((name) => [name, position[name]])),
    isCurrent: position.table === position.market.table,
    isIdle: position.market.dex.idle.has(position.row),
  }),
  PerpAccount: ({ cash, lastPartial, dex, row }, fields) => {
    return { ...fields, cash, lastPartial, isChanged: dex.changed.has(row) };
  },
  RowSet: (set) => ({ size: set.list().length }),
  Holders: (holders) => ({ positions: [...holders] }),
  Watches(watches, _, { accounts: { addresses, perpRows } }) {
    const levels = [...watches.frozen((table) => table, addresses)].map(({ account, ...watch }) => {
      return { ...watch, account: perpRows.dexOf(account).accounts.at(account) };
    });
    return { levels };
  },
  Roll: (roll) => ({ users: [...roll] }),
  Roster: (roster) => ({
    members: [...roster.values()].map((one) =>
      one.nonces ? [one.user, one.nonces.slice(-100)] : one,
    ),
  }),
  Token(token, fields, { accounts }) {
    const named = (ids) => [...ids].map((id) => accounts.addresses.addressOf(id)).sort();
    return { ...fields, holders: named(token.holders), dust: named(token.dust) };
  },
  SpotMarket: ({ isSettled, tariff }, fields) => ({ ...fields, tariff: isSettled ? null : tariff }),
  Twaps: (_, fields) => ({ ...fields, "#priced": only(fields["#priced"], ([, all]) => all.size) }),
  Ballots: (_, fields, state) => ({
    ...fields,
    "#openCounts": only(
      fields["#openCounts"],
      ([voter, count]) => count > 0 && !hasLeft(state, voter),
    ),
  }),
};

/** One line a value, each with its path. An object that is met again gives its first path. */
export function objectGraph(state) {
  for (const profile of state.accounts.profiles.values()) {
    for (const account of profile.perpAccounts) account.totals;
    profile.balances();
    profile.holdings;
  }

  const lines = [];
  const paths = new Map();
  const queue = [["state", "", state]];
  for (const [path, field, value] of queue) {
    if (typeof value !== "object" || value === null) {
      lines.push(`${path} = ${typeof value} ${value}`);
    } else if (value instanceof Validator && hasLeft(state, value)) {
      lines.push(`${path} was ${value.address}`);
    } else if (VALUES.has(field)) {
      lines.push(`${path} = ${JSON.stringify(value)}`);
    } else if (paths.has(value)) {
      lines.push(`${path} is ${paths.get(value)}`);
    } else {
      if (!Array.isArray(value)) paths.set(value, path);
      lines.push(`${path} is a ${value.constructor.name}`);
      for (const [key, item] of childrenOf(value, field, state)) {
        const own = `${value.constructor.name}.${key}`;
        if (!CACHES.has(own)) queue.push([`${path}.${key}`, own, item]);
      }
    }
  }
  return lines;
}

function childrenOf(value, field, state) {
  if (value instanceof Map || value instanceof Set) {
    return Object.entries(UNORDERED.has(field) ? [...value].sort(byName) : [...value]);
  }
  if (Array.isArray(value)) return Object.entries(value);
  const fields = { ...value, ...privateFields(value) };
  // A slot's serial number is only its place in its index.
  if ("serial" in fields) delete fields.serial;
  const essence = ESSENCE[value.constructor.name]?.(value, fields, state) ?? fields;
  return Object.entries(essence).sort(([a], [b]) => (a < b ? -1 : 1));
}

function hasLeft({ staking }, validator) {
  return staking.validators.get(validator.address) !== validator;
}

function only(map, keeps) {
  return new Map([...map].filter(keeps));
}

function nameOf(value) {
  if (Array.isArray(value)) return nameOf(value[0]);
  if (typeof value !== "object") return String(value);
  if (value.item) return `${value.px} ${nameOf(value.item)}`;
  const { oid, user, profile, market, asset, index, address } = value;
  return [oid, user, profile?.user, market?.asset, asset, index, address].join();
}

function byName(a, b) {
  return nameOf(a) < nameOf(b) ? -1 : 1;
}

const hasPrivateFields = new Map();
const inspector = new Session();
inspector.connect();

/** Only a debugger can read them. A session with its own thread answers at once, with no socket. */
function privateFields(object) {
  if (hasPrivateFields.get(object.constructor) === false) return {};
  globalThis.inspected = object;
  const { objectId } = ask("Runtime.evaluate", {
    expression: "inspected",
    objectGroup: "graph",
  }).result;
  const { privateProperties = [] } = ask("Runtime.getProperties", {
    objectId,
    ownProperties: true,
  });
  const found = privateProperties.filter(({ value }) => value && value.type !== "function");
  hasPrivateFields.set(object.constructor, found.length > 0);
  ask("Runtime.callFunctionOn", {
    objectId,
    functionDeclaration: "(...values) => { globalThis.inspected = values; }",
    arguments: found.map(({ value }) => value),
  });
  ask("Runtime.releaseObjectGroup", { objectGroup: "graph" });
  return Object.fromEntries(found.map(({ name }, at) => [name, globalThis.inspected[at]]));
}

function ask(method, parameters) {
  let answer = null;
  inspector.post(method, parameters, (error, result) => {
    answer = error ?? result;
  });
  if (answer instanceof Error) throw answer;
  return answer;
}
