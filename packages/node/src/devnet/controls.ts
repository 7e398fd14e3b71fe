import { type ExchangeState, hasStandInBook, type Market, perpNamed } from "@hl-replica/engine";
import {
  type Action,
  derivedId,
  InputError,
  parseUnits,
  SECOND,
  USD_DECIMALS,
} from "@hl-replica/protocol";
import type { Control, ControlResult, DevRequest } from "@hl-replica/rpc";
import type { Sequencer } from "../sequencer.ts";
import { type Duties, priceAction, priceVote } from "./duties.ts";
import { VALIDATOR } from "./validator.ts";
import type { Voice } from "./voice.ts";

const WHERE_BOTS_RUN = "Start the devnet with them; of several validators, the first has them.";

type RequestOf<Type> = Extract<DevRequest, { type: Type }>;
/** Those that are actions in a block. */
export type RunControl = Exclude<Control, { type: "snapshot" | "revert" }>;

/** Has the devnet's validators carry out `/dev` requests as actions, so that they replay like any other. */
export class Controls {
  readonly #state: ExchangeState;
  readonly #producer: Sequencer;
  readonly #voices: readonly [Voice, ...Voice[]];

  constructor(state: ExchangeState, producer: Sequencer, voices: readonly [Voice, ...Voice[]]) {
    this.#state = state;
    this.#producer = producer;
    this.#voices = voices;
  }

  /** Resolves once its block is committed. */
  async run(request: RunControl): Promise<ControlResult> {
    switch (request.type) {
      case "fund":
        return this.#send([fundAction(request)]);
      case "setOracle":
        return this.#setOracle(request);
      case "releaseOracle":
        // Where bots run, they answer it.
        throw new InputError("badShape", `releaseOracle needs the bots. ${WHERE_BOTS_RUN}`);
      case "delist":
        return this.#send([
          { type: "DevnetDelistAction", asset: this.#market(request.coin).asset },
        ]);
      case "deposit":
        return this.#vote(this.#depositAction(request));
      case "vote":
        return this.#vote(request.action);
      case "advanceTime":
        await this.#send([{ type: "DevnetAdvanceTimeAction", ms: request.ms }]);
        return { height: await this.#producer.mine() };
      case "mine":
        return this.#mine(request.big ?? false);
      case "evm":
        return this.#send([{ ...request.action, type: "DevnetEvmAction" }]);
    }
  }

  /** Sends a price action in the name of a validator that has a vote. */
  async submitPrices(action: Action): Promise<void> {
    await this.#send([action], this.#voting[0]);
  }

  /** Sends the validator's duties, or else lets time pass on an idle chain. */
  async tick(duties: Duties): Promise<void> {
    const { now } = this.#producer;
    const due = duties.due(now);
    const send = (duty: Action): Promise<unknown> =>
      this.#send([duty]).catch((error: unknown) => {
        if (!(error instanceof InputError && duties.isOvertaken(duty))) throw error;
      });
    if (due.length > 0) await Promise.all(due.map(send));
    else if (Math.floor(now / SECOND) > Math.floor(this.#state.time / SECOND))
      await this.#producer.mine();
  }

  /** Where no EVM block can be asked for, a plain one is still made. */
  async #mine(big: boolean): Promise<ControlResult> {
    const { staking, governance } = this.#state;
    const canAsk = staking.founders.has(VALIDATOR) && governance.settings.isEvmEnabled;
    if (big || canAsk) return this.#send([{ type: "DevnetEvmAction", mine: { big } }]);
    return { height: await this.#producer.mine() };
  }

  #oracleActions({ coin, px }: RequestOf<"setOracle">): Action[] {
    const nativePx = coin === "HYPE" ? px : null;
    if (nativePx && !perpNamed(this.#state, coin)) return [priceAction([], nativePx)];
    const market = this.#market(coin);
    if (parseUnits(px, market.pxDecimals) === "tooPrecise") {
      throw new InputError("badShape", `px: ${coin} has at most ${market.pxDecimals} decimals`);
    }
    if (market.dex.deployment) return [{ type: "DevnetSetPriceAction", asset: market.asset, px }];
    const before = Array.from({ length: market.asset }, (): [null, null] => [null, null]);
    return [priceVote([[coin, px]]), priceAction([...before, [px, px]], nativePx)];
  }

  #depositAction({ user, usd: text }: RequestOf<"deposit">): Action {
    const usd = parseUnits(text, USD_DECIMALS);
    if (typeof usd !== "number") {
      throw new InputError("badShape", "usd: expected at most 6 decimals and at most 9000000000");
    }
    const h = derivedId(`deposit ${this.#voices[0].nextNonce()}`, 32);
    const ethId = { b: this.#state.height, e: "Deposit", h, i: 0, t: 0 };
    return { type: "VoteEthDepositAction", user, usd, ethId };
  }

  #market(coin: string): Market {
    const market = perpNamed(this.#state, coin);
    if (!market) throw new InputError("badShape", `coin: no perp is named ${coin}`);
    if (market.isDelisted) throw new InputError("badShape", `coin: ${coin} is delisted`);
    return market;
  }

  /** One validator after another, until the vote has passed. */
  async #vote(action: Action): Promise<ControlResult> {
    const [first, ...others] = this.#voting;
    let result = await this.#send([action], first);
    for (const voice of others)
      if (result.passed === false) result = await this.#send([action], voice);
    return result;
  }

  async #setOracle(request: RequestOf<"setOracle">): Promise<ControlResult> {
    const actions = this.#oracleActions(request);
    const [first, ...others] = this.#voting;
    const market = perpNamed(this.#state, request.coin);
    if (market && hasStandInBook(market)) {
      const { asset } = market;
      await this.#send([{ type: "DevnetMoveBookAction", asset, px: request.px }], first);
    }
    const votes = actions.filter(({ type }) => type === "validatorL1UpdateReferenceOracle");
    if (votes.length > 0) await Promise.all(others.map((voice) => this.#send(votes, voice)));
    return this.#send(actions, first);
  }

  get #voting(): Voice[] {
    return this.#voices.filter(({ key }) => this.#state.staking.votingWith(key.address));
  }

  async #send(actions: readonly Action[], voice = this.#voices[0]): Promise<ControlResult> {
    if (!this.#state.staking.founders.has(VALIDATOR)) {
      throw new InputError("badShape", `/dev needs ${VALIDATOR} among the genesis validators`);
    }
    const receipts = await Promise.all(actions.map((action) => voice.send(action)));
    let passed: boolean | undefined;
    for (const { res } of receipts) {
      if (res.status === "err") throw new InputError("badShape", res.response);
      if (res.response.type === "validatorVote") passed = res.response.data;
    }
    return { height: Math.max(...receipts.map(({ height }) => height)), passed };
  }
}

function fundAction({ user, usd, volume, evm, ...request }: RequestOf<"fund">): Action {
  const entries = Object.entries(request.tokens ?? {});
  const tokens = entries.length > 0 ? entries : undefined;
  if (usd === undefined && volume === undefined && evm === undefined && !tokens) {
    throw new InputError("badShape", "fund needs an amount in usd, tokens, evm or volume");
  }
  return { type: "DevnetFundAction", user, usd, tokens, volume, evm };
}
