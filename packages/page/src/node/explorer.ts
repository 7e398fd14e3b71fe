import type { Block, Transaction } from "./answers.ts";
import { post } from "./http.ts";

export async function blockAt(height: number): Promise<Block | null> {
  const answer = await post<{ blockDetails?: Block }>("explorer", { type: "blockDetails", height });
  return answer.blockDetails ?? null;
}

export async function actionWith(hash: string): Promise<Transaction | null> {
  const answer = await post<{ tx?: Transaction }>("explorer", { type: "txDetails", hash });
  return answer.tx ?? null;
}

export async function actionsOf(user: string): Promise<Transaction[]> {
  return (await post<{ txs: Transaction[] }>("explorer", { type: "userDetails", user })).txs;
}
