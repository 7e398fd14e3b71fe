// An aligned quote token owes the protocol a share of the yield on its supply.
import {
  type ActionOf,
  type ActionResponse,
  type Address,
  DAY,
  floorDiv,
  HOUR,
  least,
  MAX_WEI,
  type Millis,
  parseUnits,
  sumWei,
  systemAddress,
  type VariantOf,
  type Wei,
} from "@hl-replica/protocol";
import { type BlockContext, periodsBegun } from "../block/context.ts";
import { evmAddressOf } from "../evm-link/outbox.ts";
import { ASSISTANCE_FUND } from "../fees/collect.ts";
import { FACTOR_DECIMALS, WHOLE } from "../fees/tariff.ts";
import { commitStake, hasCommitted, releaseStake } from "../staking/commitments.ts";
import type { ExchangeState } from "../state.ts";
import { burn, mint, spotPocket } from "../transfers/pockets.ts";
import { OK, reject } from "../wording.ts";
import type { Token } from "./token.ts";

const ROLE_STAKE_HYPE = 500_000;
const RATE_SAMPLED_AT: Millis = 22 * HOUR;
const INTERVAL_DAYS = 30;
/** Counted from an interval's first day: eight days after its last. */
const PAID_ON_DAY = 37;

export interface Alignment {
  /** The first pays half of the rate and has lower trading fees. The second pays all of it. */
  readonly version: 1 | 2;
  readonly since: Millis;
  /** What each day that is not yet due has added, by day since the Unix epoch. */
  readonly accrued: Map<number, Wei>;
  /** Due, but more than the interest address had. */
  overdue: Wei;
}

export function align({ state, now }: BlockContext, token: Token, version: 1 | 2): void {
  const { accrued = new Map(), overdue = 0n } = token.alignment ?? {};
  token.alignment = { version, since: now, accrued, overdue };
  accrue(state, token, token.alignment, floorDiv(now, DAY));
}

/** All that has accrued falls due, since nothing could collect it later. A shortfall is lost. */
export function endAlignment({ state, rules }: BlockContext, token: Token): void {
  const { alignment } = token;
  if (alignment && rules.settlesEndedAlignment) {
    alignment.overdue += sumWei(alignment.accrued.values(), (wei) => wei);
    payOverdue(state, token, alignment);
  }
  token.alignment = null;
}

export function authorizeRole(
  ctx: BlockContext,
  user: Address,
  { token, role }: ActionOf<"authorizeAqav2Role">,
): ActionResponse {
  if (!ctx.state.spot.tokens.get(token)?.isQuote) return reject("notQuote");
  if (hasCommitted(ctx.state, user, `${role} ${token}`)) return reject("roleHeld");
  return commitStake(ctx, user, `${role} ${token}`, ROLE_STAKE_HYPE, 0) ?? OK;
}

/** What a quorum of validators can do once both deployers have staked. */
export function activateAqav2(
  ctx: BlockContext,
  vote: VariantOf<"validatorL1Vote", "E">,
): Token | ActionResponse {
  const token = ctx.state.spot.tokens.get(vote.token);
  if (!token?.isQuote || token.alignment?.version === 2) return reject("notQuote");
  const areStaked =
    hasCommitted(ctx.state, vote.technicalStaker, `technical ${token.index}`) &&
    hasCommitted(ctx.state, vote.treasuryStaker, `treasury ${token.index}`);
  if (!areStaked) return reject("roleMissing");
  if (token.deployer) releaseStake(ctx, token.deployer, `aligned ${token.index}`);
  align(ctx, token, 2);
  return token;
}

export function voteOnRate(
  { state: { staking } }: BlockContext,
  signer: Address,
  { riskFreeRate }: ActionOf<"validatorL1Stream">,
): ActionResponse {
  const validator = staking.votingWith(signer);
  const rate = parseUnits(riskFreeRate, FACTOR_DECIMALS);
  if (!validator) return reject("unknownValidator");
  if (typeof rate !== "number" || rate > WHOLE) return reject("outOfRange", "The rate", 0, 1);
  validator.riskFreeRate = rate;
  return OK;
}

/** What is minted or burned on the EVM is added to, or taken from, the system address. */
export function reflectEvmSupply(
  { state }: BlockContext,
  user: Address,
  { token: index, wei, isMint }: { token: number; wei: Wei; isMint: boolean },
): ActionResponse {
  const token = state.spot.tokens.get(index);
  if (!token?.alignment || token.evmContract?.address !== user) return reject("notAlignedContract");
  const pocket = spotPocket(state, evmAddressOf(state, token), token);
  if (isMint && token.supply + wei > MAX_WEI) return reject("supplyTooLarge", token.name);
  if (!isMint && wei > pocket.available) return reject("insufficientTokens");

  if (isMint) mint(state, pocket, wei);
  else burn(pocket, wei);
  return OK;
}

/** The stake-weighted median of the voters' rates, as a factor. */
export function votedRate({ staking }: ExchangeState): number | null {
  const votes = staking.voters
    .flatMap(([{ riskFreeRate: rate }, power]) => (rate === null ? [] : [{ rate, power }]))
    .sort((a, b) => a.rate - b.rate);
  let rest = votes.reduce((sum, { power }) => sum + power, 0n);
  for (const { rate, power } of votes) {
    rest -= 2n * power;
    if (rest <= 0n) return rate;
  }
  return null;
}

/** The rate is sampled at 22:00 UTC. At midnight each token accrues a day, and pays what is due. */
export function updateAlignedTokens(ctx: BlockContext): void {
  const { state, now, previous } = ctx;
  if (floorDiv(now - RATE_SAMPLED_AT, DAY) > floorDiv(previous - RATE_SAMPLED_AT, DAY)) {
    state.governance.riskFreeRate = votedRate(state) ?? state.governance.riskFreeRate;
  }
  if (periodsBegun(ctx, DAY) === 0) return;
  for (const token of state.spot.listTokens()) {
    if (!token.alignment) continue;
    accrue(state, token, token.alignment, floorDiv(now, DAY));
    collect(state, token, token.alignment, floorDiv(now, DAY));
  }
}

/** What the system address holds stands for tokens that are not in use here. */
function accrue(state: ExchangeState, token: Token, alignment: Alignment, day: number): void {
  const idle = state.accounts.peek(evmAddressOf(state, token)).peekBalance(token).total;
  const yearly = ((token.supply - idle) * BigInt(state.governance.riskFreeRate)) / BigInt(WHOLE);
  alignment.accrued.set(day, yearly / 365n / (alignment.version === 1 ? 2n : 1n));
}

function collect(state: ExchangeState, token: Token, alignment: Alignment, today: number): void {
  const firstDay = floorDiv(alignment.since, DAY);
  for (const [day, wei] of alignment.accrued) {
    const intervalStart = firstDay + floorDiv(day - firstDay, INTERVAL_DAYS) * INTERVAL_DAYS;
    if (today < intervalStart + PAID_ON_DAY) continue;
    alignment.overdue += wei;
    alignment.accrued.delete(day);
  }
  payOverdue(state, token, alignment);
}

function payOverdue(state: ExchangeState, token: Token, alignment: Alignment): void {
  const source = spotPocket(state, systemAddress("50", token.index), token);
  const paid = least(alignment.overdue, source.available);
  if (paid === 0n) return;
  source.take(paid);
  spotPocket(state, ASSISTANCE_FUND, token).give(paid);
  alignment.overdue -= paid;
}
