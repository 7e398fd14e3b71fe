import { type ActionResponse, type Address, DAY } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { Handler } from "../block/variants.ts";
import { retariffDex } from "../hip3/dexes.ts";
import { commitStake, releaseStake } from "../staking/commitments.ts";
import type { ExchangeState } from "../state.ts";
import { OK, reject } from "../wording.ts";
import { align, endAlignment } from "./aligned-quote.ts";
import { retariffPair } from "./spot.ts";
import { QUOTE_DECIMALS, type Token } from "./token.ts";

const QUOTE_STAKE_HYPE = 200_000;
const ALIGNED_STAKE_HYPE = 800_000;
const COMMITTED_FOR = 3 * 365 * DAY;

function forDeployer(
  change: (ctx: BlockContext, user: Address, token: Token) => ActionResponse,
): Handler<{ token: number }> {
  return (ctx, user, request) => {
    const token = ctx.state.spot.tokens.get(request.token);
    if (token?.deployer !== user) return reject("spotDeploy", "not the token's deployer");
    const response = change(ctx, user, token);
    if (response.status === "ok") retariffFor(ctx.state, token);
    return response;
  };
}

export const enableQuoteToken = forDeployer((ctx, user, token) => {
  if (token.isQuote) return reject("spotDeploy", "it is a quote token already");
  if (!token.launch?.isComplete) return reject("spotDeploy", "the token is not deployed yet");
  if (token.weiDecimals !== QUOTE_DECIMALS || token.terms.szDecimals !== 2 || token.feeShare > 0) {
    return reject("spotDeploy", "a quote token has weiDecimals 8, szDecimals 2 and no fee share");
  }
  const refusal = commitStake(ctx, user, `quote ${token.index}`, QUOTE_STAKE_HYPE, COMMITTED_FOR);
  if (refusal) return refusal;
  token.isQuote = true;
  return OK;
});

/** The pairs and dexes that use it go on. No new one can be made. */
export const disableQuoteToken = forDeployer((ctx, user, token) => {
  if (!token.isQuote) return reject("spotDeploy", "it is not a quote token");
  token.isQuote = false;
  releaseStake(ctx, user, `quote ${token.index}`);
  return OK;
});

export const enableAlignedQuoteToken = forDeployer((ctx, user, token) => {
  if (!token.isQuote) return reject("spotDeploy", "it is not a quote token");
  if (token.alignment) return reject("spotDeploy", "it is aligned already");
  const refusal = commitStake(ctx, user, `aligned ${token.index}`, ALIGNED_STAKE_HYPE, 0);
  if (refusal) return refusal;
  align(ctx, token, 1);
  return OK;
});

export const disableAlignedQuoteToken = forDeployer((ctx, user, token) => {
  if (token.isQuote) return reject("spotDeploy", "disableQuoteToken must come first");
  if (token.alignment?.version !== 1) return reject("spotDeploy", "it is not aligned");
  endAlignment(ctx, token);
  releaseStake(ctx, user, `aligned ${token.index}`);
  return OK;
});

/** Must follow a change of whether a token is a quote, or aligned. */
export function retariffFor({ spot, dexes }: ExchangeState, token: Token): void {
  for (const pair of spot.pairs.values()) {
    if (pair.base === token || pair.quote === token) retariffPair(pair);
  }
  for (const dex of dexes.all) if (dex.collateral === token) retariffDex(dex);
}
