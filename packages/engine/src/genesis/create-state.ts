import { Accumulators } from "@hl-replica/lthash";
import {
  type Address,
  DAY,
  floorDiv,
  HOUR,
  MICROS_PER_USD,
  MINUTE,
  SECOND,
  type Wei,
  ZERO_ADDRESS,
} from "@hl-replica/protocol";
import { Accounts } from "../accounts/accounts.ts";
import { Bridge } from "../bridge/bridge.ts";
import { EvmLink } from "../evm-link/link.ts";
import { backOnCore } from "../evm-link/outbox.ts";
import { CENTS_PER_USD, Fees } from "../fees/fees.ts";
import { Governance } from "../governance/governance.ts";
import { Dexes } from "../hip3/dexes.ts";
import { invariant } from "../invariant.ts";
import { Lending } from "../lending/lending.ts";
import { Reserve } from "../lending/reserve.ts";
import { ScheduledCancels } from "../orders/schedule-cancel.ts";
import { Twaps } from "../orders/twaps.ts";
import { Outcomes } from "../outcomes/outcomes.ts";
import { CURRENT_HARDFORK, rulesAt } from "../rules.ts";
import type { Token } from "../spot/token.ts";
import { HYPE_DECIMALS, Staking, Validator } from "../staking/staking.ts";
import type { ExchangeState } from "../state.ts";
import { DexPocket, mint, spotPocket, WEI_PER_MICRO } from "../transfers/pockets.ts";
import { Vault, Vaults } from "../vaults/vaults.ts";
import { micros, wei } from "./amounts.ts";
import { extendMarkets } from "./create-dexes.ts";
import { createPerps, createSpot } from "./create-markets.ts";
import { addTrading } from "./create-trading.ts";
import type { Genesis } from "./schema.ts";

/** Owns what the genesis puts into validators, reserves and the protocol vault. It has no key. */
const NOBODY = ZERO_ADDRESS;

/** From version 4 it throws an input error if positions, orders and books do not fit together. */
export function createState(genesis: Genesis): ExchangeState {
  const accounts: Accounts = new Accounts(genesis.addressRateLimits, () => state);
  const spot = createSpot(genesis, accounts);
  const staking = createStaking(genesis);
  const state: ExchangeState = {
    chain: genesis.chain,
    height: 0,
    time: 0,
    hardfork: CURRENT_HARDFORK,
    rules: rulesAt({ version: CURRENT_HARDFORK }),
    clockLead: 0,
    nextOid: 1,
    nativePx: micros(genesis.hypePx),
    accounts,
    fees: new Fees(accounts),
    twaps: new Twaps(),
    scheduledCancels: new ScheduledCancels(),
    perps: createPerps(genesis, accounts, spot.usdc),
    dexes: new Dexes(),
    spot,
    outcomes: new Outcomes(spot),
    vaults: new Vaults(),
    lending: new Lending(),
    staking,
    bridge: new Bridge(staking.epoch),
    governance: new Governance(genesis.validators),
    evmOutbox: new Map(),
    evmLink: new EvmLink(),
    accumulators: new Accumulators(),
  };
  state.dexes.add(state.perps);
  spot.hype.supply += staking.reserve + staking.totalDelegated;
  for (const { undelegated } of staking.stakes.values()) spot.hype.supply += undelegated;
  fundAccounts(state, genesis);
  for (const [, amount] of evmBalances(genesis)) backOnCore(state, amount);
  openReserves(state, genesis);
  openProtocolVault(state, genesis);
  listOutcomes(state, genesis);
  if (genesis.version >= 4) {
    extendMarkets(state, genesis);
    addTrading(state, genesis);
  }
  return state;
}

/** In Core's wei. */
export function evmBalances({ accounts }: Genesis): [Address, Wei][] {
  const funded = accounts.filter(({ evm }) => evm !== "0");
  return funded.map(({ user, evm }) => [user, wei(evm, HYPE_DECIMALS)]);
}

