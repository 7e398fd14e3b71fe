// The bots deploy a token, a HIP-3 dex and an outcome. Each function reads from the state what is
// left to do, so a launch that was cut short goes on, and nothing is made twice.
import type { ExchangeState, Perps, SpotMarket } from "@hl-replica/engine";
import { linkableToken } from "@hl-replica/evm";
import {
  type Action,
  type Address,
  derivedId,
  type Millis,
  systemAddress,
  widePow10,
} from "@hl-replica/protocol";
import { DEX_DEPLOYER, SPOT_MAKER, TAKERS, TOKEN_DEPLOYER } from "./crew.ts";
import type { Job, Step } from "./hands.ts";

const TOKEN = { name: "DEMO", szDecimals: 2, weiDecimals: 8 };
const TOKEN_FULL_NAME = "Demo token";
const TOKEN_PX = "2.5";
const TOKEN_SUPPLY = { maker: 980_000_000n, taker: 10_000_000n };
const ERC20: Address = derivedId("devnet token contract", 20);
const ERC20_DECIMALS = 18;

const DEX = "demo";
const DEX_STAKE_HYPE = 500_000n;
const DEX_ASSETS = [
  { coin: `${DEX}:GOLD`, szDecimals: 4, oraclePx: "4000", marginTableId: 20 },
  { coin: `${DEX}:OIL`, szDecimals: 2, oraclePx: "70", marginTableId: 10 },
];

const OUTCOME: [string, string] = ["Demo rain", "It rains tomorrow."];

type Token = SpotMarket["base"];
type Outcome = NonNullable<SpotMarket["outcome"]>;

export function ownToken({ spot }: ExchangeState): Token | undefined {
  return spot.listTokens().find(({ deployer }) => deployer === TOKEN_DEPLOYER.address);
}

export function ownDex({ dexes }: ExchangeState): Perps | undefined {
  return dexes.all.find(({ deployment }) => deployment?.deployer === DEX_DEPLOYER.address);
}

/** Also once it has settled. */
export function ownOutcome({ outcomes }: ExchangeState): Outcome | undefined {
  for (const outcome of outcomes.byId.values()) {
    if (outcome.deployer === null && outcome.name === OUTCOME[0]) return outcome;
  }
  return undefined;
}

/** The next steps of each launch that is not complete. */
export function launchJobs(state: ExchangeState, now: Millis): Job[] {
  return [
    { name: "token", steps: launchToken(state, now) },
    { name: "dex", steps: launchDex(state) },
    { name: "outcome", steps: launchOutcome(state) },
  ].filter(({ steps }) => steps.length > 0);
}

function launchToken(state: ExchangeState, now: Millis): Step[] {
  const token = ownToken(state);
  if (!token) return registerToken(state, now);
  if (!token.hasGenesis) return createSupply(token);
  const { usdc } = state.spot;
  const pair = state.spot.pairOf(token, usdc);
  if (!pair) return [spotDeploy({ registerSpot: { tokens: [token.index, usdc.index] } })];
  if (!token.launch?.isComplete) {
    const spot = Number(pair.coin.slice(1));
    const registerHyperliquidity = { spot, startPx: TOKEN_PX, orderSz: "0", nOrders: 0 };
    return [spotDeploy({ registerHyperliquidity })];
  }
  return token.evmContract ? [] : linkToken(token);
}

/** It waits for the next auction if someone has won this one. */
function registerToken({ spot }: ExchangeState, now: Millis): Step[] {
  // A fork of a devnet with bots has the token, though not who deployed it.
  if (spot.listTokens().some(({ evmContract }) => evmContract?.address === ERC20)) return [];
  const { currentGas, endGas } = spot.tokenAuction.at(now);
  if (endGas !== null) return [];
  const tokens = { HYPE: spot.hype.format(currentGas) };
  const registerToken2 = { spec: TOKEN, maxGas: Number(currentGas), fullName: TOKEN_FULL_NAME };
  return [
    { control: { type: "fund", user: TOKEN_DEPLOYER.address, tokens } },
    spotDeploy({ registerToken2 }),
  ];
}

