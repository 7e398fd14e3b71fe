import type { VNode } from "preact";
import { useAnswer } from "../node/hooks.ts";
import { post } from "../node/http.ts";
import { Await, Panel } from "../parts/layout.tsx";
import { type Column, Table } from "../parts/table.tsx";
import { Address, Time } from "../parts/values.tsx";

const REFRESH_MS = 2000;

interface Explanation {
  readonly time: number;
  readonly user?: string;
  readonly actionType: string;
  readonly answer: string;
  readonly explanation: string;
}

const COLUMNS: Column<Explanation>[] = [
  ["Time", ({ time }) => <Time of={time} />],
  ["User", ({ user }) => user && <Address of={user} />, "wide"],
  ["Action", ({ actionType }) => actionType, "wide"],
  [
    "Cause, and what the client was told",
    ({ answer, explanation }) => (
      <>
        <bdi>{explanation}</bdi>
        <bdi class="cause">{answer}</bdi>
      </>
    ),
    "text",
  ],
];

export function Explanations(): VNode {
  const latest = useAnswer(
    { type: "explanations" },
    (body) => post<{ explanations: Explanation[] }>("dev", body),
    () => REFRESH_MS,
  );
  const empty =
    "Nothing yet. When a signature, price or size is refused in mainnet's few words, the cause appears here.";
  return (
    <Panel title="Refusals explained">
      <Await the={latest}>
        {({ explanations }) => <Table rows={explanations} columns={COLUMNS} empty={empty} />}
      </Await>
    </Panel>
  );
}
