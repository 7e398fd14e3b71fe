import type { Address } from "../ids/hex.ts";

type Count = number | bigint;
type Pair = readonly [Count, Count];

/**
 * All that the read precompiles can ask of Core, each as the fields of its answer. Null fails the
 * call. USD is in millionths, tokens are in wei, and prices have their market's decimals.
 */
export interface CoreReads {
  position(
    user: Address,
    perp: number,
  ):
    | readonly [szi: Count, entryNtl: Count, rawUsd: Count, leverage: Count, isolated: boolean]
    | null;
  spotBalance(
    user: Address,
    token: number,
  ): readonly [total: Count, hold: Count, entryNtl: Count] | null;
  userVaultEquity(user: Address, vault: Address): readonly [equity: Count, until: Count] | null;
  withdrawable(user: Address): Count;
  delegations(user: Address): readonly (readonly [validator: Address, wei: Count, until: Count])[];
  delegatorSummary(
    user: Address,
  ): readonly [delegated: Count, undelegated: Count, pending: Count, nPending: Count];
  markPx(perp: number): Count | null;
  oraclePx(perp: number): Count | null;
  spotPx(pair: number): Count | null;
  l1BlockNumber(): Count;
  perpAssetInfo(
    perp: number,
  ):
    | readonly [coin: string, table: Count, szDecimals: Count, leverage: Count, isolated: boolean]
    | null;
  spotInfo(pair: number): readonly [name: string, tokens: Pair] | null;
  tokenInfo(
    token: number,
  ):
    | readonly [
        name: string,
        spots: readonly Count[],
        deployerFeeShare: Count,
        deployer: Address,
        evmContract: Address,
        szDecimals: Count,
        weiDecimals: Count,
        evmExtraWeiDecimals: Count,
      ]
    | null;
  tokenSupply(
    token: number,
  ):
    | readonly [
        max: Count,
        total: Count,
        circulating: Count,
        futureEmissions: Count,
        nonCirculating: readonly (readonly [Address, Count])[],
      ]
    | null;
  bbo(asset: number): Pair | null;
  accountMarginSummary(
    dex: number,
    user: Address,
  ): readonly [value: Count, marginUsed: Count, ntlPos: Count, rawUsd: Count] | null;
  coreUserExists(user: Address): boolean;
  /** The basis and value of each. */
  borrowLendUserState(user: Address, token: number): readonly [borrow: Pair, supply: Pair] | null;
  borrowLendReserveState(
    token: number,
  ):
    | readonly [
        borrowRateBps: Count,
        supplyRateBps: Count,
        balance: Count,
        utilizationBps: Count,
        oraclePx: Count,
        ltvBps: Count,
        supplied: Count,
        borrowed: Count,
      ]
    | null;
  outcomeStatus(outcome: number): readonly [status: Count, settledValue: Count, question: Count];
}
