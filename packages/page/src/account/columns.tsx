import { ActionDetail, typeOf } from "../blocks/action-summary.tsx";
import { decimal, money, NONE, significant } from "../format.ts";
import type { Balance, Fill, LedgerUpdate, Order, OrderStatus, Position } from "../node/answers.ts";
import type { Column } from "../parts/table.tsx";
import { Coin, Pnl, Sided, Time, ToAction, Token } from "../parts/values.tsx";

export const POSITION_COLUMNS: Column<Position>[] = [
  ["Market", ({ coin }) => <Coin of={coin} />, "text"],
  [
    "Size",
    ({ szi }) => <Sided side={szi.startsWith("-") ? "A" : "B"}>{decimal(szi)}</Sided>,
    "number",
  ],
  ["Value", ({ positionValue }) => money(positionValue), "wide number"],
  ["Entry", ({ entryPx }) => decimal(entryPx), "number"],
  [
    "Liquidation",
    ({ liquidationPx }) => (liquidationPx === null ? NONE : significant(liquidationPx)),
    "wide number",
  ],
  [
    "Margin",
    ({ marginUsed, leverage }) => `${money(marginUsed)} (${leverage.value}× ${leverage.type})`,
    "wide number",
  ],
  ["PnL", ({ unrealizedPnl }) => <Pnl of={unrealizedPnl} />, "number"],
];

export const BALANCE_COLUMNS: Column<Balance>[] = [
  ["Token", ({ coin }) => <Token of={coin} />, "text"],
  ["Total", ({ total }) => decimal(total), "number"],
  ["On hold", ({ hold }) => decimal(hold), "number"],
];

export const ORDER_COLUMNS: Column<Order>[] = [
  ["Time", ({ timestamp }) => <Time of={timestamp} as="day" />, "wide"],
  ["Market", ({ coin }) => <Coin of={coin} />, "text"],
  ["Type", termsOf, "wide"],
  ["Side", ({ side }) => <Sided side={side} />],
  ["Price", ({ limitPx }) => decimal(limitPx), "number"],
  ["Size", ({ sz }) => decimal(sz), "number"],
  ["Oid", ({ oid }) => oid, "wide number"],
];

export const STATUS_COLUMNS: Column<OrderStatus>[] = [
  ["Time", ({ statusTimestamp }) => <Time of={statusTimestamp} as="day" />, "wide"],
  ["Market", ({ order }) => <Coin of={order.coin} />, "text"],
  ["Type", ({ order }) => termsOf(order), "wide"],
  ["Side", ({ order }) => <Sided side={order.side} />],
  ["Price", ({ order }) => decimal(order.limitPx), "number"],
  ["Size", ({ order }) => decimal(order.origSz), "number"],
  ["Oid", ({ order }) => order.oid, "wide number"],
  [
    "Status",
    ({ status }) => <span class={status.endsWith("Rejected") ? "bad" : ""}>{status}</span>,
    "number",
  ],
];

export const FILL_COLUMNS: Column<Fill>[] = [
  [
    "Time",
    ({ time, hash }) => (
      <ToAction hash={hash}>
        <Time of={time} as="day" />
      </ToAction>
    ),
    "wide",
  ],
  ["Market", ({ coin }) => <Coin of={coin} />, "text"],
  ["Direction", ({ side, dir }) => <Sided side={side}>{dir}</Sided>],
  ["Price", ({ px }) => decimal(px), "number"],
  ["Size", ({ sz }) => decimal(sz), "number"],
  [
    "Fee",
    ({ fee, feeToken }) => (
      <>
        {decimal(fee)} <bdi class="muted">{feeToken}</bdi>
      </>
    ),
    "wide number",
  ],
  ["Closed PnL", ({ closedPnl }) => <Pnl of={closedPnl} />, "wide number"],
];

export const LEDGER_COLUMNS: Column<LedgerUpdate>[] = [
  [
    "Time",
    ({ time, hash }) => (
      <ToAction hash={hash}>
        <Time of={time} as="day" />
      </ToAction>
    ),
  ],
  [
    "Change",
    ({ delta }) => (
      <>
        {typeOf(delta)}
        <ActionDetail of={delta} />
      </>
    ),
    "text",
  ],
];

function termsOf({ orderType, tif, isTrigger, triggerCondition, reduceOnly }: Order): string {
  const terms = [orderType, isTrigger ? triggerCondition : tif, reduceOnly && "reduce only"];
  return terms.filter(Boolean).join(", ");
}
