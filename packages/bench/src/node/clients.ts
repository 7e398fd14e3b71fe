import { fork } from "node:child_process";
import { once } from "node:events";
import type { CLIENT_TASKS } from "./client-process.ts";

type Tasks = typeof CLIENT_TASKS;
export type Ask = <Name extends keyof Tasks>(
  name: Name,
  terms: Parameters<Tasks[Name]>[0],
) => Promise<Awaited<ReturnType<Tasks[Name]>>>;

/** Clients run in another process, so that their work is not the node's. One task at a time. */
export async function withClients<Result>(use: (ask: Ask) => Promise<Result>): Promise<Result> {
  const child = fork(new URL("./client-process.js", import.meta.url), { execArgv: [] });
  const ended = once(child, "exit");
  const failure = ended.then(() => Promise.reject(new Error("The clients' process has ended.")));
  failure.catch(() => {});
  try {
    return await use(async (name, terms) => {
      child.send({ name, terms });
      return (await Promise.race([once(child, "message"), failure]))[0].result;
    });
  } finally {
    child.kill();
    await ended;
  }
}
