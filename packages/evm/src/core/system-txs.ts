import {
  type Delivery,
  type EvmCall,
  type EvmTx,
  type Hex,
  NO_SIGNATURE,
  padded,
  toHex,
} from "@hl-replica/protocol";
import { base58 } from "@scure/base";
import { intrinsicGas } from "../execution/validity.ts";
import { AbiList } from "./abi.ts";

const HYPE_GAS = 30_000n;
const TOKEN_GAS = 200_000n;
const TRANSFER = { selector: "0xa9059cbb", abi: new AbiList("address, uint256") } as const;
const CORE_RECEIVE_WITH_DATA = {
  selector: "0x6ddde35e",
  abi: new AbiList("address, bytes32, uint32, uint256, uint64, bytes"),
} as const;

/** The unsigned, free transaction by which the token's system address pays it out. */
export function systemTxFor(delivery: Delivery, chainId: number, nonce: bigint): EvmTx {
  const { user, contract, amount, call } = delivery;
  const free = { type: 0, chainId, nonce, maxFee: 0n, maxTip: 0n, accessList: [] } as const;
  const unsigned = { ...free, ...NO_SIGNATURE };
  if (!contract) return { ...unsigned, gas: HYPE_GAS, to: user, value: amount, input: "0x" };

  const tx = { ...unsigned, gas: TOKEN_GAS, to: contract, value: 0n, input: inputFor(delivery) };
  if (!call) return tx;
  // With too little gas it is still a transaction, whose receipt shows that it failed.
  return { ...tx, gas: BigInt(Math.max(call.gasLimit, intrinsicGas(tx))) };
}

function inputFor({ user, amount, call }: Delivery): Hex {
  const { selector, abi } = call ? CORE_RECEIVE_WITH_DATA : TRANSFER;
  const values = call
    ? [user, recipientOf(call), call.chainId, amount, call.nonce, call.data]
    : [user, amount];
  const encoded = abi.encode(values);
  if (encoded === null) throw new Error("Core queued a transfer that has no ABI encoding.");
  return `${selector}${encoded.slice(2)}`;
}

/** Forty-four digits of base 58 can come to more than 32 bytes, of which the last count. */
function recipientOf({ recipient, encoding }: EvmCall): Hex {
  if (encoding === "hex") return padded(`0x${recipient.slice(2)}`, 32);
  return padded(toHex(base58.decode(recipient).subarray(-32)), 32);
}
