// What `import … from "hl-replica"` gives. The bundler joins its declarations to those of types.ts.
import { InputError, messageOf } from "@hl-replica/protocol";
import type { DevType } from "@hl-replica/rpc";
import { leaveCollectorAlone } from "../collector.ts";
import { startDevnet as startNode } from "../devnet/devnet.ts";
import { testWallets } from "../devnet/test-wallets.ts";
import { postDev } from "./dev-client.ts";
import { inTermsOfOptions, readOptions } from "./options.ts";
import type { Devnet, DevnetOptions, Explanation } from "./types.ts";

export type * from "./types.ts";

/** Starts a chain in this process, and serves its API until `close` is called. */
export async function startDevnet(options: DevnetOptions = {}): Promise<Devnet> {
  leaveCollectorAlone();
  const halted = new AbortController();
  const start = async (): ReturnType<typeof startNode> =>
    startNode({ ...readOptions(options), onHalt: (error) => halted.abort(error) });
  const node = await start().catch((error: unknown) => {
    throw inTermsOfOptions(error);
  });

  let closing: Promise<void> | null = null;
  const release = (): Promise<void> => {
    closing ??= node.close();
    return closing;
  };
  // The cause of the halt is what the next call throws.
  halted.signal.addEventListener("abort", () => release().catch(() => {}));
  const refuseIfHalted = (): void => {
    const { aborted, reason: cause } = halted.signal;
    if (aborted) throw new Error(`The devnet has halted: ${messageOf(cause)}`, { cause });
  };

  async function control<Answer>(type: DevType, fields: object = {}): Promise<Answer> {
    refuseIfHalted();
    if (closing) throw new InputError("unavailable", `${type} was refused: the devnet is closed`);
    return postDev<Answer>(node.url, { ...fields, type }).finally(refuseIfHalted);
  }

  return {
    url: node.url,
    wsUrl: `${node.url.replace(/^http/, "ws")}/ws`,
    evmUrl: `${node.url}/evm`,
    chain: node.chain,
    accounts: testWallets(),
    fund: (user, funds) => control("fund", { ...funds, user }),
    setOracle: (coin, px) => control("setOracle", { coin, px }),
    releaseOracle: async (coin) => void (await control("releaseOracle", { coin })),
    advanceTime: (ms) => control("advanceTime", { ms }),
    mine: (block) => control("mine", block),
    delist: (coin) => control("delist", { coin }),
    deposit: (user, usd) => control("deposit", { user, usd }),
    vote: (action) => control("vote", { action }),
    snapshot: async () => (await control<{ id: number }>("snapshot")).id,
    revert: (id) => control("revert", { id }),
    explanations: async () =>
      (await control<{ explanations: Explanation[] }>("explanations")).explanations,
    fault: async (fault) => void (await control("fault", fault)),
    clearFaults: async () => void (await control("clearFaults")),
    close: () => release().finally(refuseIfHalted),
  };
}
