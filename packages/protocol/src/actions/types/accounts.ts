import { z } from "zod";
import { address, omissible, uint } from "../../input/fields.ts";
import {
  ASSUMED,
  DOCUMENTED,
  declare,
  ip,
  longText,
  percent,
  shortText,
  userSigned,
} from "./declare.ts";

const name = z.string().max(64);
const forSubAccounts = { basis: "documented", onBehalfOf: "subAccount" } as const;
const modeLetter = z.enum(["i", "u", "p"]);

export const ACCOUNT_ACTIONS = [
  declare("approveAgent", "Lets an API wallet sign L1 actions for the user", DOCUMENTED, {
    ...userSigned,
    agentAddress: address,
    agentName: omissible(name),
    nonce: uint,
  }),
  declare("createSubAccount", "Creates a sub-account, and gives its address", DOCUMENTED, { name }),
  declare("subAccountModify", "Renames a sub-account", ASSUMED, { subAccountUser: address, name }),
  declare(
    "convertToMultiSigUser",
    "Sets the account's signers and threshold, or with `null` removes them",
    DOCUMENTED,
    { ...userSigned, signers: longText, nonce: uint },
  ),
  declare("setDisplayName", "Sets the user's public name; an empty one removes it", ASSUMED, {
    displayName: shortText,
  }),
  declare("registerReferrer", "Creates the user's referral code", DOCUMENTED, { code: name }),
  declare("setReferrer", "Joins a referral code", DOCUMENTED, { code: name }),
  declare(
    "approveBuilderFee",
    "Sets the highest fee that a builder may charge the user",
    DOCUMENTED,
    { ...userSigned, maxFeeRate: percent, builder: address, nonce: uint },
  ),
  declare("claimRewards", "Pays referrer and builder rewards into spot", DOCUMENTED, {}),
  declare("reserveRequestWeight", "Buys requests under the address limit", DOCUMENTED, {
    weight: uint,
    destination: omissible(address),
  }),
  declare("userSetAbstraction", "Sets the mode of the user or a sub-account", DOCUMENTED, {
    ...userSigned,
    user: address,
    // Inside a multiSig the mode travels as its letter.
    abstraction: z.enum(["disabled", "unifiedAccount", "portfolioMargin", ...modeLetter.options]),
    nonce: uint,
  }),
  declare("agentSetAbstraction", "Sets the mode, if none has been set", forSubAccounts, {
    abstraction: modeLetter,
  }),
  declare("userDexAbstraction", "Turns dex abstraction on or off", DOCUMENTED, {
    ...userSigned,
    user: address,
    enabled: z.boolean(),
    nonce: uint,
  }),
  declare(
    "agentEnableDexAbstraction",
    "Turns dex abstraction on, if no mode has been set",
    forSubAccounts,
    {},
  ),
  declare("userPortfolioMargin", "Turns portfolio margin on or off", ASSUMED, {
    ...userSigned,
    user: address,
    enabled: z.boolean(),
    nonce: uint,
  }),
  declare(
    "spotUser",
    "Opts out of the daily dust conversion, or back in",
    { basis: "assumed", onBehalfOf: "subAccount" },
    { toggleSpotDusting: z.object({ optOut: z.boolean() }) },
  ),
  declare(
    "evmUserModify",
    "Sends the user's later EVM transactions to big blocks, or to small ones",
    DOCUMENTED,
    {
      usingBigBlocks: z.boolean(),
    },
  ),
  declare("gossipPriorityBid", "Buys a gossip slot for an IP address", DOCUMENTED, {
    slotId: uint,
    ip,
    maxGas: uint,
  }),
] as const;
