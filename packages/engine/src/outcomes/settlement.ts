import {
  type ActionResponse,
  type Address,
  formatUnits,
  type Px,
  parseUnits,
  type Wei,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { takeOid } from "../block/ids.ts";
import { quoteFee, shareFee } from "../fees/charge.ts";
import { countVolume } from "../fees/volume.ts";
import { invariant } from "../invariant.ts";
import { clearMarket } from "../orders/close-out.ts";
import { MAX_SPOT_NTL } from "../spot/clearing.ts";
import type { SpotMarket } from "../spot/market.ts";
import { collectSpotFee } from "../spot/settlement.ts";
import { balancesOf } from "../spot/stored-balances.ts";
import { type Balance, QUOTE_DECIMALS } from "../spot/token.ts";
import { spotPocket } from "../transfers/pockets.ts";
import { OK, type Refusal, reject } from "../wording.ts";
import { ONE, type Outcome, openOutcomes, type Pot, type Words } from "./outcomes.ts";

/** A deployer's also repeats the outcome's words. */
export interface SettlementRequest {
  readonly outcome: number;
  readonly settleFraction: string;
  readonly details: string;
  readonly nameAndDescription?: readonly [string, string];
  readonly sideNames?: readonly [string, string];
}

interface Verdict {
  readonly outcome: Outcome;
  readonly px: Px;
  readonly details: string;
}

/** `deployer` is null for the validators. A named outcome that settles to Yes ends its question. */
export function settleOutcome(
  ctx: BlockContext,
  deployer: Address | null,
  request: SettlementRequest,
): ActionResponse {
  const verdict = readVerdict(ctx, deployer, request);
  if ("status" in verdict) return verdict;
  conclude(ctx, verdict);
  return OK;
}

/** Every named outcome that is still open must be listed, and at most one settles to Yes. */
export function settleQuestion(
  ctx: BlockContext,
  deployer: Address | null,
  id: number,
  requests: readonly SettlementRequest[],
  words?: readonly [string, string],
): ActionResponse {
  const question = ctx.state.outcomes.questions.get(id);
  if (!question) return reject("unknownQuestion", id);
  if (!areWordsOf(question, words)) return reject("outcomeWords");
  const verdicts: Verdict[] = [];
  for (const request of requests) {
    const verdict = readVerdict(ctx, deployer, request);
    if ("status" in verdict) return verdict;
    verdicts.push(verdict);
  }
  const open = question.named.filter(({ settlement }) => settlement === null);
  const isComplete =
    verdicts.length === open.length && open.every((o) => verdicts.some((v) => v.outcome === o));
  if (open.length === 0) return reject("outcomeSettled");
  if (!isComplete || verdicts.filter(({ px }) => px === ONE).length > 1) {
    return reject("questionVerdicts");
  }
  for (const verdict of verdicts.sort((a, b) => a.px - b.px)) conclude(ctx, verdict);
  return OK;
}

/** Settles the outcome, and those of its question that this decides. */
export function conclude(ctx: BlockContext, { outcome, px, details }: Verdict): void {
  const { question, pot } = outcome;
  payOut(ctx, { outcome, px, details });
  const rest = question ? openOutcomes(question) : [];
  const isDecided = px === ONE || rest.length <= 1;
  if (!isDecided) return;
  for (const other of rest) payOut(ctx, { outcome: other, px: px === ONE ? 0 : ONE, details });

  invariant(pot.wei >= 0n, "an outcome is fully collateralized");
  collectSpotFee(ctx.state, pot.quote, pot.wei);
  pot.wei = 0n;
}

function readVerdict(
  { state }: BlockContext,
  deployer: Address | null,
  request: SettlementRequest,
): Verdict | Refusal {
  const outcome = state.outcomes.byId.get(request.outcome);
  if (!outcome) return reject("unknownOutcome", request.outcome);
  if (deployer !== null && outcome.deployer !== deployer) return reject("notOutcomeDeployer");
  if (outcome.settlement) return reject("outcomeSettled");
  const areSides = request.sideNames?.every((name, at) => name === outcome.sideNames[at]) ?? true;
  if (!areSides || !areWordsOf(outcome, request.nameAndDescription)) return reject("outcomeWords");
  const px = parseUnits(request.settleFraction, QUOTE_DECIMALS);
  if (typeof px !== "number" || px > ONE) return reject("outOfRange", "settleFraction", 0, 1);
  const { question } = outcome;
  if (question && (outcome === question.fallback || px % ONE !== 0)) {
    return reject("questionVerdicts");
  }
  return { outcome, px, details: request.details };
}

function areWordsOf({ name, description }: Words, words?: readonly [string, string]): boolean {
  return !words || (words[0] === name && words[1] === description);
}

function payOut(ctx: BlockContext, { outcome, px, details }: Verdict): void {
  const { sides, pot } = outcome;
  for (const side of sides) clearMarket(ctx, side, "outcomeSettledCanceled");
  outcome.settlement = { px, details };
  ctx.state.outcomes.live.delete(outcome);
  for (const [at, side] of sides.entries()) {
    const oid = takeOid(ctx);
    side.markPx = at === 0 ? px : ONE - px;
    const holders = balancesOf(ctx.state.accounts, side.base, side.base.holders);
    for (const balance of holders) payHolder(ctx, side, pot, balance, oid);
  }
}

function payHolder(
  ctx: BlockContext,
  side: SpotMarket,
  pot: Pot,
  shares: Balance,
  oid: number,
): void {
  const { base, quote, markPx: px } = side;
  const { profile, total: wei } = shares;
  const payout: Wei = (wei * BigInt(px)) / base.lotWei;
  const payer = { user: profile.user, isTaker: true, builder: null };
  const notional = Math.min(Number(payout), MAX_SPOT_NTL);
  const fee = quoteFee(ctx, payer, notional, side.tariff);

  const cost = shares.debit(wei);
  profile.forgetBalance(base);
  base.supply -= wei;
  pot.wei -= payout;
  spotPocket(ctx.state, profile.user, quote).give(payout - BigInt(fee.total));
  collectSpotFee(ctx.state, quote, BigInt(shareFee(ctx, payer, fee, quote, 1n)));
  if (fee.total > 0) countVolume(ctx, payer, notional, side);

  const sz = base.format(wei);
  const fill = {
    coin: side.coin,
    px: formatUnits(px, side.pxDecimals),
    sz,
    side: "A",
    time: ctx.now,
    startPosition: sz,
    dir: "Settlement",
    closedPnl: quote.format(payout - cost),
    hash: ctx.events.txHash,
    oid,
    crossed: true,
    fee: formatUnits(fee.total, side.ntlDecimals),
    tid: 0,
    feeToken: quote.name,
    twapId: null,
  } as const;
  ctx.events.fill(profile.user, fill, "Settlement");
}
