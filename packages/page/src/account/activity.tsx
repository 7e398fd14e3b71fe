import type { VNode } from "preact";
import { ACTION, BLOCK, RESPONSE } from "../blocks/action-columns.tsx";
import type { Order } from "../node/answers.ts";
import { dexNames } from "../node/catalog.ts";
import { isMirror } from "../node/connection.ts";
import { actionsOf } from "../node/explorer.ts";
import { partOf, useAnswer, useFeed, useSource } from "../node/hooks.ts";
import { Await, Choices, Note, Panel } from "../parts/layout.tsx";
import { type Column, Table } from "../parts/table.tsx";
import { optionOf } from "../route.ts";
import { FILL_COLUMNS, LEDGER_COLUMNS, ORDER_COLUMNS, STATUS_COLUMNS } from "./columns.tsx";

/** As many as the node's first message has. */
const MAX_ENTRIES = 2000;

const TABS = {
  orders: "Open orders",
  fills: "Fills",
  statuses: "Order history",
  transfers: "Transfers",
  actions: "Actions",
} as const;

interface User {
  readonly user: string;
}

export function Activity({ user }: User): VNode {
  const tab = optionOf("tab", ["orders", "fills", "statuses", "transfers", "actions"]);
  const lists = {
    orders: <OpenOrders user={user} />,
    fills: <History user={user} type="userFills" field="fills" columns={FILL_COLUMNS} />,
    statuses: (
      <History
        user={user}
        type="userHistoricalOrders"
        field="orderHistory"
        columns={STATUS_COLUMNS}
      />
    ),
    transfers: (
      <History
        user={user}
        type="userNonFundingLedgerUpdates"
        field="nonFundingLedgerUpdates"
        columns={LEDGER_COLUMNS}
      />
    ),
    actions: <Actions user={user} />,
  };
  const isLacking = isMirror.value && (tab === "transfers" || tab === "actions");
  return (
    <Panel
      title="Activity"
      tools={<Choices label="Lists" option="tab" chosen={tab} choices={Object.entries(TABS)} />}
    >
      {isLacking ? <Note>The files that a mirror reads have no {tab}.</Note> : lists[tab]}
    </Panel>
  );
}

function OpenOrders({ user }: User): VNode {
  type ByDex = ReadonlyMap<string, Order[]>;
  const byDex = useSource<[string, string[]], ByDex>(
    [user, dexNames.value],
    (socket, sink, [, dexes]) => {
      const ends = dexes.map((dex) => {
        const onData = ({ orders }: { orders: Order[] }): void =>
          sink.change((before) => new Map(before).set(dex, orders));
        // A revert can take a dex away before the list of dexes says so.
        return socket.subscribe(
          { type: "openOrders", user, dex },
          { onData, onError: dex ? () => {} : sink.fail },
        );
      });
      return () => {
        for (const end of ends) end();
      };
    },
  );
  const orders = partOf(byDex, (all) => [...all.values()].flat().sort((a, b) => b.oid - a.oid));
  return (
    <>
      <Await the={orders}>
        {(rows) => (
          <Table
            rows={rows}
            columns={ORDER_COLUMNS}
            keyOf={({ oid }) => oid}
            empty="No open orders."
          />
        )}
      </Await>
      {isMirror.value && (
        <Note>Orders in HIP-3 dexes are left out: a mirror cannot list the dexes.</Note>
      )}
    </>
  );
}

interface HistoryProps<Row> extends User {
  readonly type: string;
  /** Where the feed's messages have their entries, oldest first. */
  readonly field: string;
  readonly columns: readonly Column<Row>[];
}

function History<Row>({ user, type, field, columns }: HistoryProps<Row>): VNode {
  const fold = (data: Record<string, Row[]>, before: Row[] = []): Row[] => {
    const earlier = data.isSnapshot ? [] : before;
    return [...(data[field] ?? []).toReversed(), ...earlier].slice(0, MAX_ENTRIES);
  };
  return (
    <Await the={useFeed({ type, user }, fold)}>
      {(rows) => <Table rows={rows} columns={columns} empty="None yet." />}
    </Await>
  );
}

function Actions({ user }: User): VNode {
  return (
    <Await the={useAnswer(user, actionsOf)}>
      {(rows) => <Table rows={rows} columns={[BLOCK, ACTION, RESPONSE]} empty="None yet." />}
    </Await>
  );
}
