// The logs that Core acts on.
import {
  type Address,
  byteLength,
  type Deposit,
  type EvmBlock,
  type EvmLog,
  type Hex,
  HYPE_SYSTEM_ADDRESS,
  InputError,
  keccak256,
  toHex,
  type WrittenByContract,
} from "@hl-replica/protocol";
import { AbiList } from "./abi.ts";
import { decodeCoreWriterAction } from "./core-writer.ts";
import { CORE_WRITER } from "./system-contracts.ts";

const RECEIVED = topicOf("Received(address,uint256)");
const TRANSFER = topicOf("Transfer(address,address,uint256)");
const RAW_ACTION = topicOf("RawAction(address,bytes)");
const TOKEN_SYSTEM_ADDRESS = /^0x0{24}20{27}/;
const BYTES = new AbiList("bytes");
const MAX_SHOWN_CHARS = 2 + 2 * 1024;

export function logsForCore({ systemTxs, txs }: EvmBlock): {
  deposits: Deposit[];
  written: WrittenByContract[];
} {
  const logs = [...systemTxs, ...txs].flatMap(({ hash, receipt }) =>
    receipt.logs.map((log) => [hash, log] as const),
  );
  return {
    deposits: logs.flatMap(([hash, log]) => depositIn(hash, log) ?? []),
    written: logs.flatMap(([hash, log]) => actionIn(hash, log) ?? []),
  };
}

function depositIn(txHash: Hex, { address: contract, topics, data }: EvmLog): Deposit | null {
  const [event, from, to = "0x"] = topics;
  const isHype = contract === HYPE_SYSTEM_ADDRESS && event === RECEIVED;
  const isToken = event === TRANSFER && topics.length === 3 && TOKEN_SYSTEM_ADDRESS.test(to);
  if (!from || byteLength(data) !== 32 || !(isHype || isToken)) return null;
  const systemAddress = isHype ? contract : addressIn(to);
  return { txHash, user: addressIn(from), systemAddress, contract, amount: BigInt(data) };
}

function actionIn(txHash: Hex, log: EvmLog): WrittenByContract | null {
  const [event, sender] = log.topics;
  if (log.address !== CORE_WRITER || event !== RAW_ACTION || !sender) return null;
  const [payload] = BYTES.decode(log.data) ?? ["0x"];
  const data: Hex = `0x${String(payload).slice(2)}`;
  const origin = { txHash, user: addressIn(sender) };
  try {
    return { ...origin, ...decodeCoreWriterAction(data) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...origin, data: `0x${data.slice(2, MAX_SHOWN_CHARS)}`, fault: error.message };
  }
}

function addressIn(topic: Hex): Address {
  return `0x${topic.slice(-40)}`;
}

function topicOf(signature: string): Hex {
  return toHex(keccak256(Buffer.from(signature)));
}
