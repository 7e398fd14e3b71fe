import { commitmentsOf, evmBlockHash } from "../header.ts";
import type { EvmRecord } from "./record.ts";

export interface Commitment {
  readonly name: "hash" | "transactionsRoot" | "receiptsRoot" | "logsBloom" | "gasUsed";
  readonly recorded: string | number;
  readonly computed: string | number;
}

/** What a record says of itself, beside what its content gives. */
export function commitmentsIn({ hash, header, txs }: EvmRecord): Commitment[] {
  const computed = commitmentsOf(txs);
  const ofBody = (["transactionsRoot", "receiptsRoot", "logsBloom", "gasUsed"] as const).map(
    (name) => ({ name, recorded: header[name], computed: computed[name] }),
  );
  return [{ name: "hash", recorded: hash, computed: evmBlockHash(header) }, ...ofBody];
}
