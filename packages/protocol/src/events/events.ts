// The records of the official node's output files. The engine emits the same shapes, with their
// keys in the same order, so a reader cannot tell the two apart.
import { z } from "zod";
import { builder } from "../actions/order-wire.ts";
import type { Millis } from "../amounts/units.ts";
import { timeText } from "../blocks/time.ts";
import type { Address, Hex } from "../ids/hex.ts";
import { address, cloid, decimalText, hash, signedDecimal, uint } from "../input/fields.ts";

const side = z.enum(["B", "A"]);
export type Side = z.output<typeof side>;

export interface OrderView {
  coin: string;
  side: Side;
  limitPx: string;
  /** What is left of the order. */
  sz: string;
  oid: number;
  timestamp: Millis;
  triggerCondition: string;
  isTrigger: boolean;
  triggerPx: string;
  children: OrderView[];
  isPositionTpsl: boolean;
  reduceOnly: boolean;
  orderType: string;
  origSz: string;
  tif: string | null;
  cloid: Hex | null;
}

const orderView: z.ZodType<OrderView> = z.object({
  coin: z.string(),
  side,
  limitPx: decimalText,
  sz: decimalText,
  oid: uint,
  timestamp: uint,
  triggerCondition: z.string(),
  isTrigger: z.boolean(),
  triggerPx: decimalText,
  children: z.array(z.lazy(() => orderView)),
  isPositionTpsl: z.boolean(),
  reduceOnly: z.boolean(),
  orderType: z.string(),
  origSz: decimalText,
  tif: z.string().nullable(),
  cloid: cloid.nullable(),
});

export const orderStatusEvent = z.object({
  time: timeText,
  user: address,
  hash: hash.nullable(),
  builder: builder.nullable(),
  status: z.string().regex(/^\w{1,64}$/, "expected the name of a status"),
  order: orderView,
});
export type OrderStatusEvent = z.output<typeof orderStatusEvent>;

export const bookDiff = z.object({
  user: address,
  oid: uint,
  coin: z.string(),
  side,
  px: decimalText,
  raw_book_diff: z.union([
    z.literal("remove"),
    z.object({ new: z.object({ sz: decimalText, insertBefore: uint.optional() }) }),
    z.object({ update: z.object({ origSz: decimalText, newSz: decimalText }) }),
  ]),
});
export type BookDiff = z.output<typeof bookDiff>;

const fill = z.object({
  coin: z.string(),
  px: decimalText,
  sz: decimalText,
  side,
  time: uint,
  startPosition: signedDecimal,
  dir: z.string(),
  closedPnl: signedDecimal,
  hash,
  oid: uint,
  crossed: z.boolean(),
  fee: signedDecimal,
  builderFee: decimalText.optional(),
  tid: uint,
  cloid: cloid.optional(),
  liquidation: z
    .object({ liquidatedUser: address.optional(), markPx: decimalText, method: z.string() })
    .optional(),
  feeToken: z.string(),
  builder: address.optional(),
  twapId: uint.nullish(),
  deployerFee: signedDecimal.nullish(),
  priorityGas: decimalText.nullish(),
});
export type Fill = z.output<typeof fill>;

export const userFill = z.tuple([address, fill]);
export type UserFill = z.output<typeof userFill>;

/** The same, but it keeps the fields that a newer official node may add. */
export const openUserFill: z.ZodType<UserFill> = z.tuple([address, fill.loose()]);

export type TwapStatus =
  "waitingForTrigger" | "activated" | "finished" | "terminated" | "stopped" | { error: string };

export interface TwapView {
  coin: string;
  user: Address;
  side: Side;
  sz: string;
  executedSz: string;
  executedNtl: string;
  minutes: number;
  reduceOnly: boolean;
  randomize: boolean;
  timestamp: Millis;
  trigger: { px: string; above: boolean } | null;
  stopPx: string | null;
}

export interface TwapStatusEvent {
  time: string;
  twap_id: number;
  state: TwapView;
  status: TwapStatus;
}

/** One market's hour, as `fundingHistory` shows it. No official file carries the premium. */
export interface FundingRate {
  coin: string;
  fundingRate: string;
  premium: string;
  time: Millis;
}

/** One record of `hip3_oracle_updates`. */
export interface OracleUpdate {
  update_class: "Deployer" | "Fallback";
  mark_px_inputs: [coin: string, px: string][];
  spot_px_inputs: [coin: string, px: string][];
  external_perp_px_inputs: [coin: string, px: string][];
  oracle_pxs: Record<string, [coin: string, prices: object][]>;
}

/** One line of a `_by_block` or `_streaming` file. */
export const eventLine = z.object({
  block_time: timeText,
  block_number: uint,
  events: z.array(z.unknown()),
});

const entries = z.array(z.tuple([address, orderView]));
const bookSides = z.tuple([entries, entries]);
const withTriggers = z.object({ book_orders: bookSides, untriggered_orders: entries });

/** Triggers that wait come at the end of each side or, from `fileSnapshot`, in a list of their own. */
export const l4Market = z
  .tuple([
    z.string(),
    z.preprocess(
      (book) => (Array.isArray(book) ? { book_orders: book, untriggered_orders: [] } : book),
      withTriggers,
    ),
  ])
  .transform(([coin, { book_orders: both, untriggered_orders: listed }]) => {
    const resting = (at: 0 | 1): typeof listed => both[at].filter(([, order]) => !order.isTrigger);
    const triggers = [...both.flat().filter(([, order]) => order.isTrigger), ...listed];
    return { coin, sides: [resting(0), resting(1)] as const, triggers };
  });

/** Every open order after a height: bids then asks for each coin, in queue order. */
export const l4Snapshot = z.tuple([uint, z.array(l4Market)]);
export type L4Snapshot = z.output<typeof l4Snapshot>;
