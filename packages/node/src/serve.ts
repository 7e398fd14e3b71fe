import { InputError, messageOf } from "@hl-replica/protocol";
import { type Backend, createServer, type ServerOptions } from "@hl-replica/rpc";
import type { Logger } from "pino";
import { servePage } from "./page.ts";

export interface ServeOptions extends ServerOptions {
  readonly host: string;
  /** Zero takes any free port. */
  readonly port: number;
}

export interface Server {
  readonly url: string;
  /** Answers the requests that are under way first. */
  close(): Promise<void>;
}

export async function serve(backend: Backend, options: ServeOptions, log: Logger): Promise<Server> {
  const { host, port, hasRateLimits } = options;
  const server = await createServer(backend, options, log);
  await servePage(server, { hasRateLimits, testAccounts: backend.testAccounts ?? [] });
  await server.listen({ host, port }).catch((error: unknown) => {
    const cause = `cannot listen on ${host} port ${port} (${messageOf(error)})`;
    throw new InputError("unavailable", `${cause}. Choose another with --port or --host.`);
  });
  return { url: server.listeningOrigin, close: () => server.close() };
}
