import { formatExact } from "@hl-replica/protocol";
import { ordersOf } from "../src/orders/participant.ts";
import { TWO_LOANS } from "./lending-scenario.ts";
import { MAKERS, RandomPlay, TRADERS, USERS } from "./random-play.ts";
import { address, BACKSTOP, VALIDATOR } from "./scenario.ts";

const [LEADER] = MAKERS;
const [HLP, CHILD_A, CHILD_B] = ["6", "7", "8"].map(address);
const SIGNATURE = { r: "0x1", s: "0x1", v: 27 };
const [USDC_RESERVE, USDT_RESERVE, HYPE_RESERVE] = TWO_LOANS.reserves;

const SECTIONS = {
  ...TWO_LOANS,
  reserves: [
    USDC_RESERVE,
    { ...USDT_RESERVE, supplied: "20000" },
    { ...HYPE_RESERVE, ltv: "0.65" },
  ],
  protocolVault: {
    user: HLP,
    leader: LEADER,
    usd: "300000",
    children: [CHILD_A, CHILD_B, BACKSTOP],
  },
  recurringOutcomes: [
    { class: "priceBinary", underlying: "BTC", period: "1d" },
    { class: "priceBucket", underlying: "ETH", period: "12h" },
  ],
};

/** The same overreaching users, now in every product and account mode at once. */
export class ProductPlay extends RandomPlay {
  constructor(seed) {
    super(seed, SECTIONS);
    const { ex } = this;
    for (const user of USERS) {
      const scale = MAKERS.includes(user) ? 300 : this.pick([0.3, 3, 20]);
      const amount = (base) => String(base * scale);
      const tokens = {
        USDC: amount(1000),
        USDT: amount(500),
        PURR: amount(5000),
        HYPE: amount(400),
      };
      ex.fund(user, { ...tokens, volume: "6000000" });
    }
    for (const [at, dex] of ["usd", "tet"].entries()) this.#deployDex(MAKERS[at], dex, 3 * at);
    this.#deployToken(LEADER);
    const terms = { name: "Random", description: "A vault that trades", initialUsd: 20_000e6 };
    this.vault = ex.must(LEADER, { type: "createVault", ...terms }).data;
    this.subAccount = ex.must(TRADERS[0], { type: "createSubAccount", name: "sub" }).data;
    for (const child of [CHILD_A, CHILD_B]) {
      ex.act(
        LEADER,
        { type: "vaultTransfer", vaultAddress: child, isDeposit: true, usd: 1e11 },
        { vaultAddress: HLP },
      );
    }
    for (const user of TRADERS.slice(0, 4)) ex.must(user, this.#modeAction(user));
    ex.must(VALIDATOR, { type: "voteGlobal", setOutcomeFeeScale: this.pick(["0", "2"]) });
    ex.must(MAKERS[1], {
      type: "vaultTransfer",
      vaultAddress: this.vault,
      isDeposit: true,
      usd: 60_000e6,
    });
    ex.now += 86_400_000;
    ex.setPrice(0, "80000");
    // Two bystanders' dust adds up to a lot, for the next midnight to sell.
    for (const digits of ["d1", "d2"]) ex.fund(address(digits), { PURR: "0.7" });
    for (const user of TRADERS) {
      for (const { id: outcome } of ex.state.outcomes.live) {
        ex.must(user, { type: "userOutcome", splitOutcome: { outcome, amount: "40" } });
      }
    }
  }

  #deployDex(deployer, dex, collateralToken) {
    const { ex } = this;
    ex.stake(deployer, 500_000);
    for (const [at, marginMode] of ["normal", "noCross"].entries()) {
      const assetRequest = {
        coin: `${dex}:X${at}`,
        szDecimals: 2,
        oraclePx: "100",
        marginTableId: 20,
        marginMode,
      };
      const schema = at === 0 ? { fullName: dex, collateralToken } : null;
      ex.must(deployer, { type: "perpDeploy", registerAsset2: { assetRequest, dex, schema } });
    }
    const token = collateralToken === 0 ? "USDC" : "USDT";
    for (const user of MAKERS) ex.must(user, sendAsset(user, "spot", dex, token, "60000"));
    ex.must(deployer, { type: "hip3LiquidatorTransfer", dex, ntl: 20_000e6, isDeposit: true });
  }

