import { least, type Millis, notNegative, type Wei } from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import type { Token } from "../spot/token.ts";
import { type Reserve, Share } from "./reserve.ts";

export interface Loan {
  readonly supply: Share;
  readonly borrow: Share;
  /** The part of the supply that stays in the reserve as cash, for this user alone to draw. */
  onCall: Wei;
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

  /** The reserve's cash, without what is on call for others. */
  cashFor(profile: Profile, reserve: Reserve): Wei {
    return reserve.cash - reserve.onCall + (this.loans.get(profile)?.get(reserve)?.onCall ?? 0n);
  }

  /** As much of `wei` as the user has supplied and the reserve still has. */
  keepOnCall(profile: Profile, reserve: Reserve, wei: Wei): void {
    const loan = this.loans.get(profile)?.get(reserve);
    if (!loan || (wei === 0n && loan.onCall === 0n)) return;
    const kept = least(wei, loan.supply.value, this.cashFor(profile, reserve));
    reserve.onCall += kept - loan.onCall;
    loan.onCall = kept;
  }

  /** Strikes off a debt. What the suppliers lose by that is no part of their reported interest. */
  writeOff(profile: Profile, reserve: Reserve): void {
    const debt = this.borrowed(profile, reserve);
    if (debt === 0n) return;
    const shares = [...this.loans.values()].flatMap((loans) => loans.get(reserve)?.supply ?? []);
    this.record(profile, reserve, "borrow", -debt);
    for (const share of shares) share.reported -= share.value;
    reserve.coverShortfall();
    for (const share of shares) share.reported += share.value;
  }

  /** Changes the books but moves no token. Gives how much of a decrease is interest. */
  record(profile: Profile, reserve: Reserve, side: "supply" | "borrow", wei: Wei): Wei {
    const loans = this.loans.get(profile) ?? new Map<Reserve, Loan>();
    const loan = loans.get(reserve) ?? {
      supply: new Share(reserve.supply),
      borrow: new Share(reserve.borrow),
      onCall: 0n,
    };
    this.loans.set(profile, loans.set(reserve, loan));
    const interest = loan[side].change(wei);
    this.keepOnCall(profile, reserve, loan.onCall);

    if (loan.borrow.value > 0n && !this.borrowers.has(profile)) this.borrowers.set(profile, 0);
    if ([...loans.values()].every(({ borrow }) => borrow.value === 0n))
      this.borrowers.delete(profile);
    return interest;
  }

  /** Moves tokens between the user's spot balance and the reserve, with no check. */
  operate(profile: Profile, reserve: Reserve, operation: Operation, wei: Wei): Wei {
    const isPayment = operation === "supply" || operation === "repay";
    const isIncrease = operation === "supply" || operation === "borrow";
    const side = operation === "supply" || operation === "withdraw" ? "supply" : "borrow";
    const balance = profile.balance(reserve.token);
    if (isPayment) balance.debit(wei);
    else balance.credit(wei, reserve.token.usdcPair?.spot.usdcValue(reserve.token, wei) ?? wei);
    reserve.cash += isPayment ? wei : -wei;
    return this.record(profile, reserve, side, isIncrease ? wei : -wei);
  }
}
