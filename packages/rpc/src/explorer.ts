import { field } from "@hl-replica/protocol";
import { answerFrom } from "./info/answer.ts";
import { declare, type InfoRequest } from "./info/declare.ts";
import type { Service } from "./service.ts";

const MAX_USER_TXS = 300;

export const EXPLORER_REQUESTS: ReadonlyMap<string, InfoRequest> = new Map(
  Object.entries({
    blockDetails: declare(
      "A block and its actions, in the order that they ran",
      { height: field.uint },
      async ({ history }, { height }) => {
        const blockDetails = await history.block(height);
        return blockDetails
          ? { type: "blockDetails", blockDetails }
          : failure(`invalid block height: ${height}`);
      },
    ),

    txDetails: declare(
      "One action, by the hash in a fill or status",
      { hash: field.hash },
      ({ history }, { hash }) => {
        const tx = history.transaction(hash);
        return tx ? { type: "txDetails", tx } : failure(`invalid transaction hash: ${hash}`);
      },
    ),

    userDetails: declare(
      "A user's latest 300 actions",
      { user: field.address },
      async ({ history }, { user }) => {
        return { type: "userDetails", txs: await history.transactionsOf(user, MAX_USER_TXS) };
      },
    ),
  }),
);

export function answerExplorer(service: Service, body: unknown): Promise<unknown> {
  return answerFrom(EXPLORER_REQUESTS, "/explorer", service, body);
}

function failure(message: string): object {
  return { type: "error", message };
}
