import { views } from "@hl-replica/engine";
import { type Address, DAY, formatDouble, type Millis } from "@hl-replica/protocol";
import type { Sample } from "@hl-replica/storage";
import type { Readers } from "../backend.ts";

const MAX_POINTS = 200;
const MONTH: Millis = 30 * DAY;
const YEAR: Millis = 365 * DAY;

const PERIODS = [
  ["day", "perpDay", DAY],
  ["week", "perpWeek", 7 * DAY],
  ["month", "perpMonth", MONTH],
  ["allTime", "perpAllTime", Infinity],
] as const;

/** One of the two ways to look at an account. */
interface Measure {
  value(sample: Sample): number;
  pnl(sample: Sample): number;
  volume(sample: Sample): number;
}

const WHOLE: Measure = {
  value: ({ total }) => total,
  pnl: ({ total, netDeposits }) => total - netDeposits,
  volume: ({ volume }) => volume,
};

const PERPS: Measure = {
  value: ({ perp }) => perp,
  pnl: ({ realizedPnl, unrealizedPnl }) => realizedPnl + unrealizedPnl,
  volume: ({ perpVolume }) => perpVolume,
};

/** The user's totals at the present marks. */
function presentSample({ state, history }: Readers, user: Address): Sample {
  const worth = views.accountValue(state, user);
  const untouched = { netDeposits: worth.total, realizedPnl: 0, volume: 0, perpVolume: 0 };
  return { ...(history.totals(user) ?? untouched), ...worth, time: state.time };
}

export function netDeposits(readers: Readers, user: Address): string {
  return usd(presentSample(readers, user).netDeposits);
}

/** The charts, and the last 30 days' profit as a yearly fraction of the mean value. */
export async function pastOf(
  readers: Readers,
  user: Address,
): Promise<{ portfolio: [string, object][]; apr: number }> {
  const present = presentSample(readers, user);
  const stored = await readers.history.samples(user);
  const samples = [...stored.filter(({ time }) => time < present.time), present];
  const within = (length: Millis): Sample[] => since(samples, present.time - length);
  const portfolio = [
    ...PERIODS.map(([name, , length]): [string, object] => [name, chart(within(length), WHOLE)]),
    ...PERIODS.map(([, name, length]): [string, object] => [name, chart(within(length), PERPS)]),
  ];
  return { portfolio, apr: yearlyReturn(within(MONTH)) };
}

/** The first is where the account stood at `start`, or just before its first sample. */
function since(samples: readonly Sample[], start: Millis): Sample[] {
  const later = samples.filter(({ time }) => time > start);
  const before = samples.findLast(({ time }) => time <= start);
  if (before) return [{ ...before, time: start }, ...later];
  const time = Math.max(0, (later[0]?.time ?? 0) - 1);
  const amounts = { netDeposits: 0, realizedPnl: 0, unrealizedPnl: 0, volume: 0, perpVolume: 0 };
  return [{ time, total: 0, perp: 0, ...amounts }, ...later];
}

function chart(samples: readonly Sample[], { value, pnl, volume }: Measure): object {
  const step = Math.ceil(samples.length / MAX_POINTS);
  const points = samples.filter((_, at) => at % step === 0 || at === samples.length - 1);
  return {
    accountValueHistory: points.map((sample) => [sample.time, usd(value(sample))]),
    pnlHistory: points.map((sample) => [
      sample.time,
      usd(gain([...samples.slice(0, 1), sample], pnl)),
    ]),
    vlm: usd(gain(samples, volume)),
  };
}

/** Each value counts for as long as it lasted, so a burst of activity does not skew the mean. */
function yearlyReturn(samples: readonly Sample[]): number {
  let [valueTimesTime, fundedTime] = [0, 0];
  for (const [at, { total, time }] of samples.entries()) {
    const lasted = total > 0 ? (samples[at + 1]?.time ?? time) - time : 0;
    valueTimesTime += total * lasted;
    fundedTime += lasted;
  }
  if (fundedTime === 0) return 0;
  const mean = valueTimesTime / fundedTime;
  return (Number(usd(gain(samples, WHOLE.pnl))) / mean) * (YEAR / MONTH);
}

/** From the first sample to the last. */
function gain(samples: readonly Sample[], amountOf: (sample: Sample) => number): number {
  const [first, last] = [samples[0], samples.at(-1)];
  return first && last ? amountOf(last) - amountOf(first) : 0;
}

/** Adding zero turns a rounded -0 into 0. */
function usd(amount: number): string {
  return formatDouble(Number(amount.toFixed(6)) + 0);
}
