import {
  type Address,
  type EvmBlock,
  type EvmRecord,
  evmTxHash,
  InputError,
  type RecordedSystemTx,
} from "@hl-replica/protocol";
import { systemSenders, type TokenLinks, userSenders } from "../evm-files/senders.ts";

const TRANSFER_TOPIC = "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef";
const SYSTEM_ADDRESS_TOPIC = /^0x0{24}(200{30}[0-9a-f]{8})$/;

/** With its hashes and senders. A system transaction that has no receipt is left out. */
export function servedBlock(record: EvmRecord, links: TokenLinks): EvmBlock {
  const senders = userSenders(record);
  const txs = record.txs.map(({ tx, receipt }, index) => {
    const from = senders[index];
    if (from) return { tx, hash: evmTxHash(tx), from, receipt };
    throw new InputError("badShape", `the signature of transaction ${index} recovers no sender`);
  });
  const withReceipts = record.systemTxs.filter(({ receipt }) => receipt !== null);
  const ofSystemTxs = systemSenders({ ...record, systemTxs: withReceipts }, links, loggedSender);
  const systemTxs = withReceipts.flatMap(({ tx, receipt }, index) => {
    const from = ofSystemTxs[index];
    return receipt && from ? { tx, hash: evmTxHash(tx), from, receipt } : [];
  });
  const precompileCalls = [...(record.precompileCalls?.values() ?? [])].flat();
  return { ...record, systemTxs, txs, precompileCalls };
}

/** A token logs the system address that pays it out. */
function loggedSender({ tx, receipt }: RecordedSystemTx): Address | null {
  for (const { address, topics } of receipt?.logs ?? []) {
    const digits = SYSTEM_ADDRESS_TOPIC.exec(topics[1] ?? "")?.[1];
    if (digits && address === tx.to && topics[0] === TRANSFER_TOPIC) return `0x${digits}`;
  }
  return null;
}
