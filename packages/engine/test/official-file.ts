// Snapshots in the official node's layout, encoded by the MessagePack library.
import { PackedCursor } from "@hl-replica/protocol";
import { encode } from "@msgpack/msgpack";
import { importState } from "../src/index.ts";
import { ALICE, address, BOB, CAROL, DAVE, VALIDATOR } from "./scenario.ts";

export const USD = 1_000_000;
export const [VAULT, BUILDER] = [address(7), address(8)];
export const HEIGHT = 1_189_930_000;
export const TIME = "2026-10-19T20:35:15.669123456";
export const NOW = Date.UTC(2026, 9, 19, 20, 35, 15, 669);
export const CLOID = `0x${"c".repeat(32)}`;

const isObject = (value) => value?.constructor === Object;
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

/** Told to take bigints, the library would write a number of over 32 bits as a float. */
function widened(value) {
  if (Number.isSafeInteger(value) && Math.abs(value) >= 2 ** 31) return BigInt(value);
  if (Array.isArray(value)) return value.map(widened);
  return isObject(value) ? mapValues(value, widened) : value;
}

const holdsMap = (value) =>
  value instanceof Map ||
  ((Array.isArray(value) || isObject(value)) && Object.values(value).some(holdsMap));

/** A `Map` keeps its integer keys, which the library has no way to write. */
export function pack(value) {
  if (!holdsMap(value)) {
    return Buffer.from(encode(widened(value), { useBigInt64: true, ignoreUndefined: true }));
  }
  const isList = Array.isArray(value);
  const items = isList ? value : [...(isObject(value) ? Object.entries(value) : value)];
  const header = Buffer.from([isList ? 0xdd : 0xdf, 0, 0, 0, 0]);
  header.writeUInt32BE(items.length, 1);
  return Buffer.concat([header, ...(isList ? items : items.flat()).map(pack)]);
}

export function reversedKeys(value) {
  if (Array.isArray(value)) return value.map(reversedKeys);
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(mapValues(value, reversedKeys)).reverse());
}

export const cursorOver = (bytes) =>
  new PackedCursor({ size: bytes.length, readAt: (into, at) => bytes.copy(into, 0, at) });

export const imported = (file, chain = "Testnet") =>
  importState(cursorOver(pack(file)), { chain, knownTokens: [] });

export function order(o, u, s, l, r, terms = {}, rest = {}) {
  return { o, u, r, O: r, t: "Gtc", c: { t: NOW - 1000, s, l, S: r, ...terms }, ...rest };
}

/** `orders` are in queue order, and get their slots backwards. A trigger is `[user, oid, terms, px]`. */
export function book(asset, orders = [], { triggers = [], isOld = false, ...rest } = {}) {
  const slots = new Map();
  const levels = { B: new Map(), A: new Map() };
  for (const [at, one] of orders.entries()) {
    const slot = 2 * (orders.length - at - 1);
    const level = levels[one.c.s].get(one.c.l) ?? { f: slot };
    if (level.l !== undefined) slots.get(level.l).n = slot;
    levels[one.c.s].set(one.c.l, { ...level, l: slot });
    slots.set(slot, { ...one });
  }
  const e = Array.from({ length: 2 * orders.length }, (_, slot) =>
    slots.has(slot) ? { o: slots.get(slot) } : { v: slot + 2 },
  );
  const users = new Map();
  for (const [user, oid, terms, px] of triggers) {
    const c = { t: NOW - 1000, r: true, ...terms };
    const entry = isOld ? { core: c, trigger: { triggerPx: px } } : { c, t: { p: px } };
    users.set(user, { u: [...(users.get(user)?.u ?? []), [oid, entry]] });
  }
  return {
    asset,
    halfs: [levels.B, levels.A].map((side) => ({ levels: [...side].sort(([a], [b]) => a - b) })),
    ...(isOld ? { book_orders: slots } : { bod: { e } }),
    user_states: [...users],
    ...rest,
  };
}

