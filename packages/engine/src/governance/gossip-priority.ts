import type { ActionOf, ActionResponse, Address } from "@hl-replica/protocol";
import { type BlockContext, periodsBegun } from "../block/context.ts";
import { OK, reject } from "../wording.ts";
import { GOSSIP_ROUND } from "./governance.ts";

export function bidForGossip(
  ctx: BlockContext,
  user: Address,
  { slotId, ip, maxGas }: ActionOf<"gossipPriorityBid">,
): ActionResponse {
  const { gossipSlots, disabledIps } = ctx.state.governance;
  const slot = gossipSlots[slotId];
  if (!slot) return reject("outOfRange", "slotId", 0, gossipSlots.length - 1);
  if (disabledIps.has(ip)) return reject("ipDisabled");
  const refusal = slot.auction.check(ctx, user, maxGas);
  if (refusal) return refusal;

  slot.auction.sell(ctx, user);
  slot.buyer = ip;
  return OK;
}

/** A round's winner has the slot for the round after it. */
export function restartGossipAuctions(ctx: BlockContext): void {
  const rounds = periodsBegun(ctx, GOSSIP_ROUND);
  if (rounds === 0) return;
  const { governance, spot } = ctx.state;
  for (const [id, slot] of governance.gossipSlots.entries()) {
    const { buyer, auction } = slot;
    slot.holder = rounds === 1 ? buyer : null;
    slot.buyer = null;
    if (buyer === null || !auction.lastSale) continue;
    const gas = spot.hype.format(auction.lastSale.gas);
    ctx.events.misc({
      GossipPriorityAuctionRestart: { slot_id: id, previous_winner: buyer, end_gas: gas },
    });
  }
}
