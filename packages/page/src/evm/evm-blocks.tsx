import type { VNode } from "preact";
import { terms } from "../node/connection.ts";
import { partOf, type Sink, useSource } from "../node/hooks.ts";
import { messageOf } from "../node/http.ts";
import { Await, Panel } from "../parts/layout.tsx";
import { Live } from "../parts/live.tsx";
import { newest } from "../parts/newest.ts";
import { type Column, Table } from "../parts/table.tsx";
import { Height, Time } from "../parts/values.tsx";
import { TX_COLUMNS, whole } from "./columns.tsx";
import { type EvmHeader, type EvmTx, evm, evmBlocks, watchHeads } from "./rpc.ts";

const ROWS = 20;
/** How far back transactions are looked for. --rate-limits allows 100 requests a minute. */
const EARLIER_BLOCKS = { free: 120, limited: 3 };

interface Latest {
  readonly headers: readonly EvmHeader[];
  readonly txs: readonly EvmTx[];
}

const HEADER_COLUMNS: Column<EvmHeader>[] = [
  ["Number", ({ number }) => <Height view="evm-block" of={Number(number)} />],
  ["Time", ({ timestamp }) => <Time of={1000 * Number(timestamp)} />],
  [
    "Gas used",
    ({ gasUsed }) => <span class={Number(gasUsed) ? "" : "muted"}>{whole(gasUsed)}</span>,
    "number",
  ],
];

const BLOCK: Column<EvmTx> = [
  "Block",
  ({ blockNumber }) => <Height view="evm-block" of={Number(blockNumber)} />,
  "wide",
];

export function EvmBlocks(): VNode {
  const empty = "The latest blocks have no transactions. New ones appear here as they come.";
  return (
    <Live title="HyperEVM" the={useSource("evm", (_socket, sink: Sink<Latest>) => followEvm(sink))}>
      {(shown) => (
        <>
          <Panel title="Latest blocks">
            <Await the={partOf(shown, ({ headers }) => headers)}>
              {(rows) => (
                <Table
                  rows={rows}
                  columns={HEADER_COLUMNS}
                  keyOf={({ hash }) => hash}
                  empty="No block yet."
                />
              )}
            </Await>
          </Panel>
          <Panel title="Latest transactions">
            <Await the={partOf(shown, ({ txs }) => txs)}>
              {(rows) => (
                <Table
                  rows={rows}
                  columns={[BLOCK, ...TX_COLUMNS]}
                  keyOf={({ hash }) => hash}
                  empty={empty}
                />
              )}
            </Await>
          </Panel>
        </>
      )}
    </Live>
  );
}

function followEvm(sink: Sink<Latest>): () => void {
  const { hasRateLimits } = terms.peek();
  const add = (headers: readonly EvmHeader[], txs: readonly EvmTx[]): void =>
    sink.change((before) => ({
      headers: newest(headers, before?.headers ?? [], ({ number }) => Number(number), ROWS),
      txs: newest(txs, before?.txs ?? [], ({ blockNumber }) => Number(blockNumber), ROWS),
    }));
  const load = async (numbers: number[]): Promise<void> => {
    const blocks = await evmBlocks(numbers);
    add(
      blocks,
      blocks.flatMap(({ transactions }) => transactions),
    );
  };
  const loadEarlier = async (): Promise<void> => {
    const head = Number(await evm<string>("eth_blockNumber"));
    const length = Math.min(head + 1, EARLIER_BLOCKS[hasRateLimits ? "limited" : "free"]);
    await load(Array.from({ length }, (_, at) => head + 1 - length + at));
  };
  const fail = (error: unknown): void => sink.fail(messageOf(error));

  loadEarlier().catch(fail);
  return watchHeads((header) => {
    add([header], []);
    if (Number(header.gasUsed) > 0) load([Number(header.number)]).catch(fail);
  });
}