/** A perp is `[name, szDecimals, marginTableId, markPx, oraclePx]`. */
export function dex(pdi, perps, users, { isOld = false, tables = [], oracle = {}, ...rest } = {}) {
  const slot = (px) => (isOld ? { px } : { p: px, u: "2026-10-19T20:35:14.000000001" });
  const pxs = perps.map(([, , , mark, spot = mark]) => [spot, mark, mark].map(slot));
  return {
    meta: {
      universe: perps.map(([name, szDecimals, marginTableId]) => {
        return { szDecimals, name, marginTableId, marginMode: "normal" };
      }),
      ...(pdi > 0 && { pdi }),
      marginTableIdToMarginTable: tables,
      collateralTokenName: "USDC",
    },
    oracle: { [isOld ? "pxs" : "pxs2"]: pxs, ...oracle },
    user_states: { user_to_state: users },
    ...rest,
  };
}

const token = (name, szDecimals, weiDecimals) => ({ spec: { name, szDecimals, weiDecimals } });

export function bareFile(cls, { ctx = {}, ...exchange } = {}) {
  const hardfork = { version: 108, round: 1_481_450_749 };
  const meta = {
    token_infos: [token("USDC", 8, 8), token("PURR", 0, 5), token("HYPE", 2, 8)],
    spot_infos: [{ tokens: [1, 0] }, { tokens: [2, 0] }],
  };
  const block = { hardfork, height: HEIGHT, time: TIME, next_oid: 600e9, next_twap_id: 50, ...ctx };
  return { exchange: { locus: { ctx: block, cls, scl: { meta } }, ...exchange } };
}

const TIERED = {
  margin_tiers: [
    { max_leverage: 40 },
    { lower_bound: 150e6 * USD, max_leverage: 20, maintenance_deduction: 1_875_000 * USD },
  ],
};

/** BTC is at 80,000, ETH at 2,000, HYPE at 40 and xyz:GOLD at 4,000. MATIC is delisted. */
function perpDexes(isOld) {
  const perps = [
    ["BTC", 5, 56, 800_000, 799_900],
    ["ETH", 4, 25, 200_000],
    ["HYPE", 2, 10, 400_000],
    ["MATIC", 1, 20, 40_000],
  ];
  const aliceEth = { s: 100_000, e: 19_000 * USD, l: { C: 10 }, f: { a: 7e6, o: 5e6, c: 2e6 } };
  const bobEth = { s: -100_000, e: 21_000 * USD, l: { I: { l: 5, u: 25_000 * USD } }, M: 25 };
  const days = [
    ["2026-09-01", { c: 700 }],
    ["2026-10-18", { c: 400_000_000, a: 50 }],
  ];
  const users = [
    [ALICE, { u: -9000 * USD, p: { p: [[1, aliceEth]] }, D: days }],
    [
      BOB,
      {
        u: 5000 * USD,
        p: {
          p: [
            [0, { l: { I: { l: 3 } }, M: 56 }],
            [1, bobEth],
          ],
        },
      },
    ],
    [CAROL, { u: 1_000_000 * USD }],
    [VAULT, { u: 8000 * USD }],
    [BUILDER, { u: 100 * USD }],
  ];
  const ema = { num: -0.25, denom: 367.5, decay_duration: 120, n_samples: 500 };
  const poll = (v) => ({ v: [[VALIDATOR, { t: TIME, v }]], m: v });
  const oracle = {
    msoe: { e: [[1, { ...ema, last_sample_time: TIME }]] },
    ror: {
      ktm: [
        [{ p: [1, "Spot"] }, poll(199_900)],
        [{ p: [1, "Mark"] }, poll(200_100)],
        [{ s: "nativePx" }, poll(1)],
      ],
    },
  };
  const main = dex(0, perps, users, { isOld, tables: [[56, TIERED]], oracle, halted_assets: [3] });
  // With no position, bids count at their floored mean price: 198,333 * 30,000 / 20.
  const resting = { n: [1990 * USD + 3960 * USD, 0], s: [30_000, 0], p: 200_000, l: 20 };
  main.user_states.users_with_positions = [ALICE, BOB];
  main.user_states.open_order_tracker = {
    user_to_data: [[CAROL, { e: 297_499_500, a: [[1, resting]] }]],
  };
  const gold = (s) => ({ p: { p: [[10_000, { s, e: 4000 * USD, M: 25 }]] } });
  const onXyz = [
    [ALICE, { u: -3000 * USD, ...gold(10_000), D: [["2026-10-18", { c: 200_000_000 }]] }],
    [DAVE, { u: 4400 * USD, ...gold(-10_000) }],
  ];
  return [main, dex(1, [["xyz:GOLD", 4, 25, 400_000]], onXyz, { isOld })];
}

