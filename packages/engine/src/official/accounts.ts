import { type Address, floorDiv, MICROS_PER_USD, type Micros } from "@hl-replica/protocol";
import type { Mode } from "../accounts/profile.ts";
import { allPerps } from "../markets.ts";
import type { Market } from "../perps/market.ts";
import type { Position } from "../perps/position.ts";
import * as seed from "../seed/index.ts";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { addVolumes } from "./fees.ts";
import { eachUser, type Job } from "./layout.ts";
import { perpOf } from "./markets.ts";
import type { Fields, Part } from "./part.ts";

/** A position that names no margin table has the one with a single tier of 20x. */
const OMITTED_TABLE_ID = 20;
const DEFAULT_LEVERAGE = 20;
const MODES: Record<string, Mode> = {
  i: "disabled",
  u: "unifiedAccount",
  p: "portfolioMargin",
  d: "dexAbstraction",
};
/** With its cash, such a stand-in stays well within what an account can hold. */
const MAX_STAND_IN_NOTIONAL: Micros = 500_000_000 * MICROS_PER_USD;
const MAX_STAND_INS = 1000;

export function importPerpAccounts({ file, state, ledger }: Job): void {
  for (const dex of state.dexes.all) {
    const accounts = file.dexes[dex.index]?.users("user_to_state");
    if (!accounts) continue;
    eachUser(ledger, "perpAccounts", accounts, (user, account) => {
      const positions = account("p").fields()("p");
      const volumes = account("D");
      // Positions without the cash that has paid for them would be worth something else.
      seed.setCash(state, dex, user, account("u").int());
      ledger.count("perpAccounts");
      for (const [asset, position] of positions.entries()) {
        ledger.attempt("positions", () => {
          const { stake, readWhole } = readPosition(position.fields());
          const held = ledger.take(stake.lots === 0 ? "leverageChoices" : "positions", () =>
            putPosition(state, perpOf(dex, asset), user, readWhole()),
          );
          if (held) return;
          // It is closed at its entry price, or the account would be left with its cost alone.
          const released = Math.sign(stake.lots) * stake.entryNtl + stake.isolatedCash;
          seed.setCash(state, dex, user, dex.account(user).cash + released);
        });
      }
      ledger.attempt("dailyVolumes", () => addVolumes(state, user, volumes));
    });
  }
}

/** Its leverage is undefined if the user has chosen none. */
type FiledPosition = Required<Omit<seed.PositionFacts, "leverage">> & {
  readonly leverage: number | undefined;
};

/** What closing a position takes. */
type Stake = Pick<FiledPosition, "lots" | "entryNtl" | "isolatedCash">;

/** In two steps, so that a position whose other keys cannot be read can still be closed. */
function readPosition(position: Fields): { stake: Stake; readWhole(): FiledPosition } {
  const choice = position("l").fields();
  const isolated = choice("I").present?.fields();
  const stake = {
    lots: position("s").int(),
    entryNtl: Math.abs(position("e").int()),
    isolatedCash: isolated?.("u").int() ?? 0,
  };
  function readWhole(): FiledPosition {
    const funding = position("f").fields();
    return {
      lots: stake.lots,
      entryNtl: stake.entryNtl,
      isolatedCash: stake.isolatedCash,
      leverage: (isolated ? isolated("l") : choice("C")).present?.uint(),
      isCross: !isolated,
      marginTableId: position("M").present?.uint() ?? OMITTED_TABLE_ID,
      fundingAllTime: funding("a").int(),
      fundingSinceOpen: funding("o").int(),
      fundingSinceChange: funding("c").int(),
    };
  }
  return { stake, readWhole };
}

function putPosition(
  state: ExchangeState,
  market: Market,
  user: Address,
  filed: FiledPosition,
): Position {
  if (filed.lots !== 0) {
    const { maxLeverage } = market.dex.table(filed.marginTableId) ?? market.table;
    const leverage = filed.leverage ?? Math.min(maxLeverage, DEFAULT_LEVERAGE);
    return seed.putPosition(state, market, user, { ...filed, leverage });
  }
  // A flat position takes its market's terms when it opens.
  const { table, marginMode } = market;
  return seed.putPosition(state, market, user, {
    ...filed,
    leverage: Math.min(filed.leverage ?? DEFAULT_LEVERAGE, table.maxLeverage),
    isCross: filed.isCross && marginMode === "normal",
    marginTableId: table.id,
  });
}

export function importBalances({ file, state, ledger }: Job): StatedHolds {
  const holds: StatedHolds = new Map();
  eachUser(ledger, "spotBalances", file.spot("user_states"), (user, account) => {
    seed.addUser(state, user);
    for (const [id, part] of account("b").entries()) {
      ledger.take("spotBalances", () => {
        const [token, balance] = [tokenOf(state, id), part.fields()];
        const [total, hold] = [balance("t").wei(), balance("h").wei()];
        if (total > 0n) seed.setBalance(state, user, token, total);
        if (hold > 0n) holds.set(user, (holds.get(user) ?? new Map()).set(token, hold));
      });
    }
  });
  return holds;
}

/** Those that are not zero. */
export type StatedHolds = Map<Address, Map<Token, bigint>>;

export function importModes({ file, state, ledger }: Job): void {
  eachUser(ledger, "accountModes", file.locus("ust"), (user, settings) => {
    seed.addUser(state, user);
    if (settings("a").isAbsent) return;
    seed.setMode(state, user, settings("a").oneOf(MODES));
    ledger.count("accountModes");
  });
}

export function tokenOf({ spot }: ExchangeState, id: Part): Token {
  const token = spot.tokens.get(id.uint());
  if (!token) throw id.fault(`there is no token ${id.uint()}`);
  return token;
}

/**
 * Funding and deleveraging need a short for every long. Where a position has been left out, accounts
 * without a key take its place, with cash for a tripling of the price.
 */
export function evenOutSides({ state, ledger }: Job): void {
  for (const market of allPerps(state)) {
    let net = seed.netLots(market);
    if (market.openInterest > 0) ledger.check("longsLessShorts", market.coin, 0, net);
    const maxLots = Math.max(1, floorDiv(MAX_STAND_IN_NOTIONAL, market.markPx));
    for (let count = 0; net !== 0 && count < MAX_STAND_INS; count++) {
      const lots = -Math.sign(net) * Math.min(Math.abs(net), maxLots);
      const entryNtl = Math.abs(lots) * market.markPx;
      const { user } = state.accounts.createKeyless(`stand-in ${count} in ${market.asset}`);
      seed.setCash(state, market.dex, user, 3 * entryNtl - lots * market.markPx);
      seed.putPosition(state, market, user, { lots, entryNtl, leverage: 1, isCross: true });
      ledger.count("standIns");
      net += lots;
    }
  }
}
