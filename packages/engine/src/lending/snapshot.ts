import type { Address, Millis, Wei } from "@hl-replica/protocol";
import { knownToken } from "../snapshot/references.ts";
import { known, type Section } from "../snapshot/section.ts";
import type { Loan } from "./lending.ts";
import { Reserve, type ReserveSide, type ReserveTerms, Share } from "./reserve.ts";

interface SideRecord {
  readonly units: bigint;
  readonly index: bigint;
}

interface ReserveRecord extends Omit<ReserveTerms, "token"> {
  readonly token: number;
  readonly cash: Wei;
  readonly supply: SideRecord;
  readonly borrow: SideRecord;
}

export const reserves: Section<ReserveRecord> = {
  *save({ lending }) {
    for (const { terms, cash, supply, borrow } of lending.reserves.values()) {
      const { token, ...limits } = terms;
      const sides = { supply: sideRecord(supply), borrow: sideRecord(borrow) };
      yield { token: token.index, ...limits, cash, ...sides };
    }
  },
  load(state, { token, cash, supply, borrow, ...limits }) {
    const reserve = new Reserve({ token: knownToken(state, token), ...limits });
    reserve.cash = cash;
    Object.assign(reserve.supply, supply);
    Object.assign(reserve.borrow, borrow);
    state.lending.reserves.set(reserve.token, reserve);
  },
};

function sideRecord({ units, index }: ReserveSide): SideRecord {
  return { units, index };
}

/** It is worth `wei` times the growth of its side's index since `index`. */
interface ShareRecord {
  readonly wei: Wei;
  readonly index: bigint;
  readonly basis: Wei;
  readonly reported: Wei;
}

interface LoansRecord {
  readonly user: Address;
  /** Null without a debt, and zero for a debt that has had no partial liquidation. */
  readonly lastPartial: Millis | null;
  readonly loans: readonly {
    readonly token: number;
    readonly supply: ShareRecord;
    readonly borrow: ShareRecord;
    readonly onCall: Wei;
  }[];
}

export const loans: Section<LoansRecord> = {
  *save({ lending }) {
    for (const [profile, own] of lending.loans) {
      yield {
        user: profile.user,
        lastPartial: lending.borrowers.get(profile) ?? null,
        loans: [...own].map(([{ token }, { supply, borrow, onCall }]) => {
          const shares = { supply: shareRecord(supply), borrow: shareRecord(borrow) };
          return { token: token.index, ...shares, onCall };
        }),
      };
    }
  },
  load(state, record) {
    const { lending } = state;
    const profile = state.accounts.profile(record.user);
    const own = new Map<Reserve, Loan>();
    for (const { token, supply, borrow, onCall } of record.loans) {
      const reserve = known(lending.reserves.get(knownToken(state, token)), "reserve", token);
      own.set(reserve, {
        supply: Object.assign(new Share(reserve.supply), supply),
        borrow: Object.assign(new Share(reserve.borrow), borrow),
        onCall,
      });
      reserve.onCall += onCall;
    }
    lending.loans.set(profile, own);
    if (record.lastPartial !== null) lending.borrowers.set(profile, record.lastPartial);
  },
};

function shareRecord({ wei, index, basis, reported }: Share): ShareRecord {
  return { wei, index, basis, reported };
}
