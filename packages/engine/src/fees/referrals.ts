import type { ActionOf, ActionResponse, Address } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { OK, reject } from "../wording.ts";
import { requireVolume } from "./volume.ts";

const CODE = /^[A-Za-z0-9]{1,20}$/;

export function registerReferrer(
  { state, rules }: BlockContext,
  user: Address,
  action: ActionOf<"registerReferrer">,
): ActionResponse {
  const { fees } = state;
  const account = fees.account(user);
  const code = action.code.toUpperCase();
  const required = rules.fees.referralCodeFromUsd;
  if (!CODE.test(action.code)) return reject("invalidCode");
  if (account.code !== null) return reject("hasCode");
  const refusal = requireVolume(state, user, required, "generate referral code");
  if (refusal) return refusal;
  if (fees.byCode.has(code)) return reject("codeTaken");

  account.code = code;
  fees.byCode.set(code, account);
  return OK;
}

export function setReferrer(
  { state: { fees }, now }: BlockContext,
  user: Address,
  { code }: ActionOf<"setReferrer">,
): ActionResponse {
  const account = fees.account(user);
  const referrer = CODE.test(code) ? fees.byCode.get(code.toUpperCase()) : undefined;
  if (account.referral) return reject("referrerSet");
  if (!referrer) return reject("unknownCode");
  if (referrer === account) return reject("selfReferral");

  account.referral = { referrer, joined: now, byToken: new Map() };
  referrer.referred.push(account);
  return OK;
}
