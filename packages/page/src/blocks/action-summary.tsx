// One line for an action. Its own view has the whole of it.
import type { VNode } from "preact";
import { counted, decimal, shortHex } from "../format.ts";
import type { Action } from "../node/answers.ts";
import { byAsset } from "../node/catalog.ts";
import { Sided } from "../parts/values.tsx";

const MAX_FIELDS = 3;
const MAX_FIELD_CHARS = 48;
/** What every signed action of its scheme has. */
const PLAIN_FIELDS = new Set(["type", "signatureChainId", "hyperliquidChain", "time", "nonce"]);

const BATCHES = ["orders", "modifies", "cancels"];

const isRecord = (value: unknown): value is Action => typeof value === "object" && value !== null;

export const typeOf = (action: Action): string => String(action.type ?? Object.keys(action)[0]);

/** What follows an action's type in a table. */
export function ActionDetail({ of, error }: { of: Action; error?: string | null }): VNode {
  return (
    <>
      {" "}
      <span class="muted">
        <ActionSummary of={of} />
      </span>
      {error && <bdi class="cause">{error}</bdi>}
    </>
  );
}

export function ActionSummary({ of: action }: { of: Action }): VNode {
  for (const field of BATCHES) {
    const batch = action[field];
    if (Array.isArray(batch) && batch.every(isRecord)) return <Batch entries={batch} />;
  }
  if (isRecord(action.order)) return <Batch entries={[action]} />;
  return <bdi>{fieldsOf(action).slice(0, MAX_FIELDS).join(", ")}</bdi>;
}

function Batch({ entries }: { entries: Action[] }): VNode {
  const items = entries.map((entry) => (isRecord(entry.order) ? entry.order : entry));
  const names = [...new Set(items.map(({ a, asset }) => marketName(a ?? asset)))];
  const [only] = items;
  if (items.length === 1 && typeof only?.s === "string" && typeof only.p === "string") {
    return (
      <>
        <Sided side={only.b ? "B" : "A"} /> {decimal(only.s)} <bdi>{names[0]}</bdi> at{" "}
        {decimal(only.p)}
      </>
    );
  }
  return (
    <>
      {counted(items.length, "order")} in{" "}
      <bdi>{names.length > 2 ? counted(names.length, "market") : names.join(" and ")}</bdi>
    </>
  );
}

function marketName(asset: unknown): string {
  return byAsset.value.get(Number(asset))?.label ?? `asset ${asset}`;
}

/** The short values, with those of nested records. */
function fieldsOf(record: Action): string[] {
  return Object.entries(record).flatMap(([name, value]) => {
    if (PLAIN_FIELDS.has(name) || value === null || Array.isArray(value)) return [];
    if (isRecord(value)) return `${name} ${fieldsOf(value).slice(0, MAX_FIELDS).join(", ")}`.trim();
    if (name === "asset") return marketName(value);
    const text = String(value);
    if (/^0x[\da-f]{16,}$/i.test(text)) return `${name} ${shortHex(text)}`;
    return text.length > MAX_FIELD_CHARS
      ? `${name} ${text.slice(0, MAX_FIELD_CHARS)}…`
      : `${name} ${text}`;
  });
}