function createSupply({ index: token, unit }: Token): Step[] {
  const { maker, taker } = TOKEN_SUPPLY;
  const userAndWei: [Address, string][] = [
    [SPOT_MAKER.address, `${maker * unit}`],
    ...TAKERS.map(({ address }): [Address, string] => [address, `${taker * unit}`]),
  ];
  const maxSupply = `${(maker + BigInt(TAKERS.length) * taker) * unit}`;
  return [
    spotDeploy({ userGenesis: { token, userAndWei, existingTokenAndWei: [] } }),
    spotDeploy({ genesis: { token, maxSupply, noHyperliquidity: true } }),
  ];
}

/** The ERC-20's whole supply starts with the token's system address. */
function linkToken({ index: token, launch }: Token): Step[] {
  const evmExtraWeiDecimals = ERC20_DECIMALS - TOKEN.weiDecimals;
  const contract = linkableToken({
    name: TOKEN_FULL_NAME,
    symbol: TOKEN.name,
    decimals: ERC20_DECIMALS,
    supply: (launch?.maxSupply ?? 0n) * widePow10(evmExtraWeiDecimals),
    holder: systemAddress("20", token),
    finalizer: TOKEN_DEPLOYER.address,
  });
  const input = "customStorageSlot";
  return [
    { control: { type: "evm", action: { edit: { address: ERC20, ...contract } } } },
    spotDeploy({ requestEvmContract: { token, address: ERC20, evmExtraWeiDecimals } }),
    { by: TOKEN_DEPLOYER, action: { type: "finalizeEvmContract", token, input } },
  ];
}

function spotDeploy(variant: Omit<Extract<Action, { type: "spotDeploy" }>, "type">): Step {
  return { by: TOKEN_DEPLOYER, action: { type: "spotDeploy", ...variant } };
}

function launchDex(state: ExchangeState): Step[] {
  const dex = ownDex(state);
  const user = DEX_DEPLOYER.address;
  // A fork of a devnet with bots has the dex, but not its deployer's account.
  if (dex && !state.accounts.users.has(user))
    return [{ control: { type: "fund", user, usd: "1" } }];
  const asset = DEX_ASSETS[dex?.markets.length ?? 0];
  const isClosed = dex ? dex.deployment?.isDisabled : state.dexes.named(DEX) !== undefined;
  if (!asset || isClosed) return [];
  const collateralToken = state.spot.usdc.index;
  const schema = dex ? null : { fullName: "Demo dex", collateralToken, oracleUpdater: null };
  const assetRequest = { ...asset, marginMode: "normal" } as const;
  const registerAsset2 = { maxGas: null, assetRequest, dex: DEX, schema };
  return [...stake(state), { by: DEX_DEPLOYER, action: { type: "perpDeploy", registerAsset2 } }];
}

function stake({ staking, spot }: ExchangeState): Step[] {
  const by = DEX_DEPLOYER;
  const needed = DEX_STAKE_HYPE * spot.hype.unit;
  const [validator] = staking.founders;
  if (!validator || staking.peek(by.address).delegated >= needed) return [];
  const wei = Number(needed);
  const delegation = { validator, wei, isUndelegate: false };
  return [
    { control: { type: "fund", user: by.address, tokens: { HYPE: `${DEX_STAKE_HYPE}` } } },
    { by, action: (signed) => ({ type: "cDeposit", ...signed, wei }) },
    { by, action: (signed) => ({ type: "tokenDelegate", ...signed, ...delegation }) },
  ];
}

function launchOutcome(state: ExchangeState): Step[] {
  if (ownOutcome(state)) return [];
  const terms = { quoteToken: state.spot.usdc.index, nameAndDescription: OUTCOME };
  const O = { registerTokensAndStandaloneOutcome: terms };
  return [{ control: { type: "vote", action: { type: "validatorL1Vote", O } } }];
}
