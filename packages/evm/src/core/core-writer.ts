// What a contract hands to CoreWriter: a version byte, an id of three bytes, then ABI arguments.
import {
  type Address,
  formatExact,
  type Hex,
  InputError,
  padded,
  type SystemAction,
  ZERO_ADDRESS,
} from "@hl-replica/protocol";
import { AbiList } from "./abi.ts";

const VERSION = "0x01";
const HEAD_CHARS = 10;
const SPOT_DEX = 0xffff_ffff;
/** Of an order's price and size. */
const ORDER_DECIMALS = 8;
const SHARE_DECIMALS = 5;
const MAX_NAME_CHARS = 100;

interface Declaration {
  readonly name: string;
  readonly fields: string;
  readonly abi: AbiList;
  readonly read: (...values: never[]) => SystemAction;
}

function declare(name: string, fields: string, read: Declaration["read"]): Declaration {
  return { name, fields, abi: new AbiList(fields), read };
}

/** In the order of their ids, from 1. */
export const CORE_WRITER_ACTIONS: readonly Declaration[] = [
  declare(
    "Limit order",
    "uint32 asset, bool isBuy, uint64 px, uint64 sz, bool reduceOnly, uint8 tif, uint128 cloid",
    (a: number, b: boolean, px: bigint, sz: bigint, r: boolean, tif: number, cloid: bigint) => {
      const [p, s] = [formatExact(px, ORDER_DECIMALS), formatExact(sz, ORDER_DECIMALS)];
      const t = { limit: { tif: choice("tif", tif, 1, ["Alo", "Gtc", "Ioc"]) } };
      const c = cloid === 0n ? {} : { c: padded(cloid, 16) };
      return { type: "order", orders: [{ a, b, p, s, r, t, ...c }], grouping: "na" };
    },
  ),
  declare(
    "Vault transfer",
    "address vault, bool isDeposit, uint64 usd",
    (vaultAddress: Address, isDeposit: boolean, usd: bigint) => {
      return { type: "vaultTransfer", vaultAddress, isDeposit, usd: exact("usd", usd) };
    },
  ),
  declare(
    "Delegate",
    "address validator, uint64 amount, bool isUndelegate",
    (validator: Address, wei: bigint, isUndelegate: boolean) => {
      return { type: "tokenDelegate", validator, wei: exact("amount", wei), isUndelegate };
    },
  ),
  declare("Staking deposit", "uint64 amount", (wei: bigint) => {
    return { type: "cDeposit", wei: exact("amount", wei) };
  }),
  declare("Staking withdrawal", "uint64 amount", (wei: bigint) => {
    return { type: "cWithdraw", wei: exact("amount", wei) };
  }),
  declare(
    "Spot send",
    "address destination, uint64 token, uint64 amount",
    (destination: Address, token: bigint, wei: bigint) => {
      return { type: "SystemSpotSendAction", destination, token: exact("token", token), wei };
    },
  ),
  declare("USD class transfer", "uint64 ntl, bool toPerp", (ntl: bigint, toPerp: boolean) => {
    return { type: "SystemUsdClassTransferAction", ntl: exact("ntl", ntl), toPerp };
  }),
  declare(
    "Finalize EVM contract",
    "uint64 token, uint8 variant, uint64 createNonce",
    (token: bigint, variant: number, nonce: bigint) => {
      const kind = choice("variant", variant, 1, [
        "create",
        "firstStorageSlot",
        "customStorageSlot",
      ]);
      const input = kind === "create" ? { create: { nonce: exact("createNonce", nonce) } } : kind;
      return { type: "finalizeEvmContract", token: exact("token", token), input };
    },
  ),
  declare("Add API wallet", "address wallet, string name", (wallet: Address, name: string) => {
    if (name.length > MAX_NAME_CHARS) throw fault(`name has over ${MAX_NAME_CHARS} characters`);
    return { type: "approveAgent", agentAddress: wallet, agentName: name };
  }),
  declare("Cancel by oid", "uint32 asset, uint64 oid", (a: number, oid: bigint) => {
    return { type: "cancel", cancels: [{ a, o: exact("oid", oid) }] };
  }),
  declare("Cancel by cloid", "uint32 asset, uint128 cloid", (asset: number, cloid: bigint) => {
    return { type: "cancelByCloid", cancels: [{ asset, cloid: padded(cloid, 16) }] };
  }),
  declare(
    "Approve builder fee",
    "uint64 maxFeeRate, address builder",
    (tenthsOfBps: bigint, builder: Address) => {
      return { type: "approveBuilderFee", maxFeeRate: `${formatExact(tenthsOfBps, 3)}%`, builder };
    },
  ),
  declare(
    "Send asset",
    "address destination, address subAccount, uint32 sourceDex, uint32 destinationDex, uint64 token, uint64 amount",
    (destination: Address, sub: Address, from: number, to: number, token: bigint, wei: bigint) => ({
      type: "SystemSendAssetAction",
      destination,
      fromSubAccount: sub === ZERO_ADDRESS ? null : sub,
      sourceDex: from === SPOT_DEX ? null : from,
      destinationDex: to === SPOT_DEX ? null : to,
      token: exact("token", token),
      wei,
    }),
  ),
  declare(
    "Reflect EVM supply",
    "uint64 token, uint64 amount, bool isMint",
    (index: bigint, wei: bigint, isMint: boolean) => {
      const token = exact("token", index);
      return { type: "SystemAlignedQuoteSupplyDeltaAction", token, wei, isMint };
    },
  ),
  declare(
    "Supply or withdraw in lending",
    "uint8 operation, uint64 token, uint64 amount",
    (operation: number, token: bigint, wei: bigint) => ({
      type: "SystemBoleAction",
      operation: choice("operation", operation, 0, ["supply", "withdraw"]),
      token: exact("token", token),
      wei: wei === 0n ? null : wei,
    }),
  ),
  declare("Set abstraction", "address user, uint8 mode", (user: Address, mode: number) => {
    const abstraction = choice("mode", mode, 1, ["disabled", "unifiedAccount", "portfolioMargin"]);
    return { type: "userSetAbstraction", user, abstraction };
  }),
  declare(
    "Outcome operation",
    "uint8 operation, uint32 question, uint32 outcome, uint64 amount",
    outcomeOperation,
  ),
];

