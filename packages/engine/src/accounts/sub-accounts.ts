import { type ActionOf, type ActionResponse, type Address, floorDiv } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { CENTS_PER_USD } from "../fees/fees.ts";
import { requireVolume } from "../fees/volume.ts";
import type { ExchangeState } from "../state.ts";
import { OK, type Refusal, reject } from "../wording.ts";
import type { Profile } from "./profile.ts";

const REQUIRED_USD = 100_000;
const BASE_COUNT = 10;
const USD_PER_EXTRA = 100_000_000;
const MAX_COUNT = 50;
const MAX_NAME_CHARS = 16;

export function createSubAccount(
  { state }: BlockContext,
  user: Address,
  { name }: ActionOf<"createSubAccount">,
): ActionResponse {
  const { accounts, fees } = state;
  const master = accounts.profile(user);
  const count = master.subAccounts.length;
  const extra = floorDiv(fees.volumeOf(user), USD_PER_EXTRA * CENTS_PER_USD);
  const refusal =
    requireVolume(state, user, REQUIRED_USD, "create sub-accounts") ?? checkName(master, name);
  if (refusal) return refusal;
  if (count >= Math.min(MAX_COUNT, BASE_COUNT + extra)) return reject("tooManySubAccounts");

  const subAccount = accounts.createKeyless(`sub-account ${user} ${count}`);
  subAccount.master = master;
  subAccount.subAccountName = name;
  master.subAccounts = [...master.subAccounts, subAccount];
  fees.account(subAccount.user).follow(fees.account(user));
  return { status: "ok", response: { type: "createSubAccount", data: subAccount.user } };
}

export function renameSubAccount(
  { state: { accounts } }: BlockContext,
  user: Address,
  { subAccountUser, name }: ActionOf<"subAccountModify">,
): ActionResponse {
  const subAccount = accounts.peek(subAccountUser);
  if (subAccount.master?.user !== user) return reject("notOwnSubAccount", subAccountUser);
  const refusal = name === subAccount.subAccountName ? null : checkName(subAccount.master, name);
  if (refusal) return refusal;

  subAccount.subAccountName = name;
  return OK;
}

export function isSelfOrSubAccount(
  { accounts }: ExchangeState,
  master: Address,
  other: Address,
): boolean {
  return other === master || accounts.profiles.get(other)?.master?.user === master;
}

function checkName({ subAccounts }: Profile, name: string): Refusal | null {
  if (name.length === 0 || name.length > MAX_NAME_CHARS) {
    return reject("textLength", "Sub-account name", 1, MAX_NAME_CHARS);
  }
  return subAccounts.some((other) => other.subAccountName === name) ? reject("nameTaken") : null;
}
