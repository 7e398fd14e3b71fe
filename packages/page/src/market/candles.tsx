import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { decimal } from "../format.ts";
import type { Candle } from "../node/answers.ts";
import { type Sink, useSource } from "../node/hooks.ts";
import { messageOf } from "../node/http.ts";
import type { Socket } from "../node/socket.ts";
import { Await, Choices, Note, Panel } from "../parts/layout.tsx";
import { optionOf } from "../route.ts";
import { CandleChart } from "./chart.ts";

const INTERVALS = ["1m", "5m", "15m", "1h", "4h", "1d"] as const;
const MAX_CANDLES = 1000;

interface Series {
  readonly coin: string;
  readonly interval: string;
}

export function Candles({ coin }: { coin: string | null }): VNode {
  const interval = optionOf("interval", INTERVALS);
  const candles = useSource(coin === null ? null : { coin, interval }, followCandles);
  const choices = INTERVALS.map((each) => [each, each] as const);
  return (
    <Panel
      title="Candles"
      tools={<Choices label="Interval" option="interval" chosen={interval} choices={choices} />}
    >
      <div class="chart">
        <Await the={candles}>
          {(all) =>
            all.length > 0 ? (
              <Chart key={interval} candles={all} />
            ) : (
              <Note>Candles begin with the first trade.</Note>
            )
          }
        </Await>
      </div>
    </Panel>
  );
}

/** History is counted back from the last candle, because chain time need not be the wall clock's. */
function followCandles(socket: Socket, sink: Sink<Candle[]>, series: Series): () => void {
  let hasAsked = false;
  const onData = (candle: Candle): void => {
    sink.change((before = []) =>
      [...before.filter(({ t }) => t < candle.t), candle].slice(-MAX_CANDLES),
    );
    if (hasAsked) return;
    hasAsked = true;
    const startTime = Math.max(0, candle.t - MAX_CANDLES * (candle.T + 1 - candle.t));
    socket.info<Candle[]>({ type: "candleSnapshot", req: { ...series, startTime } }).then(
      (history) =>
        sink.change((live = []) => [...history.filter(({ t }) => t < candle.t), ...live]),
      (error: unknown) => sink.fail(messageOf(error)),
    );
  };
  sink.change(() => []);
  return socket.subscribe({ type: "candle", ...series }, { onData, onError: sink.fail });
}

function Chart({ candles }: { candles: readonly Candle[] }): VNode {
  const frame = useRef<HTMLDivElement>(null);
  const [pointed, setPointed] = useState<number | null>(null);
  const chart = useRef<CandleChart | null>(null);
  useEffect(() => {
    const made = frame.current && new CandleChart(frame.current, setPointed);
    chart.current = made;
    return () => made?.remove();
  }, []);
  useEffect(() => chart.current?.show(candles), [candles]);

  const { o, h, l, c, v } = candles.find(({ t }) => t === pointed) ?? candles.at(-1) ?? {};
  const figures = { Open: o, High: h, Low: l, Close: c, Volume: v };
  return (
    <>
      <p class="legend">
        {Object.entries(figures).map(([name, amount]) => (
          <span key={name}>
            {name} <b>{decimal(amount)}</b>{" "}
          </span>
        ))}
      </p>
      <div ref={frame} class="canvas" role="img" aria-label="Candles and their volume" />
    </>
  );
}
