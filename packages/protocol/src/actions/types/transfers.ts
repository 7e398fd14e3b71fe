import { z } from "zod";
import { address, addressText, bytes, decimalText, uint } from "../../input/fields.ts";
import { ASSUMED, DOCUMENTED, declare, shortText, userSigned } from "./declare.ts";

const assetTransfer = {
  destination: addressText,
  sourceDex: shortText,
  destinationDex: shortText,
  token: shortText,
  amount: decimalText,
  fromSubAccount: z.union([z.literal(""), addressText]).default(""),
  nonce: uint,
};

const classAmount = shortText.regex(
  /^\d+(?:\.\d+)?(?:\s+subaccount:0x[0-9a-fA-F]{40})?$/,
  'expected an amount, which " subaccount:0x…" may follow',
);

export const TRANSFER_ACTIONS = [
  declare("usdSend", "Sends perp USDC to another user", DOCUMENTED, {
    ...userSigned,
    destination: addressText,
    amount: decimalText,
    time: uint,
  }),
  declare("spotSend", "Sends a spot token to another user", DOCUMENTED, {
    ...userSigned,
    destination: addressText,
    token: shortText,
    amount: decimalText,
    time: uint,
  }),
  declare("usdClassTransfer", "Moves USDC between spot and the main dex", DOCUMENTED, {
    ...userSigned,
    amount: classAmount,
    toPerp: z.boolean(),
    nonce: uint,
  }),
  declare("sendAsset", "Moves a token between users, dexes and spot", DOCUMENTED, {
    ...userSigned,
    ...assetTransfer,
  }),
  declare(
    "agentSendAsset",
    "The same, among the user and its sub-accounts",
    DOCUMENTED,
    assetTransfer,
  ),
  declare("subAccountTransfer", "Moves perp micro-USD to or from a sub-account", ASSUMED, {
    subAccountUser: address,
    isDeposit: z.boolean(),
    usd: uint,
  }),
  declare("subAccountSpotTransfer", "Moves a spot token to or from a sub-account", ASSUMED, {
    subAccountUser: address,
    isDeposit: z.boolean(),
    token: shortText,
    amount: decimalText,
  }),
  declare("withdraw3", "Withdraws perp USDC over the bridge", DOCUMENTED, {
    ...userSigned,
    destination: addressText,
    amount: decimalText,
    time: uint,
  }),
  declare("sendToEvmWithData", "Sends a linked token to its contract, with data", DOCUMENTED, {
    ...userSigned,
    token: shortText,
    amount: decimalText,
    sourceDex: shortText,
    destinationRecipient: shortText,
    addressEncoding: z.enum(["hex", "base58"]),
    destinationChainId: uint.max(0xffff_ffff),
    gasLimit: uint,
    data: bytes,
    nonce: uint,
  }),
] as const;
