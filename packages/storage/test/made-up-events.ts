export const [BUYER, SELLER] = ["a", "b"].map((digit) => `0x${digit.repeat(40)}`);

/** Both fills of a trade that the buyer's order `oid` took. */
export function trade(time, tid, { coin = "ETH", px = "2000.0", sz = "1.0", oid = tid } = {}) {
  const shared = { coin, px, sz, time, tid, hash: "0x0", closedPnl: "0.0", fee: "0.0" };
  return [
    [BUYER, { ...shared, side: "B", dir: "Open Long", crossed: true, oid }],
    [SELLER, { ...shared, side: "A", dir: "Open Short", crossed: false, oid: 1e9 + tid }],
  ];
}