  #deployToken(deployer) {
    const step = (variant) => this.ex.must(deployer, { type: "spotDeploy", ...variant });
    step({
      registerToken2: { spec: { name: "NEW", szDecimals: 1, weiDecimals: 6 }, maxGas: 5e10 },
    });
    const userAndWei = [[`0x${"f".repeat(40)}`, "3000000000"]];
    step({ userGenesis: { token: 4, userAndWei, existingTokenAndWei: [[1, "9000000000"]] } });
    step({ genesis: { token: 4, maxSupply: "12000000000" } });
    step({ registerSpot: { tokens: [4, 0] } });
    step({
      registerHyperliquidity: {
        spot: 4,
        startPx: "2",
        orderSz: "100",
        nOrders: 12,
        nSeededLevels: 4,
      },
    });
    step({ setDeployerTradingFeeShare: { token: 4, share: "40%" } });
  }

  market() {
    const { perps, dexes } = this.ex.state;
    return this.pick(this.int(0, 1) ? perps.markets : dexes.all.flatMap(({ markets }) => markets));
  }

  next() {
    const roll = this.int(1, 100);
    if (roll <= 45) return super.next();
    if (roll <= 49) return [this.#otherPriceMove()];
    if (roll <= 61) return [this.#spotQuotes()];
    if (roll <= 75) return [this.#spotAction()];
    if (roll <= 82) return [this.#vaultAction()];
    if (roll <= 85) return [this.#chainAction()];
    return [this.#fundsAction()];
  }

  #otherPriceMove() {
    const { dexes, nativePx } = this.ex.state;
    const market = this.pick(this.pick(dexes.all.slice(1)).markets);
    const px = this.px(market, this.int(-700, 700));
    const prices = market.dex.markets.map((each) => [
      each.coin,
      this.px(each, this.int(-300, 300)),
    ]);
    const setOracle = {
      dex: market.dex.name,
      oraclePxs: prices,
      markPxs: [prices],
      externalPerpPxs: prices,
    };
    const hypePx = formatExact(Math.round(nativePx * this.pick([0.6, 0.8, 0.85, 0.9, 1.5])), 6);
    return this.pick([
      [VALIDATOR, { type: "DevnetSetPriceAction", asset: market.asset, px }],
      [market.dex.deployment.deployer, { type: "perpDeploy", setOracle }],
      [
        VALIDATOR,
        {
          type: "SetGlobalAction",
          pxs: [],
          externalPerpPxs: [],
          usdtUsdcPx: null,
          nativePx: hypePx,
        },
      ],
    ]);
  }

  #spotMarket() {
    const { spot, outcomes } = this.ex.state;
    const sides = [...outcomes.live].flatMap((outcome) => outcome.sides);
    return this.pick(this.int(0, 2) > 0 ? [...spot.pairs.values()] : sides.slice(0, 6));
  }

  /** HYPE is quoted around the price that lending uses, and an outcome around one half. */
  #spotOrder(market, b, usd, bps, tif) {
    const { spot, nativePx } = this.ex.state;
    const markPx = market.base === spot.hype ? nativePx : market.outcome ? 5e7 : market.markPx;
    return this.limit({ ...market, markPx }, b, usd, bps, tif);
  }

  #spotQuotes() {
    const market = this.#spotMarket();
    const quote = (b) =>
      this.#spotOrder(market, b, this.pick([50, 2000, 90_000]), -this.pick([10, 300]), "Gtc");
    return [
      this.pick(MAKERS),
      { type: "order", orders: [quote(true), quote(false)], grouping: "na" },
    ];
  }

  #spotAction() {
    const user = this.pick(TRADERS);
    const market = this.#spotMarket();
    const b = this.int(0, 2) > 0;
    const usd = this.pick([9, 15, 200, 5000, 60_000]);
    const order = this.#spotOrder(
      market,
      b,
      usd,
      this.pick([-100, 20, 500]),
      this.pick(["Gtc", "Ioc", "Alo"]),
    );
    const holding = market.findParticipant(user);
    const { oid } = this.pick([...(holding ? ordersOf(holding) : []), { oid: 1 }]);
    const { id: outcome = 1, question } = market.outcome ?? {};
    const amount = this.pick(["0.5", "40", "300"]);
    const place = { type: "order", orders: [order], grouping: "na" };
    const action = this.pick([
      place,
      place,
      { ...place, builder: { b: LEADER, f: 50 } },
      { ...place, orders: [this.trigger(market, b, order.s, this.pick(["tp", "sl"]), false)] },
      { type: "modify", oid, order, a: b },
      { type: "cancel", cancels: [{ a: market.asset, o: oid }] },
      { type: "twapOrder", twap: { a: market.asset, b, s: order.s, r: false, m: 5, t: false } },
      { type: "userOutcome", splitOutcome: { outcome, amount } },
      { type: "userOutcome", mergeOutcome: { outcome, amount: null } },
      { type: "userOutcome", negateOutcome: { question: question?.id ?? 1, outcome, amount } },
      { type: "userOutcome", mergeQuestion: { question: question?.id ?? 1, amount: null } },
    ]);
    return [user, JSON.parse(JSON.stringify(action))];
  }

  #vaultAction() {
    const { perps, vaults } = this.ex.state;
    const user = this.pick([MAKERS[1], this.pick(USERS)]);
    const vaultAddress = this.pick([this.vault, this.vault, HLP]);
    const vault = vaults.byAddress.get(vaultAddress);
    const own = vault.worthOf(vault.sharesOf(user));
    const market = this.pick(perps.markets);
    const trader = this.pick([this.vault, this.vault, CHILD_A, CHILD_B]);
    const usd = Math.max(20, (perps.peek(trader).available / 1e6) * this.pick([1, 15]));
    const order = this.limit(market, this.int(0, 1) === 0, usd, this.pick([-50, 300]), "Gtc");
    const trade = [
      LEADER,
      JSON.parse(JSON.stringify({ type: "order", orders: [order], grouping: "na" })),
      { vaultAddress: trader },
    ];
    const netting = { childVaultAddresses: [CHILD_A, CHILD_B, BACKSTOP], assets: [0, 1, 2] };
    return this.pick([
      trade,
      trade,
      [
        user,
        { type: "vaultTransfer", vaultAddress, isDeposit: true, usd: this.pick([100e6, 15_000e6]) },
      ],
      [
        user,
        {
          type: "vaultTransfer",
          vaultAddress,
          isDeposit: false,
          usd: Math.floor(own / this.pick([1, 2])),
        },
      ],
      [user, { type: "vaultTransfer", vaultAddress, isDeposit: false, usd: own }],
      [LEADER, { type: "vaultDistribute", vaultAddress, usd: 500e6 }],
      [LEADER, { type: "vaultModify", vaultAddress, alwaysCloseOnWithdraw: this.int(0, 1) === 0 }],
      [LEADER, { type: "NetChildVaultPositionsAction", ...netting }, { vaultAddress: HLP }],
    ]);
  }

  #chainAction() {
    const { bridge, dexes, height } = this.ex.state;
    const [withdrawal] = bridge.withdrawals.values();
    if (withdrawal) {
      const { user, destination, usd, nonce, isSigned } = withdrawal;
      const vote = isSigned
        ? { type: "VoteEthFinalizedWithdrawalAction", ethTxHash: `0x${"1".repeat(64)}` }
        : { type: "ValidatorSignWithdrawalAction", signature: SIGNATURE };
      return [VALIDATOR, { ...vote, user, destination, usd, nonce }];
    }
    const { coin, isDelisted, dex } = this.pick(this.pick(dexes.all.slice(1)).markets);
    const deploy = (variant) => [dex.deployment.deployer, { type: "perpDeploy", ...variant }];
    const ethId = { b: height, e: "Deposit", h: `0x${"2".repeat(64)}`, i: height, t: 0 };
    return this.pick([
      [VALIDATOR, { type: "VoteEthDepositAction", user: this.pick(TRADERS), usd: 5000e6, ethId }],
      [VALIDATOR, { type: "voteGlobal", cancelUserOrders: this.pick(USERS) }],
      deploy({ haltTrading: { coin, isHalted: !isDelisted && this.int(1, 3) === 1 } }),
      deploy({ setMarginTableIds: [[coin, this.pick([3, 50])]] }),
      deploy({ setFeeScale: { dex: dex.name, scale: this.pick(["0", "0.35", "3"]) } }),
      deploy({ setGrowthModes: [[coin, true]] }),
    ]);
  }

  #modeAction(user) {
    const abstraction = this.pick([
      "unifiedAccount",
      "portfolioMargin",
      "portfolioMargin",
      "disabled",
      null,
    ]);
    return abstraction
      ? { type: "userSetAbstraction", user, abstraction }
      : { type: "userDexAbstraction", user, enabled: true };
  }

  #fundsAction() {
    const user = this.pick(TRADERS);
    const other = this.pick([user, user, this.subAccount, address("e1"), address("2"), ...USERS]);
    const token = this.pick(["USDC", "USDC", "USDT", "HYPE", "PURR"]);
    const place = () => this.pick(["spot", "spot", "", token === "USDT" ? "tet" : "usd"]);
    const amount = this.pick(["0.000001", "0.3", "90", "2500"]);
    const wei = this.pick([1, 3e8, 200e8]);
    const lend = (operation, index, most) => ({
      type: "borrowLend",
      operation,
      token: index,
      amount: most ? null : amount,
    });
    const action = this.pick([
      sendAsset(other, place(), place(), token, amount),
      sendAsset(user, "spot", place(), token, amount),
      { type: "spotSend", destination: other, token, amount },
      { type: "usdClassTransfer", amount, toPerp: this.int(0, 1) === 0 },
      {
        type: "subAccountTransfer",
        subAccountUser: this.subAccount,
        isDeposit: this.int(0, 1) === 0,
        usd: 50e6,
      },
      { type: "withdraw3", destination: other, amount },
      lend("supply", 2, true),
      lend("supply", 2, true),
      lend("borrow", this.pick([0, 0, 3]), true),
      lend("borrow", 0, true),
      lend(this.pick(["supply", "withdraw", "repay"]), this.pick([0, 2, 3]), this.int(0, 1) === 0),
      { type: this.pick(["cDeposit", "cWithdraw"]), wei },
      { type: "tokenDelegate", validator: VALIDATOR, wei, isUndelegate: this.int(0, 1) === 0 },
      { type: "claimRewards" },
      { type: "reserveRequestWeight", weight: 1000 },
      { type: "gossipPriorityBid", slotId: 0, ip: "10.0.0.1", maxGas: 1e9 },
      this.#modeAction(user),
    ]);
    return [action.type === "claimRewards" ? LEADER : user, action];
  }
}

function sendAsset(destination, sourceDex, destinationDex, token, amount) {
  return { type: "sendAsset", destination, sourceDex, destinationDex, token, amount };
}
