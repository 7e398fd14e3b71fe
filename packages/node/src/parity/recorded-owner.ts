import { type Authorization, type ExchangeState, reject, signerNamedIn } from "@hl-replica/engine";
import {
  type Address,
  factsOf,
  isValidatorAction,
  type RecordedAction,
  type SignedAction,
  unwrapped,
  ZERO_ADDRESS,
} from "@hl-replica/protocol";
import { isSameJson } from "./same-json.ts";

/**
 * Whose authority the signer had by the record. It is `found` itself if the two agree, or if the
 * record names an account that the state does not have: no account is made up.
 */
export function recordedOwner(
  state: ExchangeState,
  signed: SignedAction,
  { user, res }: RecordedAction,
  found: Authorization,
): Authorization {
  const error = res.status === "err" && typeof res.response === "string" ? res.response : null;
  if (user === null) {
    if (error === null || signerNamedIn(error) === null) return found;
    const isSame = found.user === null && isSameJson(found.refusal.response, error);
    return isSame ? found : { user, refusal: { status: "err", response: error } };
  }

  const { action, vaultAddress } = signed;
  const isForVault = user === vaultAddress;
  // An imported snapshot has the funds of a sub-account, but not its master.
  const isOrphan = isForVault && state.accounts.users.has(user) && !controllerOf(state, user);
  if (isOrphan && (error === null || !deniesVault(error, user))) return { user, refusal: null };
  // A refusal in a vault's name does not show that the signer may act for it.
  if (isForVault && error !== null && (found.user !== null || deniesVault(error, user)))
    return found;
  const owner = isForVault ? controllerOf(state, user) : user;
  if (owner === undefined || owner === found.user) return found;
  if (action.type === "multiSig" && owner !== action.payload.multiSigUser) return found;

  if (isValidatorAction(action.type)) {
    return isVoting(state, owner) ? { user: owner, refusal: null } : found;
  }
  if (!state.accounts.users.has(owner)) return found;
  const isAgentBarred = error !== null && factsOf(action.type)?.needsOwnKey;
  return isAgentBarred && !("hyperliquidChain" in action)
    ? { user: owner, refusal: reject("notByAgent") }
    : { user: owner, refusal: null };
}

/** An imported dex has no deployer, so whose prices the record accepts may set them. True if so. */
export function admitOracleUpdater(
  { dexes }: ExchangeState,
  { action }: SignedAction,
  { user, res }: RecordedAction,
): boolean {
  const inner = action.type === "unsupported" ? null : unwrapped(action);
  if (inner?.type !== "perpDeploy" || !inner.setOracle || res.status !== "ok" || !user)
    return false;
  const deployment = dexes.named(inner.setOracle.dex)?.deployment;
  if (deployment?.deployer !== ZERO_ADDRESS) return false;
  const updaters = deployment.subDeployers.get("setOracle") ?? new Set();
  deployment.subDeployers.set("setOracle", updaters.add(user));
  return true;
}

function controllerOf({ vaults, accounts }: ExchangeState, user: Address): Address | undefined {
  return vaults.byAddress.get(user)?.leader ?? accounts.profiles.get(user)?.master?.user;
}

function deniesVault(error: string, vault: Address): boolean {
  const refusals = [
    reject("notLeader"),
    reject("notOwnSubAccount", vault),
    reject("unknownVault", vault),
  ];
  return refusals.some(({ response }) => response === error);
}

function isVoting({ staking }: ExchangeState, address: Address): boolean {
  for (const validator of staking.epoch.powers.keys()) {
    if (validator.address === address) return !validator.isJailed;
  }
  return false;
}
