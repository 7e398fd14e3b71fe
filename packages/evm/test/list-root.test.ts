import { createMPT } from "@ethereumjs/mpt";
import { fromHex, toHex } from "@hl-replica/protocol";
import { toRlp } from "viem";
import { expect, test } from "vitest";
import { listRoot } from "../../protocol/src/evm/list-root.ts";

// Around each count at which the keys gain a nibble, a byte or a fork.
const COUNTS = [0, 1, 2, 3, 16, 17, 127, 128, 129, 130, 144, 145, 256, 257, 258, 300];

test.each([1, 40])(
  "the root of a list of %i-byte items is that of the library's trie",
  async (bytes) => {
    const trie = await createMPT();
    const items = [];
    for (const count of COUNTS) {
      while (items.length < count) {
        const index = items.length.toString(16);
        const key =
          items.length === 0 ? "0x" : `0x${index.padStart(index.length + (index.length % 2), "0")}`;
        items.push(Buffer.alloc(bytes, items.length + 1));
        await trie.put(fromHex(toRlp(key)), items.at(-1));
      }
      expect(listRoot(items), `${count} items`).toBe(toHex(trie.root()));
    }
  },
);
