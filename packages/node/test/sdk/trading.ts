import { expect } from "vitest";
import { limit } from "../program.ts";
import { accepts, MICROS, MINUTE, refuses, restingOid } from "./devnet.ts";
import { deployDex } from "./hip3.ts";

const CLOID = `0x${"ab".repeat(16)}`;
const NEVER_PLACED = "Order was never placed, already canceled, or filled.";
const NO_OID = 999_999_999;
const TWAP = { a: 0, b: true, s: "0.01", r: false, m: 5, t: false };

/** Below every price that the cases trade at. */
const bid = (px, extra) => limit("buy", "0.1", px, "Gtc", extra);

export const TRADING = {
  order: [
    accepts("opens a perp position, and pays the taker's 0.045%", async (net) => {
      const trader = await net.user();
      await net.buyEth(trader);
      expect(await net.position(trader.user)).toMatchObject({ szi: "1.0", entryPx: "3000.0" });
      expect(await net.accountValue(trader.user)).toBe("998.65");
    }),
    accepts("trades spot, where each side pays its fee in what it receives", async (net) => {
      const seller = await net.user({ tokens: { PURR: "1000" } });
      const buyer = await net.user({ tokens: { USDC: "500" } });
      await seller.order(limit("sell", "1000", "0.2", "Gtc", { a: 10_000 }));
      await buyer.order(limit("buy", "1000", "0.2", "Ioc", { a: 10_000 }));
      // 0.07% of 1000 PURR, and 0.04% of 200 USDC.
      expect(await net.balances(buyer.user)).toEqual({ USDC: "300.0", PURR: "999.3" });
      expect(await net.balances(seller.user)).toEqual({ USDC: "199.92" });
    }),
    refuses("Order must have minimum value of $10.", async (net) =>
      (await net.user()).order(limit("buy", "0.001", "2900")),
    ),
  ],
  cancel: [
    accepts("takes the order off the book", async (net) => {
      const trader = await net.user();
      const oid = restingOid(await trader.order(bid("2900")));
      await trader.cancel({ cancels: [{ a: 1, o: oid }] });
      expect((await net.info.orderStatus({ user: trader.user, oid })).order.status).toBe(
        "canceled",
      );
    }),
    refuses(NEVER_PLACED, async (net) =>
      (await net.user()).cancel({ cancels: [{ a: 1, o: NO_OID }] }),
    ),
  ],
  cancelByCloid: [
    accepts("takes the order off the book", async (net) => {
      const trader = await net.user();
      await trader.order(bid("2900", { c: CLOID }));
      await trader.cancelByCloid({ cancels: [{ asset: 1, cloid: CLOID }] });
      const { order } = await net.info.orderStatus({ user: trader.user, oid: CLOID });
      expect(order.status).toBe("canceled");
    }),
    refuses(NEVER_PLACED, async (net) =>
      (await net.user()).cancelByCloid({ cancels: [{ asset: 1, cloid: CLOID }] }),
    ),
  ],
  modify: [
    accepts("replaces the order", async (net) => {
      const trader = await net.user();
      const oid = restingOid(await trader.order(bid("2900")));
      await trader.modify({ oid, order: bid("2910").orders[0] });
      expect(await net.info.openOrders({ user: trader.user })).toMatchObject([
        { limitPx: "2910.0" },
      ]);
    }),
    refuses("Cannot modify canceled or filled order", async (net) =>
      (await net.user()).modify({ oid: NO_OID, order: bid("2910").orders[0] }),
    ),
  ],
  batchModify: [
    accepts("replaces orders named by oid and by cloid", async (net) => {
      const trader = await net.user();
      const oid = restingOid(await trader.order(bid("2900")));
      await trader.order(bid("2901", { c: CLOID }));
      await trader.batchModify({
        modifies: [
          { oid, order: bid("2910").orders[0] },
          { oid: CLOID, order: bid("2920").orders[0] },
        ],
      });
      expect(await net.info.openOrders({ user: trader.user })).toMatchObject([
        { limitPx: "2920.0" },
        { limitPx: "2910.0" },
      ]);
    }),
    refuses("Cannot modify canceled or filled order", async (net) =>
      (await net.user()).batchModify({ modifies: [{ oid: NO_OID, order: bid("2910").orders[0] }] }),
    ),
  ],
  twapOrder: [
    accepts("trades its whole size within its minutes", async (net) => {
      const [trader, maker] = [await net.user(), await net.user()];
      await maker.order(limit("sell", "0.01", "100000", "Gtc", { a: 0 }));
      await trader.twapOrder({ twap: TWAP });
      await net.advance(6 * MINUTE);
      expect(await net.position(trader.user)).toMatchObject({ coin: "BTC", szi: "0.01" });
    }),
    refuses("TWAP order value too small", async (net) =>
      (await net.user()).twapOrder({ twap: { ...TWAP, s: "0.0001" } }),
    ),
  ],
  twapCancel: [
    accepts("ends the TWAP", async (net) => {
      const trader = await net.user();
      const { twapId } = (await trader.twapOrder({ twap: TWAP })).response.data.status.running;
      await trader.twapCancel({ a: 0, t: twapId });
      const [latest] = await net.info.twapHistory({ user: trader.user });
      expect(latest.status).toEqual({ status: "terminated" });
    }),
    refuses("TWAP was never placed, already canceled, or filled.", async (net) =>
      (await net.user()).twapCancel({ a: 0, t: NO_OID }),
    ),
  ],
  scheduleCancel: [
    accepts("cancels the user's orders at that time", async (net) => {
      const trader = await net.user({ usd: "1000", volume: "1000000" });
      const oid = restingOid(await trader.order(bid("2900")));
      const status = async () =>
        (await net.info.orderStatus({ user: trader.user, oid })).order.status;
      await trader.scheduleCancel({ time: (await net.now()) + MINUTE });
      expect(await status()).toBe("open");
      await net.advance(MINUTE);
      expect(await status()).toBe("scheduledCancel");
    }),
    refuses("Cannot set scheduled cancel time until enough volume traded", async (net) =>
      (await net.user()).scheduleCancel({ time: (await net.now()) + MINUTE }),
    ),
  ],
  noop: [
    accepts("counts as a request", async (net) => {
      const trader = await net.user();
      await trader.noop({ nonce: Date.now() });
      expect((await net.info.userRateLimit({ user: trader.user })).nRequestsUsed).toBe(1);
    }),
    refuses("Invalid nonce: duplicate nonce", async (net) => {
      const [trader, nonce] = [await net.user(), Date.now()];
      await trader.noop({ nonce });
      await trader.noop({ nonce });
    }),
  ],
  updateLeverage: [
    accepts("sets the leverage and the margin mode", async (net) => {
      const trader = await net.user();
      await trader.updateLeverage({ asset: 1, isCross: false, leverage: 7 });
      const { leverage } = await net.info.activeAssetData({ user: trader.user, coin: "ETH" });
      expect(leverage).toMatchObject({ type: "isolated", value: 7 });
    }),
    refuses("Invalid leverage value", async (net) =>
      (await net.user()).updateLeverage({ asset: 1, isCross: true, leverage: 26 }),
    ),
  ],
  updateIsolatedMargin: [
    accepts("adds margin to the position, and takes it out", async (net) => {
      const trader = await net.user();
      const margin = async () => Number((await net.position(trader.user)).marginUsed);
      await trader.updateLeverage({ asset: 1, isCross: false, leverage: 10 });
      await net.buyEth(trader);
      const before = await margin();
      await trader.updateIsolatedMargin({ asset: 1, isBuy: true, ntli: 100 * MICROS });
      await trader.updateIsolatedMargin({ asset: 1, isBuy: true, ntli: -40 * MICROS });
      expect(await margin()).toBeCloseTo(before + 60, 6);
    }),
    refuses("Cannot update margin for empty position.", async (net) => {
      const trader = await net.user();
      await trader.updateLeverage({ asset: 1, isCross: false, leverage: 10 });
      await trader.updateIsolatedMargin({ asset: 1, isBuy: true, ntli: MICROS });
    }),
  ],
  topUpIsolatedOnlyMargin: [
    accepts("brings a strict isolated position to the leverage", async (net) => {
      const { dex, asset, trader } = await deployDex(net, "strictIsolated");
      const [buyer, seller] = [await trader(), await trader()];
      await seller.order(limit("sell", "2", "100", "Gtc", { a: asset }));
      await buyer.order(limit("buy", "2", "100", "Ioc", { a: asset }));
      await buyer.topUpIsolatedOnlyMargin({ asset, leverage: "0.5" });
      expect((await net.position(buyer.user, dex)).marginUsed).toBe("400.0");
    }),
    refuses("Position does not use isolated margin.", async (net) =>
      (await net.user()).topUpIsolatedOnlyMargin({ asset: 1, leverage: "1" }),
    ),
  ],
};
