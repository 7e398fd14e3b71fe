import { least, type Millis, notNegative, type Wei } from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import type { Token } from "../spot/token.ts";
import { type Reserve, Share } from "./reserve.ts";

export interface Loan {
  readonly supply: Share;
  readonly borrow: Share;
}

export type Operation = "supply" | "withdraw" | "borrow" | "repay";

/** The reserves, and who has what in them. */
export class Lending {
  readonly reserves = new Map<Token, Reserve>();
  readonly loans = new Map<Profile, Map<Reserve, Loan>>();
  /** The users with a debt, and the time of each one's latest partial liquidation. */
  readonly borrowers = new Map<Profile, Millis>();

  supplied(profile: Profile, reserve: Reserve): Wei {
    return this.loans.get(profile)?.get(reserve)?.supply.value ?? 0n;
  }

  borrowed(profile: Profile, reserve: Reserve): Wei {
    return this.loans.get(profile)?.get(reserve)?.borrow.value ?? 0n;
  }

  /** How much the two supply caps still allow. */
  supplyRoom(profile: Profile, reserve: Reserve): Wei {
    const { supplyCap, userSupplyCap } = reserve.terms;
    const own = userSupplyCap - this.supplied(profile, reserve);
    return notNegative(least(supplyCap - reserve.supply.total, own));
  }

  borrowRoom(profile: Profile, reserve: Reserve): Wei {
    const { borrowCap, userBorrowCap } = reserve.terms;
    const own = userBorrowCap - this.borrowed(profile, reserve);
    return notNegative(least(borrowCap - reserve.borrow.total, own));
  }

  /** Changes the books but moves no token. Gives how much of a decrease is interest. */
  record(now: Millis, profile: Profile, reserve: Reserve, side: keyof Loan, wei: Wei): Wei {
    const loans = this.loans.get(profile) ?? new Map<Reserve, Loan>();
    const loan = loans.get(reserve) ?? {
      supply: new Share(reserve.supply),
      borrow: new Share(reserve.borrow),
    };
    this.loans.set(profile, loans.set(reserve, loan));
    reserve.advance(now);
    const interest = loan[side].change(wei);

    if (loan.borrow.value > 0n && !this.borrowers.has(profile)) this.borrowers.set(profile, 0);
    if ([...loans.values()].every(({ borrow }) => borrow.value === 0n))
      this.borrowers.delete(profile);
    return interest;
  }

  /** Moves tokens between the user's spot balance and the reserve, with no check. */
  operate(now: Millis, profile: Profile, reserve: Reserve, operation: Operation, wei: Wei): Wei {
    const isPayment = operation === "supply" || operation === "repay";
    const isIncrease = operation === "supply" || operation === "borrow";
    const side = operation === "supply" || operation === "withdraw" ? "supply" : "borrow";
    const balance = profile.balance(reserve.token);
    if (isPayment) balance.debit(wei);
    else balance.credit(wei, reserve.token.usdcPair?.spot.usdcValue(reserve.token, wei) ?? wei);
    reserve.cash += isPayment ? wei : -wei;
    return this.record(now, profile, reserve, side, isIncrease ? wei : -wei);
  }
}
