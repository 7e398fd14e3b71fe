// What a validator does unasked. No other chain stands behind the bridge, so it takes every
// withdrawal and validator set as delivered the moment that it has signed it.
import type { Key } from "@hl-replica/consensus";
import type { ExchangeState } from "@hl-replica/engine";
import {
  type Action,
  type BlockResult,
  derivedId,
  formatExact,
  fromHex,
  type Hex,
  type Millis,
  SECOND,
  type Signature,
  stringifyJson,
} from "@hl-replica/protocol";
import { signatureOf } from "../signers/key.ts";

const PRICE_VOTE_PERIOD: Millis = 3 * SECOND;
export const APP_HASH_INTERVAL = 2000;
const MAX_WITHDRAWALS_AT_ONCE = 200;

export class Duties {
  readonly #state: ExchangeState;
  readonly #key: Key;
  readonly #appHashInterval: number;
  #lastPriceVote: Millis = 0;
  #checkpoint: { height: number; appHash: Hex } | null = null;
  /** What was due last time. Where this validator is no quorum, it stays due but is not sent again. */
  #sent = new Set<string>();

  constructor(state: ExchangeState, key: Key, appHashInterval = APP_HASH_INTERVAL) {
    this.#state = state;
    this.#key = key;
    this.#appHashInterval = appHashInterval;
  }

  /** A reader of the pipeline. */
  watch({ block: { height }, appHash }: BlockResult): void {
    if (height % this.#appHashInterval === 0) this.#checkpoint = { height, appHash };
  }

  due(now: Millis): Action[] {
    if (!this.#state.staking.votingWith(this.#key.address)) return [];
    const votes = [
      ...this.#withdrawalVotes(),
      ...this.#validatorSetVotes(),
      ...this.#appHashVotes(),
    ];
    const fresh = votes.filter((vote) => !this.#sent.has(stringifyJson(vote)));
    this.#sent = new Set(votes.map(stringifyJson));
    return [...this.#priceVotes(now), ...fresh];
  }

  /** Whether it is for a validator set that no longer waits, as when `advanceTime` passes epochs. */
  isOvertaken(duty: Action): boolean {
    return "epoch" in duty && duty.epoch !== this.#state.bridge.update?.epoch;
  }

  /** What is still due is then given again. */
  forgetSent(): void {
    this.#sent.clear();
  }

  /** Keeps the votes fresh in markets that are priced by them. */
  #priceVotes(now: Millis): Action[] {
    const voted = this.#state.perps.activeMarkets.filter(
      ({ feed }) => feed.pricing !== "submitted",
    );
    if (voted.length === 0 || now - this.#lastPriceVote < PRICE_VOTE_PERIOD) return [];
    this.#lastPriceVote = now;
    const held = voted.map(({ coin, feed, pxDecimals }): [string, string] => {
      return [coin, formatExact(feed.submitted.oraclePx, pxDecimals)];
    });
    return [priceVote(held), priceAction([])];
  }

  #withdrawalVotes(): Action[] {
    const pending = [...this.#state.bridge.withdrawals.values()].slice(0, MAX_WITHDRAWALS_AT_ONCE);
    return pending.map(({ user, destination, usd, nonce, isSigned }): Action => {
      const name = `withdrawal ${user} ${destination} ${usd} ${nonce}`;
      if (isSigned) {
        const ethTxHash = derivedId(name, 32);
        return {
          type: "VoteEthFinalizedWithdrawalAction",
          user,
          destination,
          nonce,
          usd,
          ethTxHash,
        };
      }
      const signature = this.#attest(name);
      return { type: "ValidatorSignWithdrawalAction", user, destination, usd, nonce, signature };
    });
  }

  #validatorSetVotes(): Action[] {
    const { update } = this.#state.bridge;
    if (!update) return [];
    const type = update.isSigned ? "VoteEthFinalizedValidatorSetUpdate" : "signValidatorSetUpdate";
    return [{ type, epoch: update.epoch }];
  }

  #appHashVotes(): Action[] {
    if (!this.#checkpoint) return [];
    const { height, appHash } = this.#checkpoint;
    if (height <= (this.#state.governance.checkpoint?.height ?? 0)) return [];
    const signature = this.#attest(`app hash ${height} ${appHash}`);
    return [{ type: "voteAppHash", height, appHash, signature }];
  }

  /** Stands where mainnet has a signature for a contract or for peers, whose form is not public. */
  #attest(statement: string): Signature {
    return signatureOf(this.#key, fromHex(derivedId(statement, 32)));
  }
}

export function priceVote(prices: [string, string][]): Action {
  return { type: "validatorL1UpdateReferenceOracle", oraclePxs: prices, externalPerpPxs: prices };
}

export function priceAction(
  pxs: [string | null, string | null][],
  nativePx: string | null = null,
): Action {
  return { type: "SetGlobalAction", pxs, externalPerpPxs: [], usdtUsdcPx: null, nativePx };
}
