import { type Address, isValidatorAction, type PlainAction } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { FIRST_SPOT_ASSET } from "../markets.ts";
import { clearUser } from "../orders/close-out.ts";
import { type Refusal, reject } from "../wording.ts";
import type { Profile } from "./profile.ts";
import { countRequest } from "./rate-limits.ts";

/** Why an action that is properly signed still may not run. It counts under the address limit. */
export function checkStanding(
  ctx: BlockContext,
  user: Address,
  action: PlainAction,
): Refusal | null {
  if (isValidatorAction(action.type)) return null;
  const { accounts, governance, vaults, height } = ctx.state;
  const isFrozen = height >= (governance.settings.freezeHeight ?? Number.POSITIVE_INFINITY);
  if (action.type === "evmRawTx") return isFrozen ? reject("frozen") : null;
  const profile = accounts.profile(user);
  const vault = vaults.byAddress.get(user);
  const owner = vault ? accounts.peek(vault.leader) : (profile.master ?? profile);

  if (isFrozen) return reject("frozen");
  if (profile.isQuarantined || owner.isQuarantined) return reject("quarantined");
  if (owner.isDisabled) return reject("userDisabled");
  if (vault?.isClosed) return reject("vaultClosed");
  if (vault && assetsOf(action).some((asset) => asset >= FIRST_SPOT_ASSET)) {
    return reject("vaultAsset");
  }
  return countRequest(ctx, profile, action);
}

/** For a user who can no longer act. Its sub-accounts and vaults lose that right with it. */
export function clearAllLedBy(ctx: BlockContext, profile: Profile): void {
  const led = [...ctx.state.vaults.byAddress.values()]
    .filter(({ leader }) => leader === profile.user)
    .map(({ account }) => account.profile);
  for (const own of [profile, ...profile.subAccounts, ...led]) {
    clearUser(ctx, own, "internalCancel");
  }
}

/** The assets in which an action would open an order or change a position. */
function assetsOf(action: PlainAction): number[] {
  switch (action.type) {
    case "order":
      return action.orders.map((order) => order.a);
    case "modify":
      return [action.order.a];
    case "batchModify":
      return action.modifies.map(({ order }) => order.a);
    case "twapOrder":
      return [action.twap.a];
    default:
      return "asset" in action && action.asset !== undefined ? [action.asset] : [];
  }
}
