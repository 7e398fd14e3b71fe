import { type Address, MAX_WEI, notNegative, pow10, type Wei } from "@hl-replica/protocol";
import { reservePx } from "../lending/health.ts";
import { Reserve } from "../lending/reserve.ts";
import * as seed from "../seed/index.ts";
import { QUOTE_DECIMALS, type Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { tokenOf } from "./accounts.ts";
import { eachUser, type Job } from "./layout.ts";
import type { Fields, Part } from "./part.ts";

/** Of an index and of a loan-to-value ratio. */
const SCALE = 100_000_000_000_000n;
const PRICE_TOLERANCE = 0.01;

interface Pool {
  readonly reserve: Reserve;
  /** What a share of each side is worth. */
  readonly borrowIndex: bigint;
  readonly supplyIndex: bigint;
}

/** After the spot marks, which price the collateral. */
export function importLending(job: Job): void {
  const { file, state, ledger } = job;
  const pools = new Map<Token, Pool>();
  ledger.attempt("reserves", () => {
    const lending = file.locus("blp").fields();
    for (const [id, part] of lending("r").fields()("t").entries()) {
      ledger.take("reserves", () => {
        const token = tokenOf(state, id);
        pools.set(token, openReserve(job, token, part.fields()));
      });
    }
    eachUser(ledger, "loans", lending("u"), (user, account) => {
      for (const [id, shares] of account("t").entries()) {
        ledger.take("loans", () => putLoan(state, pools.get(tokenOf(state, id)), user, shares));
      }
    });
  });
  // The file has no count of the tokens that lie in a reserve.
  for (const [token, { reserve }] of pools) {
    reserve.cash = notNegative(reserve.supply.total - reserve.borrow.total);
    token.supply += reserve.cash;
  }
}

function openReserve({ state, ledger }: Job, token: Token, filed: Fields): Pool {
  const sides = filed("l").pair();
  const [borrow, supply] = [sides[0].fields(), sides[1].fields()];
  const [borrowIndex, supplyIndex] = [borrow("i").wei(), supply("i").wei()];
  const ltv = filed("v").uint() / Number(SCALE);
  const statedPx = filed("o").uint() / pow10(Math.max(0, QUOTE_DECIMALS - token.terms.szDecimals));
  if (ltv >= 1) throw filed("v").fault("expected a ratio below 1");
  // A bridged token is its perp's name after a U.
  const perp = [token.name, token.name.replace(/^U/, "")].find((n) => state.perps.marketOf(n));
  const reserve = new Reserve({
    token,
    ltv,
    supplyCap: MAX_WEI,
    userSupplyCap: supply("u").present?.wei() ?? MAX_WEI,
    borrowCap: borrow("u").isAbsent ? 0n : MAX_WEI,
    userBorrowCap: borrow("u").wei(),
    perp: ltv > 0 ? (perp ?? null) : null,
  });
  state.lending.reserves.set(token, reserve);

  const px = reservePx(state, reserve);
  const isNear = Math.abs(px - statedPx) <= statedPx * PRICE_TOLERANCE;
  ledger.check("lendingPrices", token.name, statedPx, px, isNear);
  return { reserve, borrowIndex, supplyIndex };
}

/** A debt is rounded up and a supply down. */
function putLoan(state: ExchangeState, pool: Pool | undefined, user: Address, shares: Part): void {
  if (!pool) throw shares.fault("its token has no reserve");
  const [borrow, supply] = shares.pair();
  const amounts: Record<"borrow" | "supply", Wei> = {
    borrow: (borrow.fields()("s").wei() * pool.borrowIndex + SCALE - 1n) / SCALE,
    supply: (supply.fields()("s").wei() * pool.supplyIndex) / SCALE,
  };
  const profile = seed.addUser(state, user);
  for (const side of ["supply", "borrow"] as const) {
    if (amounts[side] > 0n) state.lending.record(profile, pool.reserve, side, amounts[side]);
  }
}
