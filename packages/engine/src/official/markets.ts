// The state before any user: the block, tokens, pairs, dexes and perps. Everything else refers to
// these by position, so a fault in one ends the import.
import {
  type Address,
  type Chain,
  derivedId,
  type Hex,
  parseShape,
  ZERO_ADDRESS,
} from "@hl-replica/protocol";
import { createState } from "../genesis/create-state.ts";
import { GENESIS_VERSION, genesisSchema } from "../genesis/schema.ts";
import { ASSETS_PER_DEX, allPerps } from "../markets.ts";
import { FIRST_LISTED_TABLE_ID } from "../perps/margin/margin-table.ts";
import type { MarginMode, Market } from "../perps/market.ts";
import type { Perps } from "../perps/perps.ts";
import { rulesAt } from "../rules.ts";
import * as seed from "../seed/index.ts";
import type { TokenTerms } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { type DexLayout, type Layout, required } from "./layout.ts";
import type { Ledger } from "./ledger.ts";
import type { Fields, Part } from "./part.ts";

const MAX_TOKENS = 100_000;
const MAX_DECIMALS = 18;
/** The protocol vault's child that takes over what the book cannot liquidate. */
const MAINNET_BACKSTOP: Address = "0x2e3d94f0562703b25c83308a05046ddaf9a8dd14";
const MARGIN_MODES: Record<string, MarginMode> = {
  normal: "normal",
  noCross: "noCross",
  strictIsolated: "strictIsolated",
};
/** Where the file keeps a dex's limits is not known, and a made-up one would refuse good orders. */
const NO_DEX_LIMITS = {
  openNotionalCap: 1n << 63n,
  sizeCap: Number.MAX_SAFE_INTEGER,
  maxTransfer: Number.MAX_SAFE_INTEGER,
};

/** With an index it must be at that place. Without, it is the first token of its name. */
export interface KnownToken extends Pick<TokenTerms, "name" | "tokenId"> {
  readonly index?: number;
}

/** What the file does not say. */
export interface Surroundings {
  readonly chain: Chain;
  readonly knownTokens: readonly KnownToken[];
}

export interface Head {
  readonly height: number;
  /** With its nanoseconds, as the block's own line has it. */
  readonly time: string;
  readonly hardfork: { readonly version: number; readonly round: number } | null;
}

export function readHead(ctx: Fields): Head {
  const hardfork = ctx("hardfork").present?.fields();
  required(ctx("time")).time();
  return {
    height: required(ctx("height")).uint(),
    time: ctx("time").text(),
    hardfork: hardfork
      ? { version: hardfork("version").uint(), round: hardfork("round").uint() }
      : null,
  };
}

/** Its perps have no price yet. */
export function createMarkets(
  file: Layout,
  ledger: Ledger,
  head: Head,
  { chain, knownTokens, validators }: Surroundings & { readonly validators: readonly Address[] },
): ExchangeState {
  const spotMeta = required(file.spot("meta")).fields();
  const bare = parseShape(genesisSchema, {
    version: GENESIS_VERSION,
    chain,
    validators: validators.length > 0 ? validators : [ZERO_ADDRESS],
    perps: [],
    marginTables: [],
    tokens: [],
    spotPairs: [],
    accounts: [],
    liquidators: [],
    backstop: chain === "Mainnet" ? { user: MAINNET_BACKSTOP, usd: "0" } : null,
    hypePx: "1",
    staking: { validatorStake: "1", rewardReserve: "0" },
  });
  const tokens = readTokens(ledger, spotMeta("token_infos"), knownTokens);
  const state = createState({ ...bare, tokens });
  state.height = head.height;
  // Timed steps count their periods from here, so none makes up for the time before.
  state.time = file.ctx("time").time();
  state.hardfork = head.hardfork?.version ?? null;
  state.rules = rulesAt(head.hardfork);

  for (const info of spotMeta("spot_infos").items()) addPair(state, info);
  for (const [index, dex] of file.dexes.entries()) addDex(state, ledger, index, dex);
  Object.assign(ledger.imported, {
    tokens: tokens.length,
    spotPairs: state.spot.pairs.size,
    dexes: file.dexes.length,
    perps: allPerps(state).length,
  });
  return state;
}

