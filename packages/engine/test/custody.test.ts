import { DAY, sumWei } from "@hl-replica/protocol";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as make from "./actions.ts";
import { jump } from "./records.ts";
import {
  ALICE,
  address,
  BOB,
  CAROL,
  DAVE,
  ETH,
  Scenario,
  SPOT,
  VALIDATOR,
  wire,
} from "./scenario.ts";

const [HLP, CHILD] = ["51", "52"].map(address);
const USERS = [ALICE, BOB, CAROL];
const AMOUNTS = [0, 0.000001, 0.01, 1, 50, 999.999999, 4000, 10_000, 9e7];

function world() {
  const account = { tokens: { USDC: "20000", HYPE: "20000" }, undelegatedHype: "20000" };
  const ex = new Scenario({
    ...SPOT,
    stakes: Object.fromEntries(USERS.map((user) => [user, account])),
    protocolVault: { user: HLP, leader: ALICE, usd: "100", children: [CHILD] },
  });
  const vault = ex.must(ALICE, make.createVault(4000)).data;
  ex.must(BOB, make.vaultTransfer(vault, 4000));
  jump(ex, DAY);
  return { ex, vault };
}

function moves({ ex, vault }, user, amount, pick) {
  const text = amount.toFixed(6);
  const target = pick([vault, vault, HLP, CHILD]);
  const anyone = pick([...USERS, DAVE, vault, HLP, address(2)]);
  const place = () => pick(["", "spot"]);
  const send = (action) => () => ex.act(user, action);
  const withdraw = send(make.vaultTransfer(target, -amount));
  const side = pick(["buy", "sell"]);
  const px = pick(["1945", "2000", "2055"]);
  const trade = () => {
    ex.order(CAROL, side === "buy" ? "sell" : "buy", "40", px);
    const action = { type: "order", orders: [wire(side, pick(["1", "35"]), px)], grouping: "na" };
    ex.act(ALICE, action, { vaultAddress: target });
  };
  return [
    ...[trade, trade, withdraw, withdraw, withdraw],
    () => ex.order(CAROL, side, "30", px),
    () => ex.setPrice(ETH, pick(["1700", "1950", "2000", "2300"])),
    () => jump(ex, pick([DAY, 8 * DAY])),
    () => ex.act(ALICE, make.vaultTransfer(CHILD, pick([amount, -amount])), { vaultAddress: HLP }),
    send(make.vaultTransfer(target, amount)),
    send({ type: "vaultDistribute", vaultAddress: target, usd: Math.round(amount * 1e6) }),
    send({ type: "vaultModify", vaultAddress: target, alwaysCloseOnWithdraw: true }),
    send({ type: "usdSend", destination: anyone, amount: text }),
    send({ type: "withdraw3", destination: anyone, amount: text }),
    send({ type: "agentSetAbstraction", abstraction: "u" }),
    send(make.sendAsset(anyone, "USDC", text, { sourceDex: place(), destinationDex: place() })),
    send(make.sendAsset(anyone, "HYPE", text)),
    send(pick([make.cDeposit, make.cWithdraw])(amount)),
    send(make.registerValidator(user, amount, { commission_bps: 700 })),
    send(make.tokenDelegate(pick([VALIDATOR, ...USERS]), pick([amount, -amount]))),
  ];
}

function expectAccountedFor({ accounts, spot, staking, bridge, vaults, perps }) {
  const profiles = [...accounts.profiles.values()];
  const inSpot = (token) => sumWei(profiles, (profile) => profile.peekBalance(token).total);
  const inPerps = sumWei(perps.accounts.values(), ({ wholeValue }) => BigInt(wholeValue));
  const leaving = sumWei(bridge.withdrawals.values(), ({ usd }) => BigInt(usd));
  const staked = sumWei(staking.stakes.values(), ({ delegated, undelegated, unstaking }) => {
    return delegated + undelegated + sumWei(unstaking, ({ wei }) => wei);
  });
  expect(inSpot(spot.hype) + staked + staking.reserve).toBe(spot.hype.supply);
  // Funding is rounded against each payer, so a few micros can go missing, but never appear.
  const missing = spot.usdc.supply - inSpot(spot.usdc) - 100n * (inPerps + leaving);
  expect(missing >= 0n && missing < 100_000n, `${missing} wei`).toBe(true);
  for (const { shares, followers } of vaults.byAddress.values()) {
    expect(sumWei(followers.values(), (follower) => follower.shares)).toBe(shares);
  }
}

test("random vault, staking and transfer actions never throw, nor make or lose tokens", () => {
  const step = fc.array(fc.nat(9999), { minLength: 16, maxLength: 16 });
  const play = (steps) => {
    const made = world();
    for (const choices of steps) {
      let at = 0;
      const pick = (options) => options[choices[at++ % choices.length] % options.length];
      pick(moves(made, pick(USERS), pick(AMOUNTS), pick))();
      expectAccountedFor(made.ex.state);
    }
  };
  const plays = fc.array(step, { minLength: 80, maxLength: 80 });
  fc.assert(fc.property(plays, play), { seed: 1, numRuns: 40, endOnFailure: true });
});
