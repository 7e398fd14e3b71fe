import { SECOND } from "@hl-replica/protocol";
import Fastify from "fastify";
import { median, rounded } from "../figures.ts";
import { seeded } from "../random.ts";
import { idleUser, startingState, theCast, Workload } from "../workload/index.ts";
import { BLOCKS_PER_SECOND, pick } from "../workload/shape.ts";
import { type Ask, withClients } from "./clients.ts";
import { pace, type WholeNode, withWholeNode } from "./whole-node.ts";

const ROUNDS = 5;
const SECONDS = 3;
const REQUESTS = 4000;
/** With the charset, as the node has it. Fastify would otherwise parse the type for each answer. */
const JSON_TYPE = "application/json; charset=utf-8";
const IDLE = { accounts: 20_000, positions: 35_000, levels: 20_000 };

/** Half are for a book, of any market. Of the others, a tenth are for a busy trader. */
function someRequests(): string[] {
  const random = seeded(3);
  const { perps, traders } = theCast();
  return Array.from({ length: REQUESTS }, (_, at) => {
    if (at % 2 === 0) return { type: "l2Book", coin: pick(random, perps).coin };
    const holder = idleUser(4 * random(0, IDLE.accounts / 4 - 1));
    return {
      type: "clearinghouseState",
      user: at % 20 === 1 ? pick(random, traders).user : holder,
    };
  }).map((request) => JSON.stringify(request));
}

export function measureInfo(): Promise<object> {
  return withClients((ask) =>
    withWholeNode({ state: startingState(IDLE) }, async (node) => {
      // It is in the node's process, so that the same blocks can run beside it.
      const answers = new Map<string, string>();
      const bare = Fastify().post<{ Body: { coin?: string; user: string } }>(
        "/info",
        ({ body }, reply) => {
          reply.type(JSON_TYPE).send(answers.get(body.coin ?? body.user));
        },
      );
      try {
        const url = await bare.listen({ host: "127.0.0.1", port: 0 });
        return await compare(node, { url, answers }, ask);
      } finally {
        await bare.close();
      }
    }),
  );
}

async function compare(
  node: WholeNode,
  bare: { readonly url: string; readonly answers: Map<string, string> },
  ask: Ask,
): Promise<object> {
  const [workload, bodies] = [new Workload(), someRequests()];
  for (const block of workload.take(200)) await node.apply(block);

  const copyAnswers = async (): Promise<void> => {
    const distinct = [...new Set(bodies)];
    const ours = await ask("answers", { url: node.url, bodies: distinct });
    for (const [at, body] of distinct.entries()) {
      const { coin, user } = JSON.parse(body);
      bare.answers.set(coin ?? user, ours[at] ?? "");
    }
    if (String(ours) !== String(await ask("answers", { url: bare.url, bodies: distinct })))
      throw new Error("The two sides gave different bytes.");
  };
  const run = async (url: string, hasBlocks: boolean) => {
    const blocks = workload.take(hasBlocks ? SECONDS * BLOCKS_PER_SECOND : 0);
    const load = ask("hammer", { url, bodies, ms: SECONDS * SECOND });
    const start = performance.now();
    const { length } = await pace(node, () => blocks.shift());
    const blockRate = (length * SECOND) / Math.max(SECONDS * SECOND, performance.now() - start);
    const { answers, bytes, ms } = await load;
    return { rate: (answers * SECOND) / ms, bytes: bytes / answers, blockRate };
  };

  const rounds: Record<"ours" | "baseline" | "alone", Awaited<ReturnType<typeof run>>>[] = [];
  while (rounds.length <= ROUNDS) {
    await copyAnswers();
    const [ours, baseline] = [await run(node.url, true), await run(bare.url, true)];
    rounds.push({ ours, baseline, alone: await run(bare.url, false) });
  }
  const middle = (side: keyof (typeof rounds)[0], figure: "rate" | "bytes" | "blockRate"): number =>
    median(rounds.slice(1).map((round) => round[side][figure]));
  const [ours, baseline] = [middle("ours", "rate"), middle("baseline", "rate")];
  // Late blocks run back to back, and starve the baseline more than they do the node.
  const blockRate = Math.min(middle("ours", "blockRate"), middle("baseline", "blockRate"));
  if (blockRate < 0.9 * BLOCKS_PER_SECOND) {
    const rates = `${Math.round(ours)} and ${Math.round(baseline)} requests a second`;
    const cause = `Only ${rounded(blockRate, 1)} blocks ran a second, so ${rates} cannot be compared`;
    throw new Error(`${cause}. Run it on a machine with two free cores.`);
  }
  return {
    ours: Math.round(ours),
    baseline: Math.round(baseline),
    ratio: rounded(ours / baseline),
    unit: "requests/s",
    target: 0.5,
    besides: {
      baselineWithoutBlocks: Math.round(middle("alone", "rate")),
      ratioToThat: rounded(ours / middle("alone", "rate")),
      // A side that is below mainnet's pace has left blocks until after its requests.
      blocksPerSecond: rounded(blockRate, 1),
      baselineBlocksPerSecond: rounded(middle("baseline", "blockRate"), 1),
      accounts: IDLE.accounts,
      meanBytes: [middle("ours", "bytes"), middle("baseline", "bytes")].map(Math.round),
    },
  };
}
