import {
  type ActionOf,
  type ActionResponse,
  type Address,
  formatUsd,
  MAX_WEI,
  parseUnits,
  parseWei,
  USD_DECIMALS,
  type Wei,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { backOnCore } from "../evm-link/outbox.ts";
import { evmOf } from "../evm-link/submissions.ts";
import type { Cents } from "../fees/fees.ts";
import type { Token } from "../spot/token.ts";
import { OK, type Refusal, reject } from "../wording.ts";
import { DexPocket, mint, spotPocket, WEI_PER_MICRO } from "./pockets.ts";

/** $1 trillion. */
const MAX_VOLUME: Cents = 1e14;

export function fund(
  ctx: BlockContext,
  _validator: Address,
  { user, usd, tokens = [], volume = "0", evm }: ActionOf<"DevnetFundAction">,
): ActionResponse {
  const { state, events } = ctx;
  const pocket = new DexPocket(state.perps, user);
  const amount = parseUnits(usd ?? "0", USD_DECIMALS);
  const cents = parseUnits(volume, 2);
  if (amount === "tooPrecise") return reject("invalidAmount");
  if (amount === "tooLarge") return reject("balanceTooLarge");
  if (!pocket.fits(BigInt(amount) * WEI_PER_MICRO)) return reject("balanceTooLarge");
  if (typeof cents !== "number" || state.fees.volumeOf(user) + cents > MAX_VOLUME) {
    return reject("invalidVolume");
  }
  const grants = readGrants(ctx, tokens);
  if ("status" in grants) return grants;
  if (grants.size > 0 && state.vaults.byAddress.has(user)) return reject("vaultAsset");
  const { hype } = state.spot;
  const onEvm = parseWei(evm ?? "0", hype.weiDecimals);
  if (onEvm === null) return reject("invalidTokenAmount");
  if (hype.supply + (grants.get(hype) ?? 0n) + onEvm > MAX_WEI) {
    return reject("supplyTooLarge", hype.name);
  }

  if (evm !== undefined) {
    backOnCore(state, onEvm);
    evmOf(ctx).credit(user, onEvm);
    // An address that has only this is no user of Core, as on mainnet.
    if (usd === undefined && grants.size === 0 && cents === 0) return OK;
  }
  mint(state, pocket, BigInt(amount) * WEI_PER_MICRO);
  if (usd !== undefined) events.ledgerUpdate([user], { type: "deposit", usdc: formatUsd(amount) });
  for (const [token, wei] of grants) {
    mint(state, spotPocket(state, user, token), wei);
    events.ledgerUpdate([user], {
      type: "spotGenesis",
      token: token.name,
      amount: token.format(wei),
    });
  }
  if (cents > 0) state.fees.account(user).totalVolume += cents;
  return OK;
}

function readGrants(
  { state }: BlockContext,
  tokens: readonly [string, string][],
): Map<Token, Wei> | Refusal {
  const grants = new Map<Token, Wei>();
  for (const [name, text] of tokens) {
    const token = state.spot.tokenCalled(name);
    if (!token?.hasGenesis) return reject("unknownToken", name);
    const wei = parseWei(text, token.weiDecimals);
    if (wei === null) return reject("invalidTokenAmount");
    const total = (grants.get(token) ?? 0n) + wei;
    if (token.supply + total > MAX_WEI) return reject("supplyTooLarge", token.name);
    grants.set(token, total);
  }
  return grants;
}
