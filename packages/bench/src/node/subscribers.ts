import { setTimeout as sleep } from "node:timers/promises";
import { rounded } from "../figures.ts";
import { cpuOf } from "../timing.ts";
import { theCast, Workload } from "../workload/index.ts";
import { withClients } from "./clients.ts";
import { pace, withWholeNode } from "./whole-node.ts";

const SUBSCRIBERS = 1000;
const BLOCKS = 200;
/** Few, so that the blocks' own cost does not drown the difference. */
const ACTIONS_PER_BLOCK = 40;

/** The node's CPU time for a block, with 1,000 subscribers to the busiest book and with one. */
export function measureSubscribers(): Promise<object> {
  return withClients((ask) =>
    withWholeNode({}, async (node) => {
      const workload = new Workload({ actionsPerBlock: ACTIONS_PER_BLOCK });
      for (const block of workload.take(10 * BLOCKS)) await node.apply(block);
      const subscription = { type: "l2Book", coin: theCast().perps[0]?.coin };

      const run = async (count: number) => {
        await ask("subscribe", { url: node.url, subscription, count });
        const blocks = workload.take(BLOCKS);
        await sleep(500);
        const before = await ask("heard", null);
        const cpu = await cpuOf(() => pace(node, () => blocks.shift()).then(() => sleep(500)));
        const after = await ask("heard", null);
        return {
          cpu,
          messages: after.messages - before.messages,
          bytes: after.bytes - before.bytes,
        };
      };
      // The first round warms up.
      await run(1);
      const [one, all] = [await run(1), await run(SUBSCRIBERS)];
      if (all.messages === 0 || all.messages % SUBSCRIBERS !== 0)
        throw new Error(`${SUBSCRIBERS} subscribers got ${all.messages} messages between them.`);
      if (all.messages < (SUBSCRIBERS * BLOCKS) / 4) {
        const cause = "The node sent so few books that their cost cannot be told from noise";
        throw new Error(`${cause}. Run it on a machine with two free cores.`);
      }
      return {
        ours: rounded(all.cpu / BLOCKS),
        baseline: rounded(one.cpu / BLOCKS),
        ratio: rounded(all.cpu / one.cpu),
        unit: "ms of CPU a block",
        besides: {
          messagesPerSubscriberAndBlock: rounded(all.messages / SUBSCRIBERS / BLOCKS),
          microsPerMessage: rounded((1000 * (all.cpu - one.cpu)) / all.messages),
          meanBytes: Math.round(all.bytes / all.messages),
        },
      };
    }),
  );
}