function perpBooks(isOld) {
  const orders = [
    order(30, CAROL, "B", 199_000, 10_000, { c: CLOID }, { O: 15_000, t: "Alo" }),
    order(20, BOB, "B", 199_000, 5000, { R: { c: [21, 22] } }, { t: null }),
    order(10, CAROL, "B", 198_000, 20_000),
    order(40, ALICE, "A", 210_000, 10_000, { r: true, d: "t" }),
  ];
  const triggers = [
    [BOB, 21, { s: "A", l: 180_000, S: 5000, d: "s" }, 181_000],
    [BOB, 22, { s: "A", l: 220_000, S: 5000, d: "T" }, 230_000],
    [ALICE, 50, { s: "A", l: 190_000, d: "S" }, 199_500],
  ];
  const eth = book(1, orders, { triggers, isOld, last_trade_px: 200_500, total_sz: 45_000 });
  // Ten minutes make 21 slices. Two have run, and the third is due in five seconds.
  const running = { u: CAROL, s: { a: 1, s: "A", z: 21_000, d: 600, sp: null }, t: NOW - 56_000 };
  const progress = { n: "2026-10-19T20:35:20.669123456", e: 2000, E: 400 * USD, S: 3 };
  const waiting = { u: CAROL, t: { p: 300_000 }, s: { a: 1, s: "B", z: 9000, d: 300 }, T: 5 };
  const twap_tracker = {
    running_heap: [{ next_slice_time: progress.n, user: CAROL, twap_id: 41 }],
    user_to_id_to_state: [[CAROL, [[41, { ...running, ...progress }]]]],
    user_to_id_to_waiting: [[CAROL, [[42, waiting]]]],
  };
  const gold = book(10_000, [order(60, DAVE, "A", 401_000, 1000)], { isOld });
  return [{ books: [book(0, [], { isOld }), eth], twap_tracker }, { books: [gold] }];
}

/** Something of every kind. `isOld` takes the keys of earlier releases. */
export function wholeFile(isOld = false) {
  const hypeBid = order(70, DAVE, "B", 39_000_000, 100);
  const file = bareFile(perpDexes(isOld), {
    perp_dexs: perpBooks(isOld),
    spot_books: [book(1, [hypeBid], { isOld, last_trade_px: 40_000_000 })],
    msc: { mou: { u: [[[1, 199_950]], [[1, 200_050]], []] }, sgd: 20 },
    [isOld ? "consensus" : "c_staking"]: { anything: [1] },
  });
  const { locus } = file.exchange;
  locus.scl.user_states = [
    [
      DAVE,
      {
        b: [
          [0, { t: 500e8, h: 39e8 }],
          [1, { t: 2n ** 64n - 1n }],
          [2, {}],
        ],
      },
    ],
    [BUILDER, {}],
  ];
  locus.ust = [
    [ALICE, {}],
    [BOB, { a: "i" }],
    [DAVE, { a: "u" }],
  ];
  locus.ftr = {
    referrer_states: [[CAROL, { c: "CAROL", s: [[ALICE, {}]] }]],
    user_states: [[BOB, { m: [[BUILDER, 25]] }]],
  };
  const usdc = {
    l: [
      { i: 1.1e14, u: 1e15 },
      { i: 1.05e14, u: 5e15 },
    ],
    o: 1,
    v: null,
  };
  const hype = { l: [{ i: 1e14 }, { i: 1e14, u: 1e13 }], o: 40_000_000, v: 0.5e14 };
  locus.blp = {
    r: {
      t: [
        [0, usdc],
        [2, hype],
      ],
    },
    u: [
      [CAROL, { t: [[0, [{}, { s: 1000e8 }]]] }],
      [
        BOB,
        {
          t: [
            [0, [{ s: 100e8 }, {}]],
            [2, [{}, { s: 50e8 }]],
          ],
        },
      ],
    ],
  };
  const followers = [
    [ALICE, { o: { f: 0.25, b: 1500 * USD } }],
    [BOB, { o: { f: 0.75 } }],
  ];
  locus.vlt = [[VAULT, { user_states: followers }]];
  return file;
}
