import { expect } from "vitest";
import { accepts, refuses } from "./devnet.ts";

const [USDC, HYPE] = [0, 2];

/** Has supplied 100 HYPE at 40, which at a loan-to-value of 0.5 secures 2000 USDC. */
async function supplier(net) {
  const user = await net.user({ tokens: { HYPE: "100", USDC: "1" } });
  await user.borrowLend({ operation: "supply", token: HYPE, amount: "100" });
  return user;
}

export const LENDING = {
  borrowLend: [
    accepts("supplies, borrows, repays and withdraws", async (net) => {
      const borrower = await supplier(net);
      const { user } = borrower;
      await borrower.borrowLend({ operation: "borrow", token: USDC, amount: "1500" });
      expect(await net.balances(user)).toEqual({ USDC: "1501.0" });
      expect(await net.info.borrowLendUserState({ user })).toMatchObject({
        health: "healthy",
        tokenToState: [
          [USDC, { borrow: { basis: "1500.0" } }],
          [HYPE, { supply: { value: "100.0" } }],
        ],
      });

      await borrower.borrowLend({ operation: "repay", token: USDC, amount: null });
      await borrower.borrowLend({ operation: "withdraw", token: HYPE, amount: null });
      const balances = await net.balances(user);
      expect(balances.HYPE).toBe("100.0");
      expect(Number(balances.USDC)).toBeCloseTo(1, 3);
    }),
    refuses("Insufficient collateral for operation", async (net) =>
      (await supplier(net)).borrowLend({ operation: "borrow", token: USDC, amount: "2001" }),
    ),
  ],
};
