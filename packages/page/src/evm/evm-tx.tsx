import type { VNode } from "preact";
import { ActionDetail, typeOf } from "../blocks/action-summary.tsx";
import { counted, shortHex } from "../format.ts";
import { isMirror } from "../node/connection.ts";
import { useAnswer } from "../node/hooks.ts";
import { Absent, Await, Facts, Heading, Note, Panel } from "../parts/layout.tsx";
import { type Column, Table } from "../parts/table.tsx";
import { Address, Badge, Copyable, Height, Time } from "../parts/values.tsx";
import { gwei, hype, whole } from "./columns.tsx";
import { type CoreOutcome, type EvmTx, evm, type Log, type Receipt } from "./rpc.ts";

const PENDING_REFRESH_MS = 3000;
const TONES = { delayed: "warn", executed: "good", refused: "bad" } as const;

const LOG_COLUMNS: Column<Log>[] = [
  ["Contract", ({ address }) => <Address of={address} />],
  [
    "Topics and data",
    ({ topics, data }) => (
      <>
        {topics.map((topic) => (
          <div class="hex">{topic}</div>
        ))}
        <div class="hex muted">{data}</div>
      </>
    ),
    "text",
  ],
];

const OUTCOME_COLUMNS: Column<CoreOutcome>[] = [
  ["Block", ({ l1 }) => <Height of={l1.height} />],
  [
    "Action",
    ({ action, error }) => (
      <>
        {typeOf(action)}
        <ActionDetail of={action} error={error} />
      </>
    ),
    "text",
  ],
  ["Status", ({ status }) => <Badge tone={TONES[status]}>{status}</Badge>, "number"],
];

export function EvmTxView({ hash }: { hash: string }): VNode {
  const found = useAnswer(
    hash,
    async () => {
      const tx = await evm<EvmTx | null>("eth_getTransactionByHash", hash);
      const receipt = tx?.blockNumber
        ? await evm<Receipt | null>("eth_getTransactionReceipt", hash)
        : null;
      return { tx, receipt };
    },
    (answer) => answer?.tx?.blockNumber === null && PENDING_REFRESH_MS,
  );
  return (
    <Await the={found}>
      {({ tx, receipt }) =>
        tx ? (
          <Details tx={tx} receipt={receipt} />
        ) : (
          <Absent title="No such transaction">
            This node has no EVM transaction with the hash {hash}.
          </Absent>
        )
      }
    </Await>
  );
}

function Details({ tx, receipt }: { tx: EvmTx; receipt: Receipt | null }): VNode {
  const { hash, blockNumber, blockTimestamp, from, to, input } = tx;
  return (
    <>
      <Heading kicker="EVM transaction" title={shortHex(hash)} />
      <Facts
        as="rows"
        facts={[
          ["Status", <Status tx={tx} receipt={receipt} />],
          ["Hash", <Copyable text={hash} />],
          !!blockNumber && ["Block", <Height view="evm-block" of={Number(blockNumber)} />],
          !!blockTimestamp && ["Time", <Time of={1000 * Number(blockTimestamp)} as="whole" />],
          ["From", <Address of={from} isWhole />],
          !!to && ["To", <Address of={to} isWhole />],
          !!receipt?.contractAddress && [
            "Contract",
            <Address of={receipt.contractAddress} isWhole />,
          ],
          ["Value", hype(tx.value)],
          ["Nonce", whole(tx.nonce)],
          receipt
            ? [
                "Gas used",
                `${whole(receipt.gasUsed)} of ${whole(tx.gas)}, at ${gwei(receipt.effectiveGasPrice)}`,
              ]
            : ["Gas limit", whole(tx.gas)],
        ]}
      />
      {receipt && <OnCore hash={hash} />}
      {receipt && (
        <Panel title="Logs">
          <Table rows={receipt.logs} columns={LOG_COLUMNS} empty="None." />
        </Panel>
      )}
      {input !== "0x" && (
        <Panel
          title="Input"
          tools={<span class="muted">{counted(input.length / 2 - 1, "byte")}</span>}
        >
          <pre>{input}</pre>
        </Panel>
      )}
    </>
  );
}

function Status({ tx, receipt }: { tx: EvmTx; receipt: Receipt | null }): VNode {
  const hasFailed = receipt?.status === "0x0";
  const trace = useAnswer(hasFailed && !isMirror.value ? tx.hash : null, (hash) =>
    evm<{ error?: string; revertReason?: string }>("debug_traceTransaction", hash, {
      tracer: "callTracer",
    }),
  );
  if (!receipt)
    return <Badge tone="warn">{tx.blockNumber ? "no receipt" : "in the mempool"}</Badge>;
  if (!hasFailed) return <Badge tone="good">success</Badge>;
  return (
    <>
      <Badge tone="bad">failed</Badge> <bdi>{trace.value?.revertReason ?? trace.value?.error}</bdi>
    </>
  );
}

/** A receipt says nothing of what Core made of a transfer or a CoreWriter action. */
function OnCore({ hash }: { hash: string }): VNode {
  const outcomes = useAnswer(
    isMirror.value ? null : hash,
    () => evm<CoreOutcome[] | null>("hl_getCoreOutcomes", hash),
    (all) => all?.at(-1)?.status === "delayed" && PENDING_REFRESH_MS,
  );
  return (
    <Panel title="On HyperCore">
      {isMirror.value ? (
        <Note>A mirror does not know what HyperCore did with a transaction.</Note>
      ) : (
        <Await the={outcomes}>
          {(rows) => (
            <Table
              rows={rows ?? []}
              columns={OUTCOME_COLUMNS}
              empty="It has sent nothing to HyperCore."
            />
          )}
        </Await>
      )}
    </Panel>
  );
}