/** Throws an input error that says why Core cannot take it. */
export function decodeCoreWriterAction(data: Hex): { id: number; action: SystemAction } {
  if (data.length < HEAD_CHARS) throw fault("it is shorter than a version and an id");
  if (!data.startsWith(VERSION)) throw fault(`its version is ${data.slice(0, 4)}, not ${VERSION}`);
  const id = Number.parseInt(data.slice(VERSION.length, HEAD_CHARS), 16);
  const declared = CORE_WRITER_ACTIONS[id - 1];
  if (!declared) throw fault(`no action has the id ${id}`);
  const values = declared.abi.decode(`0x${data.slice(HEAD_CHARS)}`);
  if (!values) throw fault(`action ${id} takes the ABI encoding of (${declared.fields})`);
  return { id, action: Reflect.apply(declared.read, null, values) };
}

function outcomeOperation(
  op: number,
  question: number,
  outcome: number,
  wei: bigint,
): SystemAction {
  const kind = choice("operation", op, 0, ["split", "merge", "mergeQuestion", "negate"]);
  const [type, amount] = ["userOutcome", formatExact(wei, SHARE_DECIMALS)] as const;
  if (kind === "negate") return { type, negateOutcome: { question, outcome, amount } };

  const unused = kind === "mergeQuestion" ? outcome : question;
  if (unused !== 0) throw fault("the field that its operation does not use is not zero");
  if (kind === "split") return { type, splitOutcome: { outcome, amount } };
  const orAll = wei === 0n ? null : amount;
  return kind === "merge"
    ? { type, mergeOutcome: { outcome, amount: orAll } }
    : { type, mergeQuestion: { question, amount: orAll } };
}

function choice<const Name>(field: string, code: number, first: number, names: Name[]): Name {
  const name = names[code - first];
  if (name !== undefined) return name;
  throw fault(`${field} must be from ${first} to ${first + names.length - 1}`);
}

function exact(field: string, value: bigint): number {
  if (value > Number.MAX_SAFE_INTEGER) throw fault(`${field} is over 2^53 - 1`);
  return Number(value);
}

function fault(cause: string): InputError {
  return new InputError("badShape", cause);
}
