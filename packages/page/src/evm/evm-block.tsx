import type { VNode } from "preact";
import { decimal } from "../format.ts";
import { useAnswer } from "../node/hooks.ts";
import { Await, Facts, Heading, Note, Panel } from "../parts/layout.tsx";
import { Steps } from "../parts/steps.tsx";
import { Table } from "../parts/table.tsx";
import { Copyable, Time } from "../parts/values.tsx";
import { gwei, TX_COLUMNS, whole } from "./columns.tsx";
import { type EvmBlock, type EvmTx, evm, quantity } from "./rpc.ts";

export function EvmBlockView({ number }: { number: number }): VNode {
  const block = useAnswer(quantity(number), (id) =>
    evm<EvmBlock | null>("eth_getBlockByNumber", id, true),
  );
  return (
    <>
      <Heading title={`EVM block ${decimal(number)}`}>
        <Steps view="evm-block" from={number} first={0} />
      </Heading>
      <Await the={block}>
        {(found) =>
          found ? <Details of={found} /> : <Note>This node has no EVM block of that number.</Note>
        }
      </Await>
    </>
  );
}

function Details({ of: block }: { of: EvmBlock }): VNode {
  const system = useAnswer(block.hash, (hash) => evm<EvmTx[]>("eth_getSystemTxsByBlockHash", hash));
  return (
    <>
      <Facts
        as="rows"
        facts={[
          ["Time", <Time of={1000 * Number(block.timestamp)} as="whole" />],
          ["Hash", <Copyable text={block.hash} />],
          ["Gas used", `${whole(block.gasUsed)} of ${whole(block.gasLimit)}`],
          ["Base fee", gwei(block.baseFeePerGas)],
        ]}
      />
      <Panel title="Transactions">
        <Table
          rows={block.transactions}
          columns={TX_COLUMNS}
          empty="This block has no transactions."
        />
      </Panel>
      <Panel title="Transfers from HyperCore">
        <Await the={system}>
          {(rows) => <Table rows={rows} columns={TX_COLUMNS} empty="None." />}
        </Await>
      </Panel>
    </>
  );
}
