import { type Address, MINUTE, SECOND } from "@hl-replica/protocol";
import type { TradedMarket } from "../orders/traded-market.ts";
import type { Twap } from "../orders/twaps.ts";
import { SLICE_PERIOD } from "../orders/twaps.ts";
import type { ExchangeState } from "../state.ts";
import { pairOf, SIDES } from "./books.ts";
import type { Job } from "./layout.ts";
import { perpOf } from "./markets.ts";
import type { Fields, Part } from "./part.ts";

interface Tracker {
  readonly part: Part | undefined;
  readonly marketOf: (id: Part) => TradedMarket;
}

type Terms = Omit<Twap, "position" | "slot">;
type Filed = readonly [terms: Terms, market: TradedMarket, user: Address];

/** After the marks, which tell on which side a trigger lies. */
export function importTwaps({ file, state, ledger }: Job): void {
  const trackers: Tracker[] = state.dexes.all.map((dex) => ({
    part: file.dexes[dex.index]?.trading?.("twap_tracker"),
    marketOf: (id) => perpOf(dex, id),
  }));
  trackers.push({ part: file.exchange("spot_twap_tracker"), marketOf: (id) => pairOf(state, id) });
  state.twaps.nextId = Math.max(1, file.ctx("next_twap_id").uint());

  const readers = { user_to_id_to_state: running, user_to_id_to_waiting: waiting };
  for (const { part, marketOf } of trackers) {
    ledger.attempt("twaps", () => {
      const tracker = part?.fields();
      for (const [name, read] of Object.entries(readers)) {
        for (const [, own] of tracker?.(name).entries() ?? []) {
          for (const [id, twap] of own.entries()) {
            ledger.take("twaps", () => put(state, id, readTwap(id, twap, marketOf, read)));
          }
        }
      }
    });
  }
}

function put({ twaps, accounts }: ExchangeState, id: Part, [terms, market, user]: Filed): void {
  if (twaps.byId.has(terms.id)) throw id.fault("the id is taken");
  const twap: Twap = { ...terms, position: market.participant(user), slot: null };
  accounts.users.add(user);
  twaps.add(twap);
  twaps.nextId = Math.max(twaps.nextId, twap.id + 1);
  if (twap.firstSliceTime === null) return;
  twap.slot = twaps.slices.add(twap.firstSliceTime + twap.slicesRun * SLICE_PERIOD, twap);
}

type Progress = Pick<
  Twap,
  "trigger" | "timestamp" | "firstSliceTime" | "slicesRun" | "doneLots" | "doneNtl"
>;

function readTwap(
  id: Part,
  part: Part,
  marketOf: Tracker["marketOf"],
  readProgress: (twap: Fields, minutes: number, market: TradedMarket) => Progress,
): Filed {
  const twap = part.fields();
  const order = twap("s").fields();
  const market = marketOf(order("a"));
  const minutes = (order("d").double() * SECOND) / MINUTE;
  if (!Number.isSafeInteger(minutes) || minutes < 1)
    throw order("d").fault("expected whole minutes");
  const terms = {
    id: id.uint(),
    isBuy: order("s").oneOf(SIDES),
    lots: order("z").uint(),
    reduceOnly: order("r").flag(),
    minutes,
    randomize: order("R").flag(),
    stopPx: order("sp").present?.uint() ?? null,
    ...readProgress(twap, minutes, market),
  };
  if (terms.doneLots >= terms.lots) throw part.fault("nothing of it is left to trade");
  return [terms, market, twap("u").address()];
}

/** `S` counts the slice that is due next, too. */
function running(twap: Fields, minutes: number): Progress {
  const slicesRun = Math.min(Math.max(0, twap("S").uint() - 1), 2 * minutes);
  return {
    trigger: null,
    timestamp: twap("t").uint(),
    firstSliceTime: twap("n").time() - slicesRun * SLICE_PERIOD,
    slicesRun,
    doneLots: twap("e").uint(),
    doneNtl: twap("E").uint(),
  };
}

/** The mark has yet to reach the trigger. */
function waiting(twap: Fields, _minutes: number, { markPx }: TradedMarket): Progress {
  const px = twap("t").fields()("p").uint();
  const unstarted = { firstSliceTime: null, slicesRun: 0, doneLots: 0, doneNtl: 0 };
  return { trigger: { px, isAbove: px > markPx }, timestamp: twap("T").uint(), ...unstarted };
}