/** The file's id of a perp is 10,000 times its dex plus its index, without the offset of actions. */
export function perpOf(dex: Perps, id: Part): Market {
  const asset = id.uint();
  const market = dex.markets[asset < ASSETS_PER_DEX ? asset : asset - dex.index * ASSETS_PER_DEX];
  if (!market) throw id.fault(`the dex has no asset ${asset}`);
  return market;
}

function readTokens(ledger: Ledger, infos: Part, known: readonly KnownToken[]): TokenTerms[] {
  const ids = new Map<string, Hex>(
    known.map((t) => [`${t.index ?? "first"} ${t.name}`, t.tokenId]),
  );
  const tokens: TokenTerms[] = [];
  for (const info of infos.items()) {
    const index = tokens.length;
    const spec = required(info.fields()("spec")).fields();
    const name = spec("name").text();
    const [szDecimals, weiDecimals] = [spec("szDecimals").uint(), spec("weiDecimals").uint()];
    if (index === MAX_TOKENS) throw infos.fault(`it has over ${MAX_TOKENS} tokens`);
    if (Math.max(szDecimals, weiDecimals) > MAX_DECIMALS) throw info.fault("too many decimals");
    const knownId = ids.get(`${index} ${name}`) ?? ids.get(`first ${name}`);
    ids.delete(`first ${name}`);
    if (knownId) ledger.count("tokenIds");
    const tokenId = knownId ?? derivedId(`imported token ${index}`, 16);
    const isCanonical = index < 2;
    tokens.push({ index, name, szDecimals, weiDecimals, tokenId, isCanonical, fullName: null });
  }
  return tokens;
}

/** Only the first pair has a name of its own. */
function addPair(state: ExchangeState, info: Part): void {
  const index = state.spot.pairs.size;
  const [base, quote] = info.fields()("tokens").pair();
  const tokens = [base.uint(), quote.uint()] as const;
  const names = tokens.map((token) => state.spot.tokens.get(token)?.name);
  const name = index === 0 ? names.join("/") : `@${index}`;
  seed.addPair(state, { index, name, tokens, isCanonical: index === 0 });
}

function addDex(state: ExchangeState, ledger: Ledger, index: number, { meta }: DexLayout): void {
  const universe = [...meta("universe").items()].map((asset) => asset.fields());
  const collateral = meta("collateralToken").uint();
  if (index === 0 && collateral !== state.spot.usdc.index) {
    throw meta("collateralToken").fault("expected USDC");
  }
  // A dex's name is the prefix of its coins.
  const name = universe[0]?.("name").text().split(":")[0] ?? `dex${index}`;
  const terms = { name, collateral, deployer: ZERO_ADDRESS, marginTables: [], ...NO_DEX_LIMITS };
  const dex = index === 0 ? state.perps : seed.addDex(state, terms);

  for (const [id, table] of meta("marginTableIdToMarginTable").entries()) {
    if (id.uint() >= FIRST_LISTED_TABLE_ID) addTable(ledger, dex, id.uint(), table.fields());
  }
  for (const asset of universe) {
    seed.addPerp(state, dex, {
      name: asset("name").text(),
      szDecimals: asset("szDecimals").uint(),
      marginTableId: asset("marginTableId").uint(),
      marginMode: asset("marginMode").present?.oneOf(MARGIN_MODES) ?? "normal",
      pricing: index === 0 ? "medians" : "submitted",
      px: 1,
    });
  }
}

/** A table whose tiers the engine refuses keeps its first, since perps refer to it. */
function addTable(ledger: Ledger, dex: Perps, id: number, table: Fields): void {
  const stated = [...table("margin_tiers").items()].map((tier) => tier.fields());
  const tiers = stated.map((tier) => ({
    lowerBound: tier("lower_bound").uint(),
    maxLeverage: tier("max_leverage").uint(),
  }));
  const description = table("description").present?.text() ?? "";
  ledger.take("marginTables", () => seed.addMarginTable(dex, { id, description, tiers }));
  const held = dex.table(id);
  if (!held) {
    const maxLeverage = tiers[0]?.maxLeverage ?? 1;
    seed.addMarginTable(dex, { id, description, tiers: [{ lowerBound: 0, maxLeverage }] });
  }
  for (const [at, { deduction }] of held?.tiers.entries() ?? []) {
    const subject = `tier ${at} of table ${id} in dex ${dex.index}`;
    ledger.check(
      "maintenanceDeductions",
      subject,
      stated[at]?.("maintenance_deduction").int(),
      deduction,
    );
  }
}
