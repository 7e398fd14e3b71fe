import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { launchNode, run } from "../program.ts";
import { Devnet } from "../sdk/devnet.ts";
import { evmClient } from "./clients.ts";

/** One devnet for a file's tests. It makes a block for each transaction, and must replay at the end. */
export function sharedDevnet() {
  const net = {};
  const dir = mkdtempSync(join(tmpdir(), "hl-replica-test-"));
  let kill = null;
  beforeAll(async () => {
    const node = await launchNode(
      (end) => {
        kill = end;
      },
      ["--data-dir", dir],
    );
    net.core = new Devnet(node);
    net.node = node;
    net.url = `${node.url}/evm`;
    net.evm = evmClient(net.url);
    /** A user of Core with HYPE for gas. Its EVM client is `.evm`. */
    net.user = async (funds = { usd: "1000" }) => net.withEvm(await net.core.user(funds));
    net.withEvm = async (client) => {
      await net.core.dev({ type: "fund", user: client.user, evm: "100" });
      return Object.assign(client, { evm: evmClient(net.url, client.wallet) });
    };
    await net.evm.setAutomine(true);
  });
  afterAll(async () => {
    try {
      const { height } = await net.node.health();
      expect(await net.node.stop()).toBe(0);
      expect(net.node.log).not.toMatch(/"level":(?:50|60|"error")/);
      const { code, json } = await run("replay", dir, "--json");
      expect([code, json.differences, json.height >= height]).toEqual([0, [], true]);
    } finally {
      await kill();
      rmSync(dir, { recursive: true, force: true });
    }
  });
  return net;
}
