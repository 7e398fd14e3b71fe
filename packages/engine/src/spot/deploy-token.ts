// HIP-1: a token is registered, its genesis balances are listed, and then its supply is created.

import {
  type ActionResponse,
  type Address,
  derivedId,
  HUNDRED_PERCENT,
  MAX_WEI,
  type Millis,
  notNegative,
  parseWei,
  readPercent,
  sumWei,
  type VariantOf,
  type Wei,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { ExchangeState } from "../state.ts";
import { OK, reject } from "../wording.ts";
import { HYPERLIQUIDITY } from "./hyperliquidity.ts";
import { balancesOf } from "./stored-balances.ts";
import { QUOTE_DECIMALS, type Token } from "./token.ts";

const NAME = /^[A-Z0-9]{1,6}$/i;
const MAX_WEI_DECIMALS = 18;
const MIN_LOT_DIGITS = 5;
const MAX_GENESIS_ENTRIES = 1_000_000;
/** A holder of an anchor token counts with what it has above a millionth of the maximum supply. */
const ANCHOR_THRESHOLD = 1_000_000n;
/** Genesis balances count as bought at this market value. */
const GENESIS_VALUE_USD = 10_000n;

export interface TokenLaunch {
  readonly deployer: Address;
  readonly time: Millis;
  readonly gas: Wei;
  readonly users: Map<Address, Wei>;
  readonly anchors: Map<Token, Wei>;
  /** The sum over both. */
  listedWei: Wei;
  /** Get nothing for holding an anchor token. */
  readonly blacklist: Set<Address>;
  /** Null until the genesis. */
  maxSupply: Wei | null;
  hyperliquidityWei: Wei;
  seededUsdc: Wei;
  /** After the last step, which opens the pair with USDC. */
  isComplete: boolean;
}

export function registerToken(
  ctx: BlockContext,
  deployer: Address,
  { spec, maxGas, fullName }: VariantOf<"spotDeploy", "registerToken2">,
): ActionResponse {
  const { spot } = ctx.state;
  const { szDecimals, weiDecimals } = spec;
  if (!NAME.test(spec.name)) return reject("spotDeploy", "a name is 1 to 6 letters or digits");
  if (szDecimals + MIN_LOT_DIGITS > weiDecimals) {
    return reject("spotDeploy", "weiDecimals must be at least szDecimals + 5");
  }
  if (szDecimals > QUOTE_DECIMALS || weiDecimals > MAX_WEI_DECIMALS) {
    return reject("spotDeploy", "szDecimals is at most 8, and weiDecimals at most 18");
  }
  const refusal = spot.tokenAuction.check(ctx, deployer, maxGas);
  if (refusal) return refusal;

  const index = spot.nextTokenIndex;
  const tokenId = derivedId(`token ${index} ${spec.name} ${deployer}`, 16);
  const token = spot.addToken({
    ...spec,
    index,
    tokenId,
    isCanonical: false,
    fullName: fullName ?? null,
  });
  token.feeShare = HUNDRED_PERCENT;
  token.launch = {
    deployer,
    time: ctx.now,
    gas: spot.tokenAuction.sell(ctx, deployer),
    users: new Map(),
    anchors: new Map(),
    listedWei: 0n,
    blacklist: new Set(),
    maxSupply: null,
    hyperliquidityWei: 0n,
    seededUsdc: 0n,
    isComplete: false,
  };
  return { status: "ok", response: { type: "spotDeploy", data: index } };
}

/** An entry replaces an earlier one for the same user or anchor, and zero removes it. */
export function listGenesisBalances(
  { state }: BlockContext,
  user: Address,
  action: VariantOf<"spotDeploy", "userGenesis">,
): ActionResponse {
  const launch = openLaunch(state, user, action.token);
  if (typeof launch === "string") return reject("genesis", launch);
  const users = new Map<Address, Wei>();
  const anchors = new Map<Token, Wei>();
  for (const [holder, text] of action.userAndWei) {
    const wei = parseWei(text, 0);
    if (state.vaults.byAddress.has(holder)) return reject("genesis", "a vault cannot hold tokens");
    if (wei === null) return reject("genesis", "an amount is whole wei");
    users.set(holder, wei);
  }
  for (const [index, text] of action.existingTokenAndWei) {
    const anchor = state.spot.tokens.get(index);
    const wei = parseWei(text, 0);
    if (!anchor?.hasGenesis) return reject("genesis", `token ${index} has no holders`);
    if (wei === null) return reject("genesis", "an amount is whole wei");
    anchors.set(anchor, wei);
  }
  const listed = launch.listedWei + growth(launch.users, users) + growth(launch.anchors, anchors);
  if (listed > MAX_WEI) return reject("genesis", "the supply is over 2^64 - 1");
  const newUsers = [...users.keys()].filter((holder) => !launch.users.has(holder)).length;
  const blacklisted = launch.blacklist.size + (action.blacklistUsers?.length ?? 0);
  if (launch.users.size + newUsers + blacklisted > MAX_GENESIS_ENTRIES) {
    return reject("genesis", "too many users");
  }

  overwrite(launch.users, users);
  overwrite(launch.anchors, anchors);
  launch.listedWei = listed;
  for (const [holder, isListed] of action.blacklistUsers ?? []) {
    if (isListed) launch.blacklist.add(holder);
    else launch.blacklist.delete(holder);
  }
  return OK;
}

/** `maxSupply` is a checksum. Hyperliquidity's tokens are listed like anyone's, under its address. */
export function createSupply(
  { state, events }: BlockContext,
  user: Address,
  action: VariantOf<"spotDeploy", "genesis">,
): ActionResponse {
  const token = state.spot.tokens.get(action.token);
  const launch = openLaunch(state, user, action.token);
  if (typeof launch === "string" || !token) return reject("genesis", String(launch));
  const maxSupply = parseWei(action.maxSupply, 0);
  if (!maxSupply || maxSupply > MAX_WEI) return reject("genesis", "maxSupply is 1 to 2^64 - 1 wei");
  const listed = launch.listedWei;
  if (listed !== maxSupply) {
    return reject("genesis", `maxSupply does not match the ${listed} wei of genesis balances`);
  }
  const hyperliquidityWei = launch.users.get(HYPERLIQUIDITY) ?? 0n;
  if (action.noHyperliquidity && hyperliquidityWei > 0n) {
    return reject("genesis", "noHyperliquidity is set, but Hyperliquidity has a genesis balance");
  }

  launch.maxSupply = maxSupply;
  launch.hyperliquidityWei = hyperliquidityWei;
  const grants = [...launch.users];
  for (const [anchor, wei] of launch.anchors) {
    for (const grant of anchorGrants(state, anchor, wei, launch.blacklist)) grants.push(grant);
  }
  for (const [holder, wei] of grants.filter(([, amount]) => amount > 0n)) {
    const cost = (GENESIS_VALUE_USD * state.spot.usdc.unit * wei) / maxSupply;
    state.accounts.profile(holder).balance(token).credit(wei, cost);
    state.accounts.users.add(holder);
    token.supply += wei;
    events.ledgerUpdate([holder], {
      type: "spotGenesis",
      token: token.name,
      amount: token.format(wei),
    });
  }
  return OK;
}

export function setFeeShare(
  { state }: BlockContext,
  user: Address,
  action: VariantOf<"spotDeploy", "setDeployerTradingFeeShare">,
): ActionResponse {
  const token = state.spot.tokens.get(action.token);
  const share = readPercent(action.share);
  if (token?.deployer !== user) return reject("spotDeploy", "not the token's deployer");
  if (share === null) return reject("invalidPercent");
  if (share > token.feeShare) return reject("spotDeploy", "the fee share cannot be increased");
  token.feeShare = share;
  return OK;
}

/** What the rounding leaves, or finds no holder, is never created. */
function anchorGrants(
  { accounts }: ExchangeState,
  anchor: Token,
  wei: Wei,
  blacklist: ReadonlySet<Address>,
): [Address, Wei][] {
  const threshold = (anchor.launch?.maxSupply ?? anchor.supply) / ANCHOR_THRESHOLD;
  const weights = balancesOf(accounts, anchor, anchor.holders)
    .filter(({ profile: { user } }) => user !== HYPERLIQUIDITY && !blacklist.has(user))
    .map(({ profile, total }) => ({ user: profile.user, weight: notNegative(total - threshold) }));
  const sum = sumWei(weights, ({ weight }) => weight);
  return sum === 0n ? [] : weights.map(({ user, weight }) => [user, (wei * weight) / sum]);
}

function openLaunch({ spot }: ExchangeState, user: Address, index: number): TokenLaunch | string {
  const launch = spot.tokens.get(index)?.launch;
  if (launch?.deployer !== user) return "not the token's deployer";
  return launch.maxSupply === null ? launch : "the token has had its genesis";
}

function growth<Key>(amounts: ReadonlyMap<Key, Wei>, changes: ReadonlyMap<Key, Wei>): Wei {
  return sumWei(changes, ([key, wei]) => wei - (amounts.get(key) ?? 0n));
}

function overwrite<Key>(amounts: Map<Key, Wei>, changes: ReadonlyMap<Key, Wei>): void {
  for (const [key, wei] of changes) {
    if (wei > 0n) amounts.set(key, wei);
    else amounts.delete(key);
  }
}
