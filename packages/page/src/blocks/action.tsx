import type { VNode } from "preact";
import { FILL_COLUMNS, LEDGER_COLUMNS, STATUS_COLUMNS } from "../account/columns.tsx";
import type { Fill, LedgerUpdate, OrderStatus, Transaction } from "../node/answers.ts";
import { actionWith } from "../node/explorer.ts";
import { type Loaded, partOf, useAnswer, useInfo } from "../node/hooks.ts";
import { Absent, Await, Facts, Heading, Json, Panel } from "../parts/layout.tsx";
import { type Column, Table } from "../parts/table.tsx";
import { Address, Badge, Copyable, Height, Time } from "../parts/values.tsx";
import { ActionSummary, typeOf } from "./action-summary.tsx";

const ABOUT_ORDERS = /order|cancel|modify$/i;

export function ActionView({ hash }: { hash: string }): VNode {
  return (
    <Await the={useAnswer(hash, actionWith)}>
      {(found) =>
        found ? (
          <Details of={found} />
        ) : (
          <Absent title="No such action">
            This node's history has no action with the hash {hash}.
          </Absent>
        )
      }
    </Await>
  );
}

function Details({ of: { action, block, error, hash, time, user } }: { of: Transaction }): VNode {
  const moment = { user, startTime: time, endTime: time };
  const fills = useInfo<Fill[]>({ type: "userFillsByTime", ...moment });
  const ledger = useInfo<LedgerUpdate[]>({ type: "userNonFundingLedgerUpdates", ...moment });
  const statuses = useInfo<OrderStatus[]>(
    ABOUT_ORDERS.test(typeOf(action)) ? { type: "historicalOrders", user } : null,
  );
  const own = <Entry extends { hash: string }>(entries: Entry[]): Entry[] =>
    entries.filter((entry) => entry.hash === hash);
  // A status names no action, so its time is all that ties it to this one.
  const atTheTime = (all: OrderStatus[]): OrderStatus[] =>
    all.filter(({ statusTimestamp }) => statusTimestamp === time).reverse();
  const response =
    error === null ? (
      <Badge tone="good">ok</Badge>
    ) : (
      <>
        <Badge tone="bad">error</Badge> <bdi>{error}</bdi>
      </>
    );
  return (
    <>
      <Heading kicker="Action" title={typeOf(action)} />
      <Facts
        as="rows"
        facts={[
          ["Summary", <ActionSummary of={action} />],
          ["Response", response],
          ["User", <Address of={user} isWhole />],
          ["Block", <Height of={block} />],
          ["Time", <Time of={time} as="whole" />],
          ["Hash", <Copyable text={hash} />],
        ]}
      />
      <Effects
        title="The user's order statuses in this block"
        the={partOf(statuses, atTheTime)}
        columns={STATUS_COLUMNS}
      />
      <Effects title="Fills" the={partOf(fills, own)} columns={FILL_COLUMNS} />
      <Effects title="Transfers" the={partOf(ledger, own)} columns={LEDGER_COLUMNS} />
      <Panel title="JSON">
        <Json value={action} />
      </Panel>
    </>
  );
}

interface EffectsProps<Row> {
  readonly title: string;
  readonly the: Loaded<Row[]>;
  readonly columns: readonly Column<Row>[];
}

function Effects<Row>({ title, the, columns }: EffectsProps<Row>): VNode | null {
  if (!the.value?.length && the.error === undefined) return null;
  const timeless = columns.filter(([head]) => head !== "Time");
  return (
    <Panel title={title}>
      <Await the={the}>{(rows) => <Table rows={rows} columns={timeless} empty="None." />}</Await>
    </Panel>
  );
}
