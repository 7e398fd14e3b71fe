import type { VNode } from "preact";
import type { BlockSummary, Transaction } from "../node/answers.ts";
import { health, refreshHealth, terms } from "../node/connection.ts";
import { blockAt } from "../node/explorer.ts";
import { partOf, type Sink, useSource } from "../node/hooks.ts";
import { messageOf } from "../node/http.ts";
import type { Socket } from "../node/socket.ts";
import { Await, Panel } from "../parts/layout.tsx";
import { Live } from "../parts/live.tsx";
import { newest } from "../parts/newest.ts";
import { type Column, Table } from "../parts/table.tsx";
import { Height, Time } from "../parts/values.tsx";
import { ACTION, BLOCK, RESPONSE, USER } from "./action-columns.tsx";

const ROWS = 20;
const DRAW_EVERY_MS = 250;

interface Latest {
  readonly blocks: readonly BlockSummary[];
  readonly actions: readonly Transaction[];
}

const BLOCK_COLUMNS: Column<BlockSummary>[] = [
  ["Height", ({ height }) => <Height of={height} />],
  ["Time", ({ blockTime }) => <Time of={blockTime} />],
  ["Actions", ({ numTxs }) => <span class={numTxs ? "" : "muted"}>{numTxs}</span>, "number"],
];

export function Blocks(): VNode {
  return (
    <Live title="Blocks" the={useSource("blocks", followBlocks)}>
      {(shown) => (
        <>
          <Panel title="Latest blocks">
            <Await the={partOf(shown, ({ blocks }) => blocks)}>
              {(rows) => (
                <Table
                  rows={rows}
                  columns={BLOCK_COLUMNS}
                  keyOf={({ height }) => height}
                  empty="No block yet."
                />
              )}
            </Await>
          </Panel>
          <Panel title="Latest actions">
            <Await the={partOf(shown, ({ actions }) => actions)}>
              {(rows) => (
                <Table
                  rows={rows}
                  columns={[BLOCK, USER, ACTION, RESPONSE]}
                  keyOf={({ hash }) => hash}
                  empty="The latest blocks have no actions. New ones appear here as they come."
                />
              )}
            </Await>
          </Panel>
        </>
      )}
    </Live>
  );
}

function followBlocks(socket: Socket, sink: Sink<Latest>): () => void {
  let latest: Latest = { blocks: [], actions: [] };
  let isNews = false;
  const add = (blocks: readonly BlockSummary[], actions: readonly Transaction[]): void => {
    latest = {
      blocks: newest(blocks, latest.blocks, ({ height }) => height, ROWS),
      actions: newest(actions, latest.actions, ({ block }) => block, ROWS),
    };
    isNews = true;
  };
  const onError = sink.fail;
  const ends = [
    socket.subscribe<BlockSummary[]>(
      { type: "explorerBlock" },
      { onData: (blocks) => add(blocks, []), onError },
    ),
    socket.subscribe<Transaction[]>(
      { type: "explorerTxs" },
      { onData: (txs) => add([], txs), onError },
    ),
  ];
  const timer = setInterval(() => {
    if (isNews) sink.change(() => latest);
    isNews = false;
  }, DRAW_EVERY_MS);

  const addEarlier = async (): Promise<void> => {
    // Answered after the subscriptions, so no block falls between the height and the feeds.
    await socket.info({ type: "exchangeStatus" });
    await refreshHealth();
    const head = health.peek()?.height ?? 0;
    // Each costs a thirtieth of what --rate-limits allows in a minute.
    const length = Math.min(head, terms.peek().hasRateLimits ? 1 : ROWS);
    const found = await Promise.all(Array.from({ length }, (_, back) => blockAt(head - back)));
    const blocks = found.flatMap((block) => block ?? []).reverse();
    add(
      blocks,
      blocks.flatMap(({ txs }) => txs),
    );
  };
  addEarlier().catch((error: unknown) => latest.blocks.length > 0 || onError(messageOf(error)));

  return () => {
    clearInterval(timer);
    for (const end of ends) end();
  };
}
