import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";

const PREFIX = "hl_";
/** From a cached answer to the hourly funding at mainnet's size. */
const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];
/** Gauges that the library names as counters. Each has a twin by type. */
const MISNAMED = ["handles", "requests", "resources"].map((of) => `nodejs_active_${of}_total`);

type Reading = number | boolean | null;

let ofProcess: Registry | undefined;

/**
 * One node's metrics. Whatever can be is read when Prometheus asks, so that it costs a block nothing.
 * A label's values must come from the code, never from a request or a file.
 */
export class Meter {
  readonly contentType = Registry.PROMETHEUS_CONTENT_TYPE;
  readonly #registry = new Registry();

  /** It has no sample while `read` gives null. */
  gauge(name: string, help: string, read: () => Reading | Promise<Reading>): void {
    const gauge: Gauge = new Gauge({
      ...this.#terms(name, help),
      async collect() {
        const value = await read();
        if (value === null) gauge.remove();
        else gauge.set(Number(value));
      },
    });
  }

  /** `read` gives a sample for each value of the label. */
  gauges(name: string, help: string, label: string, read: () => Record<string, Reading>): void {
    const gauge: Gauge = new Gauge({
      ...this.#terms(name, help, [label]),
      collect() {
        gauge.reset();
        for (const [of, value] of Object.entries(read()))
          if (value !== null) gauge.labels(of).set(Number(value));
      },
    });
  }

  counter(name: string, help: string, ...labels: string[]): Counter {
    return new Counter(this.#terms(name, help, labels));
  }

  seconds(name: string, help: string, ...labels: string[]): Histogram {
    return new Histogram({ ...this.#terms(name, help, labels), buckets: SECONDS });
  }

  async text(): Promise<string> {
    return `${await this.#registry.metrics()}\n${await processMetrics().metrics()}`;
  }

  #terms(name: string, help: string, labelNames: string[] = []) {
    return { name: PREFIX + name, help, labelNames, registers: [this.#registry] };
  }
}

/** Its probes cannot be stopped, so a process has one set, from the first time that it is asked. */
function processMetrics(): Registry {
  if (ofProcess) return ofProcess;
  ofProcess = new Registry();
  collectDefaultMetrics({ register: ofProcess });
  for (const name of MISNAMED) ofProcess.removeSingleMetric(name);
  return ofProcess;
}
