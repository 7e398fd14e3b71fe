// Vaults, lending and staking.
import { z } from "zod";
import { address, decimalText, uint } from "../../input/fields.ts";
import {
  ASSUMED,
  DOCUMENTED,
  declare,
  declareVariants,
  ip,
  longText,
  orNull,
  shortText,
  userSigned,
} from "./declare.ts";

const nodeIp = z.object({ Ip: ip });

export const EARNING_ACTIONS = [
  declare("createVault", "Creates a vault, and gives its address", DOCUMENTED, {
    name: shortText,
    description: longText,
    initialUsd: uint,
    nonce: uint,
  }),
  declare(
    "vaultTransfer",
    "Deposits micro-USD into a vault, or withdraws it. A parent vault funds its children with it",
    { basis: "documented", onBehalfOf: "vault" },
    { vaultAddress: address, isDeposit: z.boolean(), usd: uint },
  ),
  declare("vaultDistribute", "Pays out to all depositors; zero closes the vault", ASSUMED, {
    vaultAddress: address,
    usd: uint,
  }),
  declare("vaultModify", "Changes a vault's two settings", DOCUMENTED, {
    vaultAddress: address,
    allowDeposits: orNull(z.boolean()),
    alwaysCloseOnWithdraw: orNull(z.boolean()),
  }),
  declare(
    "NetChildVaultPositionsAction",
    "Nets the opposite positions of a vault's children at the mark",
    { basis: "assumed", onBehalfOf: "vault" },
    { childVaultAddresses: z.array(address), assets: z.array(uint) },
  ),
  declare(
    "borrowLend",
    "Supplies, withdraws, borrows or repays; a null amount is all that can be",
    { basis: "assumed", onBehalfOf: "subAccount" },
    {
      operation: z.enum(["supply", "withdraw", "repay", "borrow"]),
      token: uint,
      amount: orNull(decimalText),
    },
  ),
  declare("cDeposit", "Moves HYPE from spot to staking", DOCUMENTED, {
    ...userSigned,
    wei: uint,
    nonce: uint,
  }),
  declare("cWithdraw", "Queues HYPE to return to spot in seven days", DOCUMENTED, {
    ...userSigned,
    wei: uint,
    nonce: uint,
  }),
  declare("tokenDelegate", "Delegates to a validator, or undelegates", DOCUMENTED, {
    ...userSigned,
    validator: address,
    wei: uint,
    isUndelegate: z.boolean(),
    nonce: uint,
  }),
  declare("linkStakingUser", "Asks for a staker's fee discount, or grants it", DOCUMENTED, {
    ...userSigned,
    user: address,
    isFinalize: z.boolean(),
    nonce: uint,
  }),
  declare(
    "stakingLinkDisableTradingUser",
    "Locks the linked trading user, whose funds pass to the staker a year later",
    DOCUMENTED,
    { ...userSigned, tradingUser: address, nonce: uint },
  ),
  declareVariants(
    "CValidatorAction",
    "Registers a validator, changes it, or removes it",
    { basis: "assumed", needsOwnKey: true },
    {
      register: z.object({
        profile: z.object({
          node_ip: nodeIp,
          name: shortText,
          description: longText,
          delegations_disabled: z.boolean(),
          commission_bps: uint,
          signer: address,
        }),
        unjailed: z.boolean(),
        initial_wei: uint,
      }),
      changeProfile: z.object({
        node_ip: orNull(nodeIp),
        name: orNull(shortText),
        description: orNull(longText),
        unjailed: z.boolean(),
        disable_delegations: orNull(z.boolean()),
        commission_bps: orNull(uint),
        signer: orNull(address),
      }),
      unregister: z.null(),
    },
  ),
  declareVariants(
    "CSignerAction",
    "Jails or unjails the signer's validator",
    { basis: "assumed", needsOwnKey: true },
    { jailSelf: z.null(), unjailSelf: z.null() },
  ),
  declare(
    "validatorL1Stream",
    "One validator's vote on the rate that aligned quote tokens owe",
    { basis: "documented", needsOwnKey: true },
    { riskFreeRate: decimalText },
  ),
] as const;
