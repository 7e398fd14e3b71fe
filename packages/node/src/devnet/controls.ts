import type { ExchangeState, Market } from "@hl-replica/engine";
import {
  type Action,
  formatExact,
  InputError,
  type Millis,
  parseUnits,
  SECOND,
} from "@hl-replica/protocol";
import type { DevRequest } from "@hl-replica/rpc";
import type { Producer } from "./producer.ts";
import { signAsValidator, VALIDATOR } from "./validator.ts";

type RequestOf<Type> = Extract<DevRequest, { type: Type }>;

const VOTE_PERIOD: Millis = 3 * SECOND;

/** The devnet's validator. It carries out `/dev` requests as actions, so that they replay like any other. */
export class Controls {
  readonly #state: ExchangeState;
  readonly #producer: Producer;
  #lastNonce: number;
  #lastVote: Millis = 0;

  constructor(state: ExchangeState, producer: Producer) {
    this.#state = state;
    this.#producer = producer;
    this.#lastNonce = state.accounts.validatorNonces.highest(VALIDATOR);
  }

  /** Resolves with the height of the block that carried it out. */
  async run(request: DevRequest): Promise<number> {
    switch (request.type) {
      case "fund":
        return this.#send([fundAction(request)]);
      case "setOracle":
        return this.#send(this.#oracleActions(request));
      case "delist":
        return this.#send([
          { type: "DevnetDelistAction", asset: this.#market(request.coin).asset },
        ]);
      case "advanceTime":
        await this.#send([{ type: "DevnetAdvanceTimeAction", ms: request.ms }]);
        return this.#producer.mine();
      case "mine":
        if (request.big) throw new InputError("unsupported", "EVM blocks are not supported");
        return this.#producer.mine();
    }
  }

  /** Lets time pass on an idle chain, and keeps the votes fresh in markets that are priced by them. */
  async tick(): Promise<void> {
    const { perps, accounts } = this.#state;
    const { now } = this.#producer;
    const voted = perps.activeMarkets.filter(({ feed }) => feed.pricing !== "submitted");
    const isVoter = voted.length > 0 && accounts.validators.has(VALIDATOR);
    if (isVoter && now - this.#lastVote >= VOTE_PERIOD) {
      this.#lastVote = now;
      const held = voted.map(({ coin, feed, pxDecimals }): [string, string] => {
        return [coin, formatExact(feed.submitted.oraclePx, pxDecimals)];
      });
      await this.#send([voteAction(held), priceAction([])]);
    } else if (Math.floor(now / SECOND) > Math.floor(this.#state.time / SECOND)) {
      await this.#producer.mine();
    }
  }

  #oracleActions({ coin, px }: RequestOf<"setOracle">): Action[] {
    const market = this.#market(coin);
    if (parseUnits(px, market.pxDecimals) === "tooPrecise") {
      throw new InputError("badShape", `px: ${coin} has at most ${market.pxDecimals} decimals`);
    }
    const before = Array.from({ length: market.asset }, (): [null, null] => [null, null]);
    return [voteAction([[coin, px]]), priceAction([...before, [px, px]])];
  }

  #market(coin: string): Market {
    const market = this.#state.perps.marketOf(coin);
    if (!market) throw new InputError("badShape", `coin: no perp is named ${coin}`);
    if (market.isDelisted) throw new InputError("badShape", `coin: ${coin} is delisted`);
    return market;
  }

  async #send(actions: readonly Action[]): Promise<number> {
    const { accounts, chain } = this.#state;
    if (!accounts.validators.has(VALIDATOR)) {
      throw new InputError("badShape", `/dev needs ${VALIDATOR} among the genesis validators`);
    }
    const receipts = await Promise.all(
      actions.map((action) => {
        this.#lastNonce = Math.max(this.#lastNonce + 1, this.#producer.now);
        return this.#producer.submit(signAsValidator(action, this.#lastNonce, chain));
      }),
    );
    for (const { res } of receipts) {
      if (res.status === "err") throw new InputError("badShape", res.response);
    }
    return Math.max(...receipts.map(({ height }) => height));
  }
}

function fundAction({ user, usd, tokens = {}, evm }: RequestOf<"fund">): Action {
  if (Object.keys(tokens).length > 0 || evm !== undefined) {
    throw new InputError("unsupported", "spot and EVM balances are not supported; give only usd");
  }
  if (usd === undefined) throw new InputError("badShape", "fund needs an amount in usd");
  return { type: "DevnetFundAction", user, usd };
}

function voteAction(prices: [string, string][]): Action {
  return { type: "validatorL1UpdateReferenceOracle", oraclePxs: prices, externalPerpPxs: prices };
}

function priceAction(pxs: [string | null, string | null][]): Action {
  return { type: "SetGlobalAction", pxs, externalPerpPxs: [], usdtUsdcPx: null, nativePx: null };
}
