// Makes a state from a snapshot of the official node. Its layout is unpublished: what is read here
// is what programs that follow a live node have found, and the report says what else is there.
import type { Chain, Hex, PackedCursor } from "@hl-replica/protocol";
import * as seed from "../seed/index.ts";
import type { ExchangeState } from "../state.ts";
import { evenOutSides, importBalances, importModes, importPerpAccounts } from "./accounts.ts";
import { checkHealth, checkHolds, checkPerps } from "./checks.ts";
import { importFeeLinks } from "./fees.ts";
import { filedL4Books } from "./l4-books.ts";
import { readLayout, reportSections, type SectionReport } from "./layout.ts";
import { type Check, Ledger, type LeftOut, type Pulse } from "./ledger.ts";
import { importLending } from "./lending.ts";
import {
  createMarkets,
  type Head,
  type KnownToken,
  readHead,
  type Surroundings,
} from "./markets.ts";
import { importOrders } from "./orders.ts";
import { importHalts, importPrices, readPolls, votersIn } from "./prices.ts";
import { importTwaps } from "./twaps.ts";
import { importVaults } from "./vaults.ts";

export type { KnownToken, LeftOut };

export interface ImportReport extends Head {
  readonly chain: Chain;
  readonly sections: SectionReport[];
  /** How many records of each kind. */
  readonly imported: Record<string, number>;
  readonly leftOut: LeftOut[];
  readonly checks: Record<string, Check>;
}

export interface Imported {
  readonly state: ExchangeState;
  readonly head: Head & { readonly appHash: Hex };
  readonly report: ImportReport;
}

export function importState(
  cursor: PackedCursor,
  surroundings: Surroundings,
  pulse?: Pulse,
): Imported {
  const file = readLayout(cursor);
  const ledger = new Ledger(pulse);
  const head = readHead(file.ctx);
  const polls = readPolls(file, ledger);
  const validators = votersIn(polls);
  const state = createMarkets(file, ledger, head, { ...surroundings, validators });
  const job = { file, state, ledger };
  state.evmLink.nextNonce = file.ctx("system_nonce").uint();

  importPrices(job, polls);
  importPerpAccounts(job);
  const holds = importBalances(job);
  importOrders(job);
  importTwaps(job);
  importLending(job);
  importModes(job);
  importFeeLinks(job);
  importVaults(job);
  const users = state.accounts.users.size;
  evenOutSides(job);
  importHalts(job);
  seed.finish(state);

  checkHolds(job, holds);
  checkPerps(job);
  checkHealth(job);
  const { leftOut, checks } = ledger;
  const imported = { users, validators: validators.length, ...ledger.imported };
  const sections = reportSections(file.root);
  return {
    state,
    head: { ...head, appHash: state.accumulators.appHash(state.rules.hashScheme) },
    report: { chain: state.chain, ...head, sections, imported, leftOut, checks },
  };
}

/** `leftOut` is complete once `books` has been read to its end. */
export function readL4Books(
  cursor: PackedCursor,
  includeUsers: boolean,
): { height: number; books: Iterable<unknown>; leftOut: () => LeftOut[] } {
  const file = readLayout(cursor);
  const head = readHead(file.ctx);
  const surroundings = { chain: "Mainnet", knownTokens: [], validators: [] } as const;
  const state = createMarkets(file, new Ledger(), head, surroundings);
  const ledger = new Ledger();
  const books = filedL4Books({ file, state, ledger }, includeUsers);
  return { height: head.height, books, leftOut: () => ledger.leftOut };
}
