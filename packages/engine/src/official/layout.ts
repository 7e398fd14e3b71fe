// The upper levels of an official snapshot, and the report on every key that has been met.
import type { Address, PackedCursor } from "@hl-replica/protocol";
import type { ExchangeState } from "../state.ts";
import type { Ledger } from "./ledger.ts";
import { type Fields, Part, Shape } from "./part.ts";

export interface Layout {
  readonly root: Shape;
  readonly exchange: Fields;
  readonly locus: Fields;
  readonly ctx: Fields;
  readonly spot: Fields;
  /** By index. */
  readonly dexes: readonly DexLayout[];
}

export interface DexLayout {
  readonly clearinghouse: Fields;
  readonly meta: Fields;
  readonly oracle: Fields;
  readonly users: Fields;
  /** Its entry in `perp_dexs`, with the books and TWAPs. */
  readonly trading: Fields | null;
}

/** What every step of an import works with. */
export interface Job {
  readonly file: Layout;
  readonly state: ExchangeState;
  readonly ledger: Ledger;
}

export function readLayout(cursor: PackedCursor): Layout {
  const root = new Shape();
  const exchange = required(new Part(cursor, root, 0).fields()("exchange")).fields();
  const locus = required(exchange("locus")).fields();
  const trading = exchange("perp_dexs").items();
  const dexes: DexLayout[] = [];
  for (const part of required(locus("cls")).items()) {
    const clearinghouse = part.fields();
    const meta = required(clearinghouse("meta")).fields();
    // Asset ids follow from a dex's place, so one out of place would spoil them all.
    if (meta("pdi").uint() !== dexes.length) throw meta("pdi").fault(`expected ${dexes.length}`);
    const next = trading.next();
    dexes.push({
      clearinghouse,
      meta,
      oracle: clearinghouse("oracle").fields(),
      users: clearinghouse("user_states").fields(),
      trading: next.done ? null : next.value.fields(),
    });
  }
  if (dexes.length === 0) throw locus("cls").fault("expected the main dex");
  for (const extra of trading) throw extra.fault("it belongs to no dex in `cls`");
  const [ctx, spot] = [required(locus("ctx")).fields(), required(locus("scl")).fields()];
  return { root, exchange, locus, ctx, spot, dexes };
}

export function required(part: Part): Part {
  if (part.isAbsent) throw part.fault("it is missing. Is this a snapshot of the official node?");
  return part;
}

/** Visits a list of `[address, record]`. An entry that cannot be read is left out under `kind`. */
export function eachUser(
  ledger: Ledger,
  kind: string,
  list: Part,
  visit: (user: Address, record: Fields) => void,
): void {
  ledger.attempt(kind, () => {
    for (const [user, record] of list.entries()) {
      ledger.attempt(kind, () => visit(user.address(), record.fields()));
    }
  });
}

export interface SectionReport {
  readonly path: string;
  readonly status: "imported" | "skipped" | "unknown";
  /** How often the key occurs, and the size of its values. */
  readonly count: number;
  readonly bytes: number;
  readonly reason?: string;
}

/** Their keys are the sections. Below those, only a key that is not imported is reported. */
const FOLDERS = /^(exchange(\.perp_dexs|\.locus(\.(cls|scl|ftr|blp))?)?)?(\[\])?$/;

const INDEX = "It is an index, which is rebuilt";
const DERIVED = "It follows from other records, and is checked against them";
const FIXED = "The engine's own is fixed";
const NOT_KEPT = "The engine keeps no such value";

/** By the end of the path. */
const SKIPPED: readonly (readonly [RegExp, string])[] = [
  [/\.agent_tracker$/, "The layout of agents and nonces is not known"],
  [/\.(c_staking|consensus)$/, "The layout of validators and stakes is not known"],
  [/\.(oid_to_key|cloid_tracker|running_heap)$/, INDEX],
  [/\.(open_order_tracker|users_with_positions|total_sz|maintenance_deduction)$/, DERIVED],
  [/\.scl\.user_states\[\]\.b\[\]\.h$|\.blp\.r\.t\[\]\.o$/, DERIVED],
  [/\.(decay_duration|psro|sgd|sog)$|\.ktm\[\]\.b$/, FIXED],
  [/\.ktm\[\]\.s$/, "The units of the prices that have a name are not known"],
  [/\.collateralTokenName$/, "It repeats the token's name"],
  [/\.ctx\.(initial_height|tx_index|round|next_lid|use_system_nonce|mac)$/, NOT_KEPT],
];

export function reportSections(shape: Shape): SectionReport[] {
  return [...shape.children]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([key, child]): SectionReport[] => {
      const { path, count, bytes } = child;
      if (key === "[]") return reportSections(child);
      if (count === 0) return [];
      const reason = SKIPPED.find(([pattern]) => pattern.test(path))?.[1];
      if (reason) return [{ path, status: "skipped", count, bytes, reason }];
      if (!child.isRead) return [{ path, status: "unknown", count, bytes }];
      const isSection = FOLDERS.test(shape.path) && !FOLDERS.test(path);
      const below = reportSections(child);
      return isSection ? [{ path, status: "imported", count, bytes }, ...below] : below;
    });
}
