import type { ExchangeState } from "@hl-replica/engine";
import {
  type BlockResult,
  InputError,
  type Millis,
  messageOf,
  parseUnits,
  SECOND,
} from "@hl-replica/protocol";
import type { Control, ControlResult } from "@hl-replica/rpc";
import type { Logger } from "pino";
import { repeat } from "../repeat.ts";
import type { BotsFile } from "./bots-file.ts";
import { Dice } from "./dice.ts";
import { fundingJobs } from "./funds.ts";
import { Hands, type Host, type Job } from "./hands.ts";
import { DEFAULT_SEED } from "./invitation.ts";
import { type Listing, listingOf } from "./listing.ts";
import { makerJobs } from "./maker.ts";
import { oracleJobs, pricesSetIn } from "./oracles.ts";
import { launchJobs } from "./products.ts";
import { takerJobs } from "./taker.ts";
import { type Venue, venuesOf } from "./venues.ts";
import { Walk } from "./walk.ts";

const TURN: Millis = SECOND;
/** Mainnet's prices come every three seconds. */
const TURNS_PER_MOVE = 3;
/** For which a job is left out once the chain has refused it. */
const REST_TURNS = 30;
const MAX_LAUNCH_ROUNDS = 10;
/** A node whose last block is older is catching up. */
const MAX_STATE_AGE: Millis = 10 * SECOND;

/** What the chain does not hold. */
interface Memory {
  turn: number;
  readonly walk: Walk;
}

/** The devnet's market: moving prices, makers and takers. All that they do enters through blocks. */
export class Bots {
  readonly #host: Host;
  readonly #hands: Hands;
  readonly #file: BotsFile;
  readonly #seed: number;
  readonly #log: Logger;
  #memory: Memory;
  readonly #snapshots = new Map<number, Memory>();
  /** By job, from its refusal until it succeeds. */
  readonly #refusals = new Map<string, { readonly restsUntil: number }>();
  #last: Promise<unknown> = Promise.resolve();

