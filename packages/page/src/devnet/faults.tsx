import type { VNode } from "preact";
import { Control, Field, type Fields, Select } from "./control.tsx";

const KINDS = [
  ["latency", "Latency"],
  ["loseReply", "Lost reply"],
  ["rateLimit", "HTTP 429"],
  ["dropSockets", "Drop sockets"],
] as const;

const ROUTES = ["", "/exchange", "/info", "/explorer", "/evm", "/ws"].map(
  (route) => [route, route || "All"] as const,
);

export function Faults(): VNode {
  return (
    <Control
      title="Faults"
      help="Lets your programs meet a bad network. This page is spared."
      buttons={["Set fault", "Clear all"]}
      request={fault}
    >
      <Select label="Kind" name="kind" choices={KINDS} />
      <Select label="Route" name="route" choices={ROUTES} />
      <Field label="Wait in ms" name="ms" takes="count" first="500" isOptional />
      <Field label="Times, if not always" name="count" takes="count" isOptional />
    </Control>
  );
}

function fault(field: Fields): object {
  if (field("button") === "Clear all") return { type: "clearFaults" };
  const [kind, route, ms, count] = ["kind", "route", "ms", "count"].map(field);
  const waits = kind === "latency" || kind === "loseReply";
  return {
    type: "fault",
    kind,
    route,
    ms: waits && ms ? Number(ms) : undefined,
    count: count && Number(count),
  };
}
