import type { ActionResponse, Address, VariantOf } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { MAX_SPOT_PAIRS } from "../markets.ts";
import { reject } from "../wording.ts";

/**
 * A new token's pair with USDC comes with the token, and opens with the Hyperliquidity step. Any
 * other pair is open to anyone, through its own auction.
 */
export function registerPair(
  ctx: BlockContext,
  user: Address,
  { tokens }: VariantOf<"spotDeploy", "registerSpot">,
): ActionResponse {
  const { spot } = ctx.state;
  const [base, quote] = tokens.map((index) => spot.tokens.get(index));
  if (!base?.hasGenesis || !quote?.isQuote || base === quote || base === spot.usdc) {
    return reject("spotDeploy", "a pair needs a token with a genesis, and another that is a quote");
  }
  if (spot.pairOf(base, quote) ?? spot.pairOf(quote, base)) {
    return reject("spotDeploy", "the pair exists");
  }
  if (spot.nextPairIndex >= MAX_SPOT_PAIRS) return reject("spotDeploy", "there are too many pairs");
  const isFirst = base.launch?.isComplete === false;
  if (isFirst && (base.deployer !== user || quote !== spot.usdc)) {
    return reject("spotDeploy", "a token's first pair is its deployer's, with USDC");
  }
  const refusal = isFirst ? null : spot.pairAuction.check(ctx, user, null);
  if (refusal) return refusal;

  if (!isFirst) spot.pairAuction.sell(ctx, user);
  const index = spot.nextPairIndex;
  const px = base.usdcPair?.markPx ?? 0;
  const pair = spot.addPair({ index, name: `@${index}`, base, quote, px, isCanonical: false });
  pair.isHalted ||= isFirst;
  return { status: "ok", response: { type: "spotDeploy", data: index } };
}
