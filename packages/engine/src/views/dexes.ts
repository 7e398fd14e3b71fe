import {
  formatDouble,
  formatUnits,
  formatUsd,
  type Micros,
  type Millis,
  millisToTime,
  SECOND,
} from "@hl-replica/protocol";
import { FACTOR_DECIMALS } from "../fees/tariff.ts";
import type { Annotation } from "../hip3/dexes.ts";
import type { Market } from "../perps/market.ts";
import type { Perps } from "../perps/perps.ts";
import {
  CASH,
  FIRST_POSITION,
  IS_CROSS,
  ISOLATED_CASH,
  LOTS,
  NEXT_POSITION,
} from "../perps/rows.ts";
import type { GasAuction } from "../spot/auction.ts";
import type { ExchangeState } from "../state.ts";

export function auctionStatus(
  { spot: { hype }, time }: ExchangeState,
  auction: GasAuction,
): object {
  const { startTime, startGas, currentGas, endGas } = auction.at(time);
  return {
    startTimeSeconds: startTime / SECOND,
    durationSeconds: auction.duration / SECOND,
    startGas: hype.format(startGas),
    currentGas: endGas === null ? hype.format(currentGas) : null,
    endGas: endGas === null ? null : hype.format(endGas),
  };
}

export function perpDexs({ dexes }: ExchangeState): (object | null)[] {
  return dexes.all.map((dex) => {
    if (!dex.deployment) return null;
    const { fullName, deployer, oracleUpdater, feeRecipient, ...deployment } = dex.deployment;
    return {
      name: dex.name,
      fullName,
      deployer,
      oracleUpdater,
      feeRecipient,
      assetToStreamingOiCap: ownCaps(dex),
      subDeployers: [...deployment.subDeployers].map(([variant, users]) => [
        variant,
        [...users].sort(),
      ]),
      deployerFeeScale: formatUnits(deployment.feeScale, FACTOR_DECIMALS),
      lastDeployerFeeScaleChangeTime: shortTime(deployment.feeScaleChanged),
      assetToFundingMultiplier: byCoin(dex, ({ funding }) => unlessDefault(funding.multiplier, 1)),
      assetToFundingInterestRate: byCoin(dex, ({ funding }) =>
        unlessDefault(funding.interestRate, 0.0001),
      ),
    };
  });
}

export function perpDexLimits(dex: Perps): object | null {
  if (!dex.deployment) return null;
  return {
    totalOiCap: formatUsd(Number(dex.openNotionalCap)),
    oiSzCapPerPerp: formatUnits(dex.deployment.sizeCap, 0),
    maxTransferNtl: formatUsd(dex.deployment.maxTransfer),
    coinToOiCap: ownCaps(dex),
  };
}

/** Longs and shorts cancel out, so the accounts are worth what has been put in. */
export function perpDexStatus(dex: Perps): object {
  const { rows } = dex;
  let total = 0n;
  for (let account = 1; account < rows.accounts.end; account++) {
    if (rows.dexOf(account) === dex) total += BigInt(wholeValueOfRow(dex, account));
  }
  return { totalNetDeposit: formatUsd(Number(total)) };
}

/** `PerpAccount.wholeValue` by the account's row, so that one request does not wake every user. */
function wholeValueOfRow(dex: Perps, account: number): Micros {
  const { accounts, positions } = dex.rows;
  let value = accounts.float(account, CASH);
  let row = accounts.int(account, FIRST_POSITION);
  for (; row !== 0; row = positions.int(row, NEXT_POSITION)) {
    value += positions.float(row, LOTS) * dex.rows.marketOf(dex, row).markPx;
    if (!positions.int(row, IS_CROSS)) value += positions.float(row, ISOLATED_CASH);
  }
  return value;
}

export function perpAnnotation(market: Market | undefined): object | null {
  const annotation = market?.dex.deployment?.assets.get(market)?.annotation;
  if (!annotation) return null;
  return {
    category: annotation.category,
    description: annotation.description,
    ...labels(annotation),
  };
}

export function perpCategories(state: ExchangeState): [string, string][] {
  return annotations(state).map(([coin, { category }]) => [coin, category]);
}

export function perpConciseAnnotations(state: ExchangeState): [string, object][] {
  return annotations(state).map(([coin, own]) => [
    coin,
    { category: own.category, ...labels(own) },
  ]);
}

/** Mainnet leaves out a fraction of a second that is zero. */
export function shortTime(time: Millis): string {
  return millisToTime(time).replace(/\.0+$/, "");
}

function annotations({ dexes }: ExchangeState): [string, Annotation][] {
  return dexes.all.flatMap((dex) =>
    byCoin(dex, (market) => dex.deployment?.assets.get(market)?.annotation ?? null),
  );
}

function labels({ displayName, keywords }: Annotation): object {
  return {
    displayName: displayName ?? undefined,
    keywords: keywords.length > 0 ? keywords : undefined,
  };
}

function ownCaps(dex: Perps): [string, string][] {
  return byCoin(dex, ({ limits: { openInterest: cap } }) =>
    Number.isFinite(cap) ? formatUsd(cap) : null,
  );
}

function unlessDefault(value: number, usual: number): string | null {
  return value === usual ? null : formatDouble(value);
}

function byCoin<Value>(dex: Perps, read: (market: Market) => Value | null): [string, Value][] {
  const markets = dex.markets.toSorted((a, b) => (a.coin < b.coin ? -1 : 1));
  return markets.flatMap((market): [string, Value][] => {
    const value = read(market);
    return value === null ? [] : [[market.coin, value]];
  });
}
