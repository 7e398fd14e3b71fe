// Every market, under the three names that it has: its coin, its asset id, and one for people.
import { computed, signal } from "@preact/signals";
import type { Loaded } from "./hooks.ts";
import { messageOf } from "./http.ts";
import type { Socket } from "./socket.ts";

const SPOT_ASSETS = 10_000;
const HIP3_ASSETS = 100_000;
const ASSETS_OF_A_DEX = 10_000;
const OUTCOME_ASSETS = 100_000_000;

export const KINDS = { perp: "Perps", spot: "Spot", hip3: "HIP-3", outcome: "Outcomes" } as const;
export type Kind = keyof typeof KINDS;

export interface Market {
  readonly kind: Kind;
  readonly coin: string;
  readonly asset: number;
  readonly label: string;
  readonly about: string;
  /** Of a perp: its dex, and its place there. */
  readonly place?: readonly [dex: string, index: number];
  readonly isDelisted?: boolean | undefined;
}

interface PerpMeta {
  readonly universe: readonly { name: string; maxLeverage: number; isDelisted?: boolean }[];
}

interface SpotMeta {
  readonly universe: readonly { name: string; index: number; tokens: readonly number[] }[];
  readonly tokens: readonly { name: string; index: number; fullName: string | null }[];
}

interface Outcome {
  readonly outcome: number;
  readonly name: string;
  readonly description: string;
  readonly sideSpecs: readonly { name: string }[];
}

interface Question {
  readonly name: string;
  readonly fallbackOutcome: number;
  readonly namedOutcomes: readonly number[];
}

type Dex = { readonly name: string; readonly fullName: string } | null;

export const catalog = signal<Loaded<readonly Market[]>>({});
export const markets = computed(() => catalog.value.value ?? []);
export const byCoin = computed(() => new Map(markets.value.map((each) => [each.coin, each])));
export const byAsset = computed(() => new Map(markets.value.map((each) => [each.asset, each])));
/** The main dex is the empty name. */
export const dexNames = computed(() => [
  ...new Set(["", ...markets.value.flatMap(({ place }) => place?.[0] ?? [])]),
]);

export async function refreshCatalog(socket: Socket): Promise<void> {
  try {
    const [dexes, metas, spot, { outcomes, questions }] = await Promise.all([
      socket.info<Dex[]>({ type: "perpDexs" }),
      socket.info<PerpMeta[]>({ type: "allPerpMetas" }),
      socket.info<SpotMeta>({ type: "spotMeta" }),
      socket.info<{ outcomes: Outcome[]; questions: Question[] }>({ type: "outcomeMeta" }),
    ]);
    const perps = dexes.flatMap((dex, at) => perpsOf(dex, at, metas[at]));
    const sides = outcomes.flatMap((outcome) => sidesOf(outcome, questions));
    catalog.value = { value: [...perps, ...pairsOf(spot), ...sides] };
  } catch (error) {
    catalog.value = { value: catalog.peek().value, error: messageOf(error) };
  }
}

/** Those whose coin or label is the text, or else those that contain it. */
export function marketsLike(text: string): Market[] {
  const wanted = text.toLowerCase();
  const namesOf = ({ coin, label }: Market): string[] => [coin.toLowerCase(), label.toLowerCase()];
  const equal = markets.value.filter((each) => namesOf(each).includes(wanted));
  if (equal.length > 0) return equal;
  return markets.value.filter((each) => namesOf(each).some((name) => name.includes(wanted)));
}

function perpsOf(dex: Dex, dexIndex: number, meta: PerpMeta | undefined): Market[] {
  const first = dex ? HIP3_ASSETS + dexIndex * ASSETS_OF_A_DEX : 0;
  return (meta?.universe ?? []).map(({ name, maxLeverage, isDelisted }, index) => ({
    kind: dex ? "hip3" : "perp",
    coin: name,
    asset: first + index,
    label: name,
    about: dex ? `Up to ${maxLeverage}× on ${dex.fullName}` : `Up to ${maxLeverage}×`,
    place: [dex?.name ?? "", index],
    isDelisted,
  }));
}

function pairsOf({ universe, tokens }: SpotMeta): Market[] {
  const byIndex = new Map(tokens.map((token) => [token.index, token]));
  return universe.map(({ name, index, tokens: pair }) => {
    const [base, quote] = pair.map((token) => byIndex.get(token));
    const label = base && quote ? `${base.name}/${quote.name}` : name;
    return {
      kind: "spot",
      coin: name,
      asset: SPOT_ASSETS + index,
      label,
      about: base?.fullName ?? "",
    };
  });
}

function sidesOf(
  { outcome, name, description, sideSpecs }: Outcome,
  questions: Question[],
): Market[] {
  const question = questions.find(
    (each) => each.fallbackOutcome === outcome || each.namedOutcomes.includes(outcome),
  );
  const about = [question?.name, description].filter(Boolean).join(": ");
  return sideSpecs.map((side, index) => {
    const id = 10 * outcome + index;
    const label = `${name}: ${side.name}`;
    return {
      kind: "outcome",
      coin: `#${id}`,
      asset: OUTCOME_ASSETS + id,
      label,
      about,
    };
  });
}
