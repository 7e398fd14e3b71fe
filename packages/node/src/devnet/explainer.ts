import { type ExchangeState, reject, rulesAt, signerNamedIn } from "@hl-replica/engine";
import {
  type Action,
  type ActionResponse,
  type OrderWire,
  type SignedAction,
  unwrapped,
  type WrittenAction,
} from "@hl-replica/protocol";
import { Explanations } from "@hl-replica/rpc";
import type { Logger } from "pino";
import type { Tip } from "../pipeline.ts";
import type { Receipt } from "../sequencer.ts";
import { explainOrder, hasOrderHint, type Terms } from "./order-hints.ts";
import { explainUnknownSigner } from "./signing-hints.ts";
import { chainRemedy } from "./signing-slips.ts";

/** One batch must not push all others out of the list. */
const MAX_PER_ACTION = 10;
/** Anyone can send a network's node bad signatures, so it spends little on each. */
const SLIPS_OFF_DEVNET = 3;

export interface Answered {
  readonly signed: SignedAction<Action>;
  readonly written: WrittenAction;
  readonly receipt: Receipt;
}

/** Says what mainnet's refusals leave open, in the log and in a list. It changes no answer. */
export class Explainer {
  readonly explanations = new Explanations();
  readonly #log: Logger;

  constructor(log: Logger) {
    this.#log = log;
  }

  /** It never throws. Off a devnet it only logs the commonest slips in signing. */
  consider(tip: Tip, answered: Answered, isDevnet: boolean): void {
    try {
      const { res } = answered.receipt;
      if (res.status === "err" && signerNamedIn(res.response)) {
        this.#unknownSigner(tip.state, answered, res.response, isDevnet);
      } else if (isDevnet) {
        this.#refusals(tip, answered);
      }
    } catch (error) {
      this.#log.error({ err: error }, "explaining failed");
    }
  }

  #unknownSigner(
    state: ExchangeState,
    { signed, written, receipt: { signer } }: Answered,
    answer: string,
    isDevnet: boolean,
  ): void {
    const maxSlips = isDevnet ? Number.POSITIVE_INFINITY : SLIPS_OFF_DEVNET;
    const hint = explainUnknownSigner(state, { signed, written, signer }, maxSlips);
    this.#log.warn({ signer, hint: hint.explanation }, "unknown signer");
    this.explanations.add({ ...hint, actionType: written.type, answer });
  }

  #refusals({ state, head }: Tip, { signed, receipt: { res, user } }: Answered): void {
    const action = unwrapped(signed.action);
    const note = (answer: string, explanation: string): void => {
      const entry = { user: user ?? undefined, actionType: action.type, answer, explanation };
      this.#log.warn(entry, "refusal explained");
      this.explanations.add(entry);
    };
    const errors = errorsIn(res);
    if (errors[0] === reject("wrongChain").response && "hyperliquidChain" in action) {
      const cause = `hyperliquidChain is ${action.hyperliquidChain}, but this chain is ${state.chain}.`;
      note(errors[0], `${cause} ${chainRemedy(state.chain)}`);
    }

    const hinted = [...errors.entries()].filter(([, error]) => error && hasOrderHint(error));
    if (hinted.length === 0) return;
    const orders = [...termsIn(action).entries()];
    const rules = rulesAt(head.hardfork);
    for (const [at, error] of hinted.slice(0, MAX_PER_ACTION)) {
      // A lone error can stand for a whole batch, and is then about the first order that it fits.
      for (const [index, terms] of errors.length === 1 ? orders : orders.slice(at, at + 1)) {
        const hint = explainOrder(state, rules, terms, error);
        if (hint === null) continue;
        note(error, orders.length > 1 ? `Order ${index + 1} of ${orders.length}: ${hint}` : hint);
        break;
      }
    }
  }
}

/** One for each status, and empty for those that are not errors. */
function errorsIn(res: ActionResponse): string[] {
  if (res.status === "err") return [res.response];
  const { response } = res;
  if (response.type !== "order" && response.type !== "twapOrder") return [];
  const statuses = response.type === "order" ? response.data.statuses : [response.data.status];
  return statuses.map((status) =>
    typeof status === "object" && "error" in status ? status.error : "",
  );
}

function termsIn(action: Action): Terms[] {
  switch (action.type) {
    case "order":
      return action.orders.map(termsOf);
    case "modify":
      return [termsOf(action.order)];
    case "batchModify":
      return action.modifies.map(({ order }) => termsOf(order));
    case "twapOrder":
      return [{ asset: action.twap.a, isBuy: action.twap.b, sz: action.twap.s }];
    default:
      return [];
  }
}

function termsOf({ a, b, p, s, t }: OrderWire): Terms {
  return { asset: a, isBuy: b, px: p, sz: s, trigger: "trigger" in t ? t.trigger : undefined };
}