  constructor(host: Host, file: BotsFile, log: Logger) {
    const { seed, held } = file.read() ?? { seed: DEFAULT_SEED, held: [] };
    this.#host = host;
    this.#hands = new Hands(host);
    this.#file = file;
    this.#seed = seed;
    this.#log = log;
    this.#memory = { turn: 0, walk: new Walk(held) };
    host.pipeline.addReader((result) => this.#watch(result));
  }

  /** Resolves once each market has its quotes and a trade. */
  open(): Promise<Listing> {
    return this.#alone(async () => {
      await this.#prepare();
      await this.#run((state) => this.#quotes(venuesOf(state)));
      await this.#run((state) => this.#trades(venuesOf(state), true));
      const listing = await this.#host.pipeline.gate.read(() => listingOf(this.#state));
      return [...listing, ["Seed", `${this.#seed}`]];
    });
  }

  /** Returns the function that stops them. */
  keepPlaying(): () => Promise<void> {
    return repeat(TURN, async () => {
      if (this.#host.sequencer.now - this.#state.time > MAX_STATE_AGE) return;
      await this.playTurn().catch((error: unknown) => {
        if (!isUnavailable(error))
          this.#log.warn({ cause: messageOf(error) }, "bots skipped a turn");
      });
    });
  }

  playTurn(): Promise<void> {
    return this.#alone(async () => {
      const turn = ++this.#memory.turn;
      await this.#prepare();
      await this.#run((state) => {
        const { walk } = this.#memory;
        const venues = venuesOf(state);
        const moves = turn % TURNS_PER_MOVE === 0;
        if (moves) walk.move(venues, this.#seed, turn);
        const prices = moves ? oracleJobs(state, venues, walk, this.#host.sequencer.now) : [];
        return [...prices, ...this.#quotes(venues), ...this.#trades(venues, false)];
      });
    });
  }

  /** Has `run` carry out a `/dev` request. Those that concern the bots come between two turns. */
  control(request: Control, run: () => Promise<ControlResult>): Promise<ControlResult> {
    switch (request.type) {
      case "setOracle":
        return this.#alone(() => this.#setOracle(request.coin, request.px, run));
      case "releaseOracle":
        return this.#alone(async () => this.#release(request.coin));
      case "snapshot":
        return this.#alone(async () => {
          const result = await run();
          this.#snapshots.set(result.id ?? 0, copyOf(this.#memory));
          return result;
        });
      case "revert":
        return this.#alone(async () => {
          const result = await run();
          this.#recall(request.id);
          return result;
        });
      default:
        return run();
    }
  }

  /** Quotes move first. Left where they were, they would buy a crashed position at the old price. */
  async #setOracle(
    coin: string,
    px: string,
    run: () => Promise<ControlResult>,
  ): Promise<ControlResult> {
    const named = (state: ExchangeState): Venue[] =>
      venuesOf(state).filter(({ name }) => name === coin);
    this.#refusals.clear();
    await this.#run((state) =>
      named(state)
        .filter((venue) => takesPrice(venue, px))
        .flatMap((venue) => makerJobs(venue, Number(px))),
    );
    try {
      return await run();
    } finally {
      this.#refusals.clear();
      await this.#prepare();
      await this.#run((state) => this.#quotes(named(state)));
    }
  }

  #release(coin: string): ControlResult {
    const { held } = this.#memory.walk;
    if (!held.delete(coin)) {
      const others = `Held: ${[...held].join(", ") || "none"}`;
      throw new InputError("badShape", `coin: setOracle does not hold ${coin}. ${others}`);
    }
    this.#save();
    return { height: this.#host.pipeline.head.height };
  }

  #recall(id: number): void {
    this.#memory = copyOf(this.#snapshots.get(id) ?? this.#memory);
    for (const later of this.#snapshots.keys()) if (later > id) this.#snapshots.delete(later);
    this.#refusals.clear();
    this.#save();
  }

  #watch(result: BlockResult): void {
    const { walk } = this.#memory;
    const count = walk.held.size;
    for (const [name, price] of pricesSetIn(this.#state, result)) walk.hold(name, price);
    if (walk.held.size > count) this.#save();
  }

  #save(): void {
    this.#file.write({ seed: this.#seed, held: [...this.#memory.walk.held] });
  }

  async #prepare(): Promise<void> {
    for (let round = 0; round < MAX_LAUNCH_ROUNDS; round++) {
      if (!(await this.#run((state) => launchJobs(state, this.#host.sequencer.now)))) break;
    }
    await this.#run((state) => fundingJobs(state, venuesOf(state), this.#memory.walk));
  }

  #quotes(venues: readonly Venue[]): Job[] {
    return venues.flatMap((venue) => makerJobs(venue, this.#memory.walk.priceOf(venue)));
  }

  #trades(venues: readonly Venue[], isEverywhere: boolean): Job[] {
    const { turn, walk } = this.#memory;
    return venues.flatMap((venue) => {
      const dice = new Dice(this.#seed, `trade ${venue.market.coin} ${turn}`);
      const trades = isEverywhere || dice.uniform() < venue.temper.pace;
      return trades ? takerJobs(venue, walk.priceOf(venue), dice) : [];
    });
  }

  /** Plans between two blocks, and runs the jobs side by side. False if there were none. */
  async #run(plan: (state: ExchangeState) => Job[]): Promise<boolean> {
    const planned = await this.#host.pipeline.gate.read(() => plan(this.#state));
    const { turn } = this.#memory;
    const jobs = planned.filter(({ name }) => turn >= (this.#refusals.get(name)?.restsUntil ?? 0));
    const ends = await Promise.allSettled(jobs.map((job) => this.#runJob(job)));
    for (const end of ends) if (end.status === "rejected") throw end.reason;
    return jobs.length > 0;
  }

  async #runJob({ name, steps }: Job): Promise<void> {
    try {
      for (const step of steps) await this.#hands.take(step);
      this.#refusals.delete(name);
    } catch (error) {
      if (!(error instanceof InputError) || isUnavailable(error)) throw error;
      if (!this.#refusals.has(name))
        this.#log.info({ job: name, cause: error.message }, "the chain refused a bot");
      this.#refusals.set(name, { restsUntil: this.#memory.turn + REST_TURNS });
    }
  }

  #alone<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.#last.then(task);
    this.#last = result.catch(() => {});
    return result;
  }

  get #state(): ExchangeState {
    return this.#host.pipeline.state;
  }
}

function copyOf({ turn, walk }: Memory): Memory {
  return { turn, walk: walk.copy() };
}

/** Whether `setOracle` sets this market's price, and can read this one. */
function takesPrice({ market, name }: Venue, px: string): boolean {
  const units = parseUnits(px, market.pxDecimals);
  return (market.kind === "perp" || name === "HYPE") && typeof units === "number" && units > 0;
}

/** The node is stopping or overloaded, and says so itself. */
function isUnavailable(error: unknown): boolean {
  return error instanceof InputError && error.code === "unavailable";
}