/** Accounts delegate to the first validator. */
function createStaking({ staking: terms, validators, accounts }: Genesis): Staking {
  const founders = [...new Set(validators)];
  const staking = new Staking(
    {
      epochRounds: terms.epochRounds,
      epochDuration: terms.epochSeconds * SECOND,
      maxActive: Math.max(terms.maxActive, founders.length),
    },
    founders,
  );
  staking.reserve = wei(terms.rewardReserve, HYPE_DECIMALS);
  const delegate = (user: Address, validator: Validator, amount: Wei): void => {
    if (amount === 0n) return;
    const delegation = staking.changeDelegation(staking.stake(user), validator, amount);
    delegation.earning = delegation.wei;
  };

  for (const [at, address] of founders.entries()) {
    const words = { name: `Genesis ${at}`, description: "", nodeIp: null };
    const profile = { signer: address, ...words, commissionBps: 0, takesDelegations: true };
    const validator = new Validator(address, profile, 0);
    staking.addValidator(validator);
    delegate(NOBODY, validator, wei(terms.validatorStake, HYPE_DECIMALS));
    for (const { user, delegatedHype, undelegatedHype } of at === 0 ? accounts : []) {
      delegate(user, validator, wei(delegatedHype, HYPE_DECIMALS));
      if (undelegatedHype !== "0")
        staking.stake(user).undelegated = wei(undelegatedHype, HYPE_DECIMALS);
    }
    staking.epoch.powers.set(validator, validator.stake);
  }
  return staking;
}

function fundAccounts(state: ExchangeState, { backstop, accounts }: Genesis): void {
  if (backstop) mintUsd(state, backstop.user, backstop.usd);
  for (const { user, usd, tokens, volume } of accounts) {
    mintUsd(state, user, usd);
    for (const [name, amount] of Object.entries(tokens)) {
      const token = tokenNamed(state, name);
      mint(state, spotPocket(state, user, token), wei(amount, token.weiDecimals));
    }
    const cents = floorDiv(micros(volume), MICROS_PER_USD / CENTS_PER_USD);
    if (cents > 0) state.fees.account(user).totalVolume = cents;
  }
}

function openReserves(state: ExchangeState, { reserves }: Genesis): void {
  for (const terms of reserves) {
    const token = tokenNamed(state, terms.token);
    const amount = (text: string): Wei => wei(text, token.weiDecimals);
    const reserve = new Reserve({
      token,
      ltv: Number(terms.ltv),
      supplyCap: amount(terms.supplyCap),
      userSupplyCap: amount(terms.userSupplyCap),
      borrowCap: amount(terms.borrowCap),
      userBorrowCap: amount(terms.userBorrowCap),
      perp: terms.perp,
    });
    state.lending.reserves.set(token, reserve);
    reserve.cash = amount(terms.supplied);
    token.supply += reserve.cash;
    state.lending.record(state.accounts.profile(NOBODY), reserve, "supply", reserve.cash);
  }
}

function openProtocolVault(state: ExchangeState, { protocolVault: terms }: Genesis): void {
  if (!terms) return;
  const { vaults, perps, accounts } = state;
  const open = (user: Address, name: string): Vault => {
    accounts.users.add(user);
    const words = { name, description: "A protocol vault.", created: 0, isProtocol: true };
    return vaults.add(new Vault(perps.account(user), { leader: terms.leader, ...words }));
  };
  const parent = open(terms.user, "Hyperliquidity Provider (HLP)");
  for (const [at, user] of terms.children.entries()) {
    const child = open(user, `HLP Strategy ${at + 1}`);
    child.parent = parent;
    child.account.profile.parentVault = parent.address;
    parent.children.push(child);
  }
  mintUsd(state, terms.user, terms.usd);
  if (parent.equity > 0) vaults.issue(parent, NOBODY, parent.equity, 0);
  vaults.protocol = parent;
  vaults.protocolFeePercent = terms.feePercent;
}

function listOutcomes({ outcomes, perps }: ExchangeState, genesis: Genesis): void {
  for (const template of genesis.outcomeTemplates) outcomes.templates.set(template.id, template);
  for (const series of genesis.recurringOutcomes) {
    const { class: kind, underlying, period, offsetMinutes, widthBps } = series;
    const market = perps.marketOf(underlying);
    invariant(market, "the genesis schema has checked every name");
    const unit = { m: MINUTE, h: HOUR }[period.slice(-1)] ?? DAY;
    const times = { period: Number(period.slice(0, -1)) * unit, offset: offsetMinutes * MINUTE };
    outcomes.series.push({ kind, market, ...times, periodText: period, widthBps, current: null });
  }
}

function mintUsd(state: ExchangeState, user: Address, usd: string): void {
  mint(state, new DexPocket(state.perps, user), BigInt(micros(usd)) * WEI_PER_MICRO);
}

function tokenNamed({ spot }: ExchangeState, name: string): Token {
  const token = spot.tokenCalled(name);
  invariant(token, "the genesis schema has checked every name");
  return token;
}
