import type { VNode } from "preact";
import { terms } from "../node/connection.ts";
import { partOf, type Sink, useSource } from "../node/hooks.ts";
import { messageOf } from "../node/http.ts";
import { Await, Note, Panel } from "../parts/layout.tsx";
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
  /** Why the lists may lack something. */
  readonly loss: string | null;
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
            {shown.value?.loss && <Note>Some may be missing: {shown.value.loss}.</Note>}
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
  const change = (next: (before: Latest) => Partial<Latest>): void =>
    sink.change((before = { headers: [], txs: [], loss: null }) => ({
      ...before,
      ...next(before),
    }));
  const add = (headers: readonly EvmHeader[], txs: readonly EvmTx[]): void =>
    change((before) => ({
      headers: newest(headers, before.headers, ({ number }) => Number(number), ROWS),
      txs: newest(txs, before.txs, ({ blockNumber }) => Number(blockNumber), ROWS),
    }));
  const onLoss = (cause: unknown): void => change(() => ({ loss: messageOf(cause) }));

  const load = async (numbers: number[]): Promise<void> => {
    const { blocks, error } = await evmBlocks(numbers);
    add(
      blocks,
      blocks.flatMap(({ transactions }) => transactions),
    );
    if (error) onLoss(error);
  };
  const loadEarlier = async (): Promise<void> => {
    const head = Number(await evm<string>("eth_blockNumber"));
    const length = Math.min(
      head + 1,
      EARLIER_BLOCKS[terms.peek().hasRateLimits ? "limited" : "free"],
    );
    await load(Array.from({ length }, (_, at) => head + 1 - length + at));
  };
  return watchHeads({
    onStart: () => loadEarlier().catch(onLoss),
    onHead(header) {
      add([header], []);
      if (Number(header.gasUsed) > 0) load([Number(header.number)]).catch(onLoss);
    },
    onLoss,
  });
}
