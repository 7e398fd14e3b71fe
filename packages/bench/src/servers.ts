import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";

/** `output` is what the server has printed when it is up. */
type Use<Result> = (url: string, output: string) => Promise<Result>;

export function withDevnet<Result>(args: string[], use: Use<Result>): Promise<Result> {
  const main = createRequire(import.meta.url).resolve("@hl-replica/node/main");
  return withServer(process.execPath, [main, "devnet", "--no-bots", ...args], use);
}

export async function withServer<Result>(
  program: string,
  args: string[],
  use: Use<Result>,
): Promise<Result> {
  const child = spawn(program, [...args, "--port", "0"], { stdio: ["ignore", "pipe", "ignore"] });
  const ended = once(child, "close");
  const address = new Promise<[url: string, output: string]>((resolve) => {
    child.stdout.on("data", (chunk) => {
      const found = /127\.0\.0\.1:\d+/.exec(String(chunk));
      if (found) resolve([`http://${found[0]}`, String(chunk)]);
    });
  });
  const failure = ended.then(() => Promise.reject(new Error(`${program} ended before it served.`)));
  try {
    return await use(...(await Promise.race([address, failure])));
  } finally {
    child.kill();
    await ended;
  }
}

export async function post(url: string, body: object): Promise<unknown> {
  const headers = { "content-type": "application/json" };
  return (await fetch(url, { method: "POST", headers, body: JSON.stringify(body) })).json();
}
