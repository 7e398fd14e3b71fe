/** The line of an empty block. Its round tells its height, whether it states that or not. */
export function line(height, statesHeight = true) {
  const block = {
    time: "2026-01-01T00:00:00",
    signed_action_bundles: [],
    round: height,
    parent_round: 0,
    proposer: `0x${"1".repeat(40)}`,
  };
  return `${JSON.stringify({ abci_block: block, ...(statesHeight && { resps: null, height }) })}\n`;
}

export const heights = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);

export const lines = (from, to, statesHeight = true) =>
  heights(from, to)
    .map((height) => line(height, statesHeight))
    .join("");
