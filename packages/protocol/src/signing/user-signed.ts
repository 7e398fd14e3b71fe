import { quantity } from "../input/fields.ts";
import { atPlace } from "../input/input-error.ts";
import { parseShape } from "../input/json.ts";
import { hashStruct, type StructFields } from "./eip712.ts";
import { domainSeparator, typedDataDigest } from "./typed-data.ts";

export interface UserSignedType {
  readonly name: string;
  /** The fields that follow `hyperliquidChain`. */
  readonly fields: StructFields;
}

const nonce = "uint64";
const time = "uint64";

const FIELDS: Record<string, StructFields> = {
  approveAgent: { agentAddress: "address", agentName: "string", nonce },
  approveBuilderFee: { maxFeeRate: "string", builder: "address", nonce },
  cDeposit: { wei: "uint64", nonce },
  cWithdraw: { wei: "uint64", nonce },
  convertToMultiSigUser: { signers: "string", nonce },
  linkStakingUser: { user: "address", isFinalize: "bool", nonce },
  sendAsset: {
    destination: "string",
    sourceDex: "string",
    destinationDex: "string",
    token: "string",
    amount: "string",
    fromSubAccount: "string",
    nonce,
  },
  sendToEvmWithData: {
    token: "string",
    amount: "string",
    sourceDex: "string",
    destinationRecipient: "string",
    addressEncoding: "string",
    destinationChainId: "uint32",
    gasLimit: "uint64",
    data: "bytes",
    nonce,
  },
  spotSend: { destination: "string", token: "string", amount: "string", time },
  stakingLinkDisableTradingUser: { tradingUser: "address", nonce },
  tokenDelegate: { validator: "address", wei: "uint64", isUndelegate: "bool", nonce },
  usdClassTransfer: { amount: "string", toPerp: "bool", nonce },
  usdSend: { destination: "string", amount: "string", time },
  userDexAbstraction: { user: "address", enabled: "bool", nonce },
  userPortfolioMargin: { user: "address", enabled: "bool", nonce },
  userSetAbstraction: { user: "address", abstraction: "string", nonce },
  withdraw3: { destination: "string", amount: "string", time },
};

/** The action types that a wallet signs as readable typed data. All others are L1 actions. */
export const USER_SIGNED_TYPES: ReadonlyMap<string, UserSignedType> = new Map(
  Object.entries(FIELDS).map(([type, fields]) => [type, { name: structName(type), fields }]),
);

function structName(type: string): string {
  return type === "withdraw3" ? "Withdraw" : type.charAt(0).toUpperCase() + type.slice(1);
}

// The server stores a letter and checks the signature against the long name.
const ABSTRACTION_NAMES = new Map<unknown, string>([
  ["i", "disabled"],
  ["u", "unifiedAccount"],
  ["p", "portfolioMargin"],
  ["d", "dexAbstraction"],
]);

export function userSignedDigest(
  { name, fields }: UserSignedType,
  message: Readonly<Record<string, unknown>>,
): Uint8Array {
  const chainId = atPlace("signatureChainId", () => parseShape(quantity, message.signatureChainId));
  const structHash = hashStruct(
    `HyperliquidTransaction:${name}`,
    { hyperliquidChain: "string", ...fields },
    {
      ...message,
      agentName: message.agentName ?? "",
      abstraction: ABSTRACTION_NAMES.get(message.abstraction) ?? message.abstraction,
    },
  );
  const domain = domainSeparator("HyperliquidSignTransaction", BigInt(chainId));
  return typedDataDigest(domain, structHash);
}
