// Mainnet's snapshot has hundreds of megabytes, so it is parsed a market at a time.
import { atPlace, field, InputError, l4Market, messageOf, parseShape } from "@hl-replica/protocol";
import type { Source } from "@hl-replica/storage";
import { JSONParser } from "@streamparser/json";
import { MirrorBooks } from "./mirror-books.ts";

const MAX_SNAPSHOT_BYTES = 1024 * 1024 * 1024;
const NEEDS = "An L4 snapshot for a mirror must include the height and the users.";

export async function loadSnapshot(
  source: Source,
): Promise<{ height: number; books: MirrorBooks }> {
  const books = new MirrorBooks();
  let height: number | undefined;
  const parser = new JSONParser({ paths: ["$.0", "$.1.*"], keepStack: false });
  parser.onValue = ({ value, stack }) => {
    if (stack.length > 1) return loadMarket(books, value);
    height = field.uint.safeParse(value).data;
    if (height === undefined) throw new InputError("badShape", NEEDS);
  };

  let length = 0;
  try {
    for await (const chunk of source.open()) {
      length += chunk.length;
      if (length > MAX_SNAPSHOT_BYTES)
        throw new InputError("tooLarge", `it is over ${MAX_SNAPSHOT_BYTES} bytes long`);
      parser.write(chunk);
    }
    if (!parser.isEnded) throw new InputError("cutOff", "the file is cut off");
    if (height === undefined) throw new InputError("badShape", NEEDS);
    return { height, books };
  } catch (error) {
    if (error instanceof InputError)
      throw new InputError(error.code, `${source.name}: ${error.message}`);
    throw new InputError(
      "unreadable",
      `${source.name}: cannot read it as JSON (${messageOf(error)})`,
    );
  }
}

function loadMarket(books: MirrorBooks, value: unknown): void {
  const name = Array.isArray(value) ? String(value[0]).slice(0, 64) : "a market";
  const { coin, sides, triggers } = atPlace(name, () => {
    try {
      return parseShape(l4Market, value);
    } catch (error) {
      throw new InputError("badShape", `${messageOf(error)}. ${NEEDS}`);
    }
  });
  books.list(coin);
  for (const [side, entries] of [
    ["B", sides[0]],
    ["A", sides[1]],
    [null, triggers],
  ] as const) {
    for (const [user, order] of entries) {
      if (order.coin !== coin || order.side !== (side ?? order.side)) {
        const place = side ? `${coin} ${side}` : coin;
        throw new InputError(
          "badShape",
          `order ${order.oid} is ${order.coin} ${order.side}, but is listed under ${place}`,
        );
      }
      books.load(user, order);
    }
  }
}
