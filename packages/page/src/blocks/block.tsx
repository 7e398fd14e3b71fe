import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import { decimal } from "../format.ts";
import type { Block } from "../node/answers.ts";
import { health } from "../node/connection.ts";
import { blockAt } from "../node/explorer.ts";
import { useAnswer } from "../node/hooks.ts";
import { Await, Facts, Heading, Note, Panel } from "../parts/layout.tsx";
import { Steps } from "../parts/steps.tsx";
import { Table } from "../parts/table.tsx";
import { Address, Copyable, Time } from "../parts/values.tsx";
import { ACTION, RESPONSE, USER } from "./action-columns.tsx";

export function BlockView({ height }: { height: number }): VNode {
  const isMade = useComputed(() => height <= (health.value?.height ?? 0)).value;
  const block = useAnswer({ height, isMade }, () => blockAt(height));
  const missing = isMade
    ? "This node's history does not have that block. It may have started from a later snapshot."
    : "The chain has not reached that height. The block appears here once it is made.";
  return (
    <>
      <Heading title={`Block ${decimal(height)}`}>
        <Steps view="block" from={height} first={1} />
      </Heading>
      <Await the={block}>
        {(found) => (found ? <Details of={found} /> : <Note>{missing}</Note>)}
      </Await>
    </>
  );
}

function Details({ of: { blockTime, hash, proposer, numTxs, txs } }: { of: Block }): VNode {
  return (
    <>
      <Facts
        as="rows"
        facts={[
          ["Time", <Time of={blockTime} as="whole" />],
          ["Hash", <Copyable text={hash} />],
          ["Proposer", <Address of={proposer} isWhole />],
        ]}
      />
      <Panel
        title="Actions"
        tools={
          numTxs > 1 && <span class="muted">{decimal(numTxs)}, in the order that they ran</span>
        }
      >
        <Table rows={txs} columns={[USER, ACTION, RESPONSE]} empty="This block has no actions." />
      </Panel>
    </>
  );
}
