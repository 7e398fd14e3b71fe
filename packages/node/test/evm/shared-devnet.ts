import { afterAll, beforeAll, expect } from "vitest";
import { launchNode } from "../program.ts";
import { Devnet } from "../sdk/devnet.ts";
import { evmClient } from "./clients.ts";

/** One devnet for a file's tests. It makes a block for each transaction. */
export function sharedDevnet() {
  const net = {};
  let kill = null;
  beforeAll(async () => {
    const node = await launchNode((end) => {
      kill = end;
    }, []);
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
    await kill();
    expect(net.node.log).not.toMatch(/"level":(?:50|60|"error")/);
  });
  return net;
}
