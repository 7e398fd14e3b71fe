import { limit, wallet } from "../program.ts";

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;
export const [alice, bob] = [wallet(0), wallet(1)];

/** Alice sells Bob this much ETH at the mark, in two blocks. */
export async function trade(node, sz = "1") {
  await node.client(alice).order(limit("sell", sz, "3000"));
  await node.client(bob).order(limit("buy", sz, "3000", "Ioc"));
}

export async function mine(node, blocks) {
  for (let block = 0; block < blocks; block++) await node.dev({ type: "mine" });
}

/** Oldest first. */
export async function sizesBought(node) {
  const fills = await node.query({ type: "userFills", user: bob.address });
  return fills.map(({ sz }) => sz).reverse();
}

/** To the start of that hour on a later day, so that a test stays within it. Gives the time. */
export async function advanceToHour(node, hour) {
  const { time } = await node.query({ type: "exchangeStatus" });
  const target = time - (time % DAY) + DAY + hour * HOUR;
  await node.dev({ type: "advanceTime", ms: target + 1000 - time });
  return target;
}
