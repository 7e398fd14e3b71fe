// Whole blocks through the engine, against a library that only matches the same orders.
import { type ExchangeState, executeBlock } from "@hl-replica/engine";
import { keepEventsYoung } from "@hl-replica/node/collector";
import { parseUnits } from "@hl-replica/protocol";
import { OrderBook, Side } from "nodejs-order-book";
import { type Benchmark, type Contender, measure, type Result } from "../benchmark.ts";
import {
  type IdleSize,
  MAINNET_SIZE,
  type ProfileName,
  startingState,
  theCast,
  Workload,
  type WorkloadBlock,
} from "../workload/index.ts";
import { type Call, LibraryOrders, type Placed } from "./library-orders.ts";

/** Books of mainnet's depth, and the accounts that own their orders. */
const DEEP_BOOKS: IdleSize = { accounts: 62_000, positions: 0, levels: MAINNET_SIZE.levels };
/** Enough blocks to hold a price action. */
const ORDERS_PER_ROUND = 50_000;

/** The next stretch of the chain, in the form that each side takes. */
interface Round {
  readonly blocks: readonly WorkloadBlock[];
  readonly calls: readonly Call[];
  readonly placed: readonly Placed[];
}

interface Exchange {
  run(round: Round): void;
  readonly tally: Tally;
  restingLots(order: Placed): number | undefined;
}

class Tally {
  tradedLots = 0;
  /** Post-only orders that would have crossed. */
  crossing = 0;
  canceled = 0;
}

/** Gives the profile in which the engine is slower, and the other one beside it. */
export async function measureExecute(rounds: number): Promise<Result & { besides: object }> {
  keepEventsYoung();
  const of = async (profile: ProfileName) => ({
    ...(await measure("execute", executeBenchmark(profile), rounds)),
    profile,
  });
  const mainnet = await of("mainnet");
  const trading = await of("trading");
  const [slower, faster] = mainnet.ours < trading.ours ? [mainnet, trading] : [trading, mainnet];
  const { profile, ours, baseline, ratio } = faster;
  return { ...slower, besides: { profile, ours, baseline, ratio } };
}

/** Each round goes on from the one before, with whole blocks that hold at least `orders` orders. */
export function executeBenchmark(
  profile: ProfileName,
  idle = DEEP_BOOKS,
  orders = ORDERS_PER_ROUND,
): Benchmark {
  const chain = new Chain(profile);
  const state = startingState(idle);
  const library = new LibraryExchange(state);
  const engine = new EngineExchange(state);
  const opening = chain.next(1);
  for (const exchange of [engine, library]) exchange.run(opening);

  let latest = { number: 0, round: opening };
  const contender = (exchange: Exchange): Contender => {
    let number = 0;
    return {
      prepare() {
        if (++number > latest.number) latest = { number, round: chain.next(orders) };
        const { round } = latest;
        return () => {
          exchange.run(round);
          const left = (order: Placed) => exchange.restingLots(order);
          return () => `${JSON.stringify(exchange.tally)} ${round.placed.map(left).join()}`;
        };
      },
    };
  };
  return {
    unit: "orders/s",
    operations: orders,
    target: 1.5,
    ours: contender(engine),
    baseline: contender(library),
  };
}

class Chain {
  readonly #workload: Workload;
  readonly #orders = new LibraryOrders();

  constructor(profile: ProfileName) {
    this.#workload = new Workload({ profile, hasEvm: false });
  }

  next(orders: number): Round {
    const blocks: WorkloadBlock[] = [];
    const { ledger } = this.#workload.flow;
    for (const end = ledger.nextOid + orders; ledger.nextOid < end; ) {
      // Through JSON, so that its texts are as new to the engine as those of a block from a file.
      blocks.push(JSON.parse(JSON.stringify(this.#workload.next())));
    }
    return { blocks, ...this.#orders.translate(blocks) };
  }
}

class EngineExchange implements Exchange {
  readonly tally = new Tally();
  readonly #state: ExchangeState;
  readonly #szDecimals = new Map(theCast().perps.map(({ coin, szDecimals }) => [coin, szDecimals]));

  constructor(state: ExchangeState) {
    this.#state = state;
  }

  run({ blocks }: Round): void {
    const { tally } = this;
    for (const { block, signers } of blocks) {
      const { orderStatuses, fills } = executeBlock(this.#state, block, signers);
      for (const { status } of orderStatuses) {
        if (status === "badAloPxRejected") tally.crossing++;
        else if (status === "canceled") tally.canceled++;
      }
      for (const [, { coin, sz, crossed }] of fills) {
        if (crossed) tally.tradedLots += Number(parseUnits(sz, this.#szDecimals.get(coin) ?? 0));
      }
    }
  }

  restingLots({ asset, oid }: Placed): number | undefined {
    return this.#state.perps.markets[asset]?.book.withOid(oid)?.lots;
  }
}

class LibraryExchange implements Exchange {
  readonly tally = new Tally();
  readonly #books: OrderBook[];

  /** It starts with the orders that rest in the state. */
  constructor({ perps }: ExchangeState) {
    this.#books = perps.markets.map((market) => {
      const book = new OrderBook();
      for (const { oid, isBuy, px, lots } of market.book.orders()) {
        const side = isBuy ? Side.BUY : Side.SELL;
        book.limit({ id: String(oid), side, size: lots | 0, price: px | 0 });
      }
      return book;
    });
  }

  run({ calls }: Round): void {
    const { tally } = this;
    for (const { asset, id, order, isImmediate } of calls) {
      const book = this.#books[asset];
      if (!book) continue;
      if (!order) {
        if (book.cancel(id)) tally.canceled++;
        continue;
      }
      const { err, quantityLeft } = book.limit(order);
      if (err) tally.crossing++;
      else tally.tradedLots += order.size - quantityLeft;
      // This is what the library does with an IOC, for which it exports no constant.
      if (isImmediate && quantityLeft > 0) book.cancel(id);
    }
  }

  restingLots({ asset, oid }: Placed): number | undefined {
    return this.#books[asset]?.order(String(oid))?.size;
  }
}
