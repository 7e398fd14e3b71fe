import { expect } from "vitest";
import { forkOf } from "./source.ts";

/** Forks a running devnet, and compares every answer that a fork is meant to keep. */
export async function expectForkToAgree(net, users) {
  const { info, written } = await forkOf(net.node, { users });
  const dexes = ["", ...written.dexes.map(({ name }) => name)];
  const markets = [
    written.perps,
    written.spotPairs,
    ...written.dexes.map(({ perps }) => perps),
  ].flat();
  const requests = [
    { type: "perpDexs" },
    ...markets.map(({ name: coin }) => ({ type: "l2Book", coin })),
    ...dexes.flatMap((dex) => ["meta", "perpDexLimits"].map((type) => ({ type, dex }))),
    ...users.flatMap((user) =>
      dexes.flatMap((dex) =>
        ["clearinghouseState", "frontendOpenOrders"].map((type) => ({ type, user, dex })),
      ),
    ),
    ...users.map((user) => ({ type: "spotClearinghouseState", user })),
    { type: "spotMeta" },
  ];
  for (const request of requests) {
    const answer = comparable(await net.query(request));
    expect(comparable(info(request)), JSON.stringify(request)).toEqual(answer);
  }
  for (const user of users) {
    const request = { type: "borrowLendUserState", user };
    const loans = ({ tokenToState }) =>
      tokenToState.map(([token, { supply, borrow }]) => [token, near(supply), near(borrow)]);
    expect(loans(info(request))).toEqual(loans(await net.query(request)));
  }
  return written;
}

/** Interest accrues each second. */
const near = ({ value }) => Math.round(value);

/** Without the time, what belongs to outcomes, and USDC's contract, which the first block links. */
function comparable(answer) {
  const text = JSON.stringify(answer, (key, value) => {
    if (Array.isArray(value)) return value.filter((item) => !/^[#+]/.test(item?.coin));
    if (value?.name === "USDC") return { ...value, evmContract: null };
    return key === "time" ? undefined : value;
  });
  return JSON.parse(text);
}
