import {
  CandlestickSeries,
  createChart,
  HistogramSeries,
  type IChartApi,
  type ISeriesApi,
  type UTCTimestamp,
} from "lightweight-charts";
import { padded, placesOf } from "../format.ts";
import type { Candle } from "../node/answers.ts";

const DARK = matchMedia("(prefers-color-scheme: dark)");

/** Candles over their volume, in the style sheet's colours. */
export class CandleChart {
  readonly #chart: IChartApi;
  readonly #prices: ISeriesApi<"Candlestick">;
  readonly #volumes: ISeriesApi<"Histogram">;

  #isSpaced = false;

  /** `onPoint` is told when the candle under the pointer began, or null if there is none. */
  constructor(frame: HTMLElement, onPoint: (t: number | null) => void) {
    this.#chart = createChart(frame, {
      autoSize: true,
      // The logo needs an inline style sheet, which the page's policy forbids. The footer has the credit.
      layout: { attributionLogo: false },
      // By default it is the browser's, which need not be a valid one.
      localization: { locale: "en-US" },
      timeScale: { timeVisible: true, secondsVisible: false, rightOffset: 1, borderVisible: false },
      rightPriceScale: { borderVisible: false, scaleMargins: { top: 0.06, bottom: 0.22 } },
      handleScroll: { vertTouchDrag: false },
    });
    this.#prices = this.#chart.addSeries(CandlestickSeries, { borderVisible: false });
    this.#volumes = this.#chart.addSeries(HistogramSeries, {
      priceScaleId: "",
      lastValueVisible: false,
      priceLineVisible: false,
    });
    this.#volumes.priceScale().applyOptions({ scaleMargins: { top: 0.85, bottom: 0 } });
    this.#chart.subscribeCrosshairMove(({ time }) => onPoint(time ? 1000 * Number(time) : null));
    this.#paint();
    DARK.addEventListener("change", this.#paint);
  }

  show(candles: readonly Candle[]): void {
    // Only once, so that the user's own zoom lasts.
    if (!this.#isSpaced)
      this.#chart.timeScale().applyOptions({ barSpacing: spacingFor(candles.length) });
    this.#isSpaced ||= candles.length > 1;
    const places = placesOf(candles.flatMap(({ h, l }) => [h, l]));
    const formatter = (px: number): string => padded(px.toFixed(places), places);
    this.#prices.applyOptions({
      priceFormat: { type: "custom", formatter, minMove: 1 / 10 ** places },
    });
    this.#prices.setData(
      candles.map(({ t, o, h, l, c }) => ({
        time: seconds(t),
        open: +o,
        high: +h,
        low: +l,
        close: +c,
      })),
    );
    this.#volumes.setData(candles.map(({ t, v }) => ({ time: seconds(t), value: +v })));
  }

  remove(): void {
    DARK.removeEventListener("change", this.#paint);
    this.#chart.remove();
  }

  readonly #paint = (): void => {
    const style = getComputedStyle(document.body);
    const colour = (name: string): string => style.getPropertyValue(`--${name}`);
    const [upColor, downColor, lines] = [colour("good"), colour("bad"), { color: colour("faint") }];
    this.#chart.applyOptions({
      layout: {
        background: { color: colour("surface") },
        textColor: colour("muted"),
        fontFamily: style.fontFamily,
      },
      grid: { vertLines: lines, horzLines: lines },
    });
    this.#prices.applyOptions({
      upColor,
      downColor,
      wickUpColor: upColor,
      wickDownColor: downColor,
    });
    this.#volumes.applyOptions({ color: colour("line") });
  };
}

/** In pixels. The few candles of a young chain are drawn wide. */
function spacingFor(count: number): number {
  return Math.max(8, Math.min(24, 600 / count));
}

function seconds(ms: number): UTCTimestamp {
  return (ms / 1000) as UTCTimestamp;
}
