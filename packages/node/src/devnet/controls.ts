import type { ExchangeState } from "@hl-replica/engine";
import { type Action, InputError, type Millis, parseUnits } from "@hl-replica/protocol";
import type { DevRequest } from "@hl-replica/rpc";
import type { Producer } from "./producer.ts";
import { signAsValidator, VALIDATOR } from "./validator.ts";

type RequestOf<Type> = Extract<DevRequest, { type: Type }>;

/** Carries out `/dev` requests as validator actions in blocks, so that they replay like any other. */
export class Controls {
  readonly #state: ExchangeState;
  readonly #producer: Producer;
  readonly #clock: () => Millis;
  #lastNonce: number;

  constructor(state: ExchangeState, producer: Producer, clock: () => Millis) {
    this.#state = state;
    this.#producer = producer;
    this.#clock = clock;
    this.#lastNonce = state.accounts.validatorNonces.highest(VALIDATOR);
  }

  /** Resolves with the height of the block that carried it out. */
  async run(request: DevRequest): Promise<number> {
    const state = this.#state;
    if (!state.accounts.validators.has(VALIDATOR)) {
      throw new InputError("badShape", `/dev needs ${VALIDATOR} among the genesis validators`);
    }
    const action = request.type === "fund" ? fundAction(request) : priceAction(state, request);
    this.#lastNonce = Math.max(this.#lastNonce + 1, this.#clock(), state.time);
    const signed = signAsValidator(action, this.#lastNonce, state.chain);
    const { res, height } = await this.#producer.submit(signed);
    if (res.status === "err") throw new InputError("badShape", res.response);
    return height;
  }
}

function fundAction({ user, usd, tokens = {}, evm }: RequestOf<"fund">): Action {
  if (Object.keys(tokens).length > 0 || evm !== undefined) {
    throw new InputError("unsupported", "spot and EVM balances are not supported; give only usd");
  }
  if (usd === undefined) throw new InputError("badShape", "fund needs an amount in usd");
  return { type: "DevnetFundAction", user, usd };
}

function priceAction({ perps }: ExchangeState, { coin, px }: RequestOf<"setOracle">): Action {
  const market = perps.marketOf(coin);
  if (!market) throw new InputError("badShape", `coin: no perp is named ${coin}`);
  if (parseUnits(px, market.pxDecimals) === "tooPrecise") {
    throw new InputError("badShape", `px: ${coin} has at most ${market.pxDecimals} decimals`);
  }
  return {
    type: "SetGlobalAction",
    pxs: perps.markets.map((other) => (other === market ? [px, px] : [null, null])),
    externalPerpPxs: [],
    usdtUsdcPx: null,
    nativePx: null,
  };
}
