import { atPlace, InputError, l4Snapshot, parseJson, parseShape } from "@hl-replica/protocol";
import { type Source, wholeText } from "@hl-replica/storage";
import { MirrorBooks } from "./mirror-books.ts";

/** Just under the longest string that Node can hold. */
const MAX_SNAPSHOT_BYTES = 500 * 1024 * 1024;

export async function loadSnapshot(
  source: Source,
): Promise<{ height: number; books: MirrorBooks }> {
  const text = await wholeText(source, MAX_SNAPSHOT_BYTES);
  const [height, coins] = atPlace(source.name, () => {
    const value = parseJson(text);
    try {
      return parseShape(l4Snapshot, value);
    } catch (error) {
      const hint = "An L4 snapshot for a mirror must include the height and the users.";
      throw error instanceof InputError
        ? new InputError(error.code, `${error.message}. ${hint}`)
        : error;
    }
  });
  const books = new MirrorBooks();
  for (const [coin, sides] of coins) {
    books.list(coin);
    for (const [at, entries] of sides.entries()) {
      const side = at === 0 ? "B" : "A";
      for (const [user, order] of entries) {
        if (order.coin !== coin || (order.side !== side && !order.isTrigger)) {
          const cause = `order ${order.oid} is ${order.coin} ${order.side}, but is listed under ${coin} ${side}`;
          throw new InputError("badShape", `${source.name}: ${cause}`);
        }
        books.load(user, order);
      }
    }
  }
  return { height, books };
}
