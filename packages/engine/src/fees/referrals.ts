import {
  type ActionOf,
  type ActionResponse,
  type Address,
  formatExact,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { OK, reject } from "../wording.ts";
import { CENTS_PER_USD } from "./fees.ts";

const CODE = /^[A-Za-z0-9]{1,20}$/;

export function registerReferrer(
  { state: { fees }, rules }: BlockContext,
  user: Address,
  action: ActionOf<"registerReferrer">,
): ActionResponse {
  const account = fees.account(user);
  const code = action.code.toUpperCase();
  const required = rules.fees.referralCodeFromUsd;
  if (!CODE.test(action.code)) return reject("invalidCode");
  if (account.code !== null) return reject("hasCode");
  if (account.totalVolume < required * CENTS_PER_USD) {
    return reject(
      "volumeNeeded",
      "generate referral code",
      required,
      formatExact(account.totalVolume, 2),
    );
  }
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

  account.referral = { referrer, joined: now, feesPaid: 0, rewarded: 0 };
  referrer.referred.push(account);
  return OK;
}
