import { z } from "zod";
import { lowerCase } from "../../ids/hex.ts";
import {
  address,
  bytes,
  decimal,
  hash,
  omissible,
  quantity,
  signature,
  uint,
} from "../../input/fields.ts";
import { ASSUMED, declare, declareVariants, shortText } from "./declare.ts";

const coinPrices = z.array(z.tuple([z.string(), decimal]));

export const VALIDATOR_DUTIES = [
  declare("SetGlobalAction", "Submits the oracle and mark price of each asset", ASSUMED, {
    pxs: z.array(z.tuple([decimal.nullable(), decimal.nullable()])),
    externalPerpPxs: coinPrices,
    usdtUsdcPx: decimal.nullable(),
    nativePx: decimal.nullable(),
  }),
  declare(
    "validatorL1UpdateReferenceOracle",
    "One validator's spot and external perp prices",
    ASSUMED,
    { oraclePxs: coinPrices, externalPerpPxs: coinPrices },
  ),
  declare("voteAppHash", "Votes for the app hash of a height", ASSUMED, {
    height: uint,
    appHash: hash,
    signature,
  }),
  declare("VoteEthDepositAction", "Votes that a bridge deposit has happened", ASSUMED, {
    user: address,
    usd: uint,
    ethId: z.object({ b: uint, e: shortText, h: hash, i: uint, t: uint }),
  }),
  declare("ValidatorSignWithdrawalAction", "Signs a pending withdrawal", ASSUMED, {
    user: address,
    destination: address,
    usd: uint,
    nonce: uint,
    signature,
  }),
  declare("VoteEthFinalizedWithdrawalAction", "Votes that a withdrawal has been paid", ASSUMED, {
    user: address,
    destination: address,
    nonce: uint,
    usd: uint,
    ethTxHash: hash,
  }),
  declare("signValidatorSetUpdate", "Signs an epoch's validator set for the bridge", ASSUMED, {
    epoch: uint,
  }),
  declare("VoteEthFinalizedValidatorSetUpdate", "Votes that the bridge has that set", ASSUMED, {
    epoch: uint,
  }),
] as const;

/** This project's own actions behind `/dev`. Only a validator of the genesis may sign them. */
export const DEVNET_ACTIONS = [
  declare("DevnetDelistAction", "Settles and closes a market; behind `/dev` `delist`", ASSUMED, {
    asset: uint,
  }),
  declare(
    "DevnetAdvanceTimeAction",
    "Lets chain time run ahead; behind `/dev` `advanceTime`",
    ASSUMED,
    { ms: uint },
  ),
  declare(
    "DevnetFundAction",
    "Credits perp USDC, tokens, volume and EVM HYPE; behind `/dev` `fund`",
    ASSUMED,
    {
      user: address,
      usd: omissible(decimal),
      tokens: omissible(z.array(z.tuple([shortText, decimal]))),
      volume: omissible(decimal),
      evm: omissible(decimal),
    },
  ),
  declare(
    "DevnetSetPriceAction",
    "Sets a HIP-3 market's prices past the deployer's limits; behind `/dev` `setOracle`",
    ASSUMED,
    { asset: uint, px: decimal },
  ),
  declare(
    "DevnetMoveBookAction",
    "Moves the orders of a market's stand-in to a new price; behind `/dev` `setOracle`",
    ASSUMED,
    { asset: uint, px: decimal },
  ),
  declareVariants(
    "DevnetEvmAction",
    "Edits the EVM's state, sends as any address, or makes an EVM block; behind `anvil_` methods and `/dev` `mine`",
    ASSUMED,
    {
      edit: z.object({
        address,
        balance: omissible(quantity),
        nonce: omissible(uint),
        code: omissible(bytes.transform(lowerCase)),
        storage: omissible(z.array(z.tuple([hash, hash]))),
      }),
      send: z.object({ from: address, data: bytes.transform(lowerCase) }),
      mine: z.object({ big: z.boolean() }),
    },
  ),
] as const;
