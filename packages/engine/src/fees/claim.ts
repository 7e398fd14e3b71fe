import type { ActionResponse, Address } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { spotPocket } from "../transfers/pockets.ts";
import { OK, reject } from "../wording.ts";
import { unclaimed } from "./fees.ts";

/** Pays out each quote token in which more than one unit has accrued. */
export function claimRewards({ state, events }: BlockContext, user: Address): ActionResponse {
  const all = [...(state.fees.peek(user).rewards ?? [])];
  const due = all.filter(([token, rewards]) => unclaimed(rewards) > token.unit);
  if (due.length === 0) return reject("noRewards");

  for (const [token, rewards] of due) {
    const wei = unclaimed(rewards);
    rewards.claimed += wei;
    spotPocket(state, user, token).give(wei);
    events.ledgerUpdate([user], {
      type: "rewardsClaim",
      amount: token.format(wei),
      token: token.name,
    });
  }
  return OK;
}
