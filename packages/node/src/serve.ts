import { once } from "node:events";
import { createServer as createListener } from "node:net";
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
  await server.listen({ host, port }).catch(async (error: unknown) => {
    await server.close();
    throw cannotListen(options, error);
  });
  return { url: server.listeningOrigin, close: () => server.close() };
}

/** For a node that serves only after a long wait, at the end of which it should not fail. */
export async function checkPortIsFree(options: ServeOptions): Promise<void> {
  const probe = createListener((socket) => socket.destroy()).listen(options.port, options.host);
  await once(probe, "listening").catch((error: unknown) => {
    throw cannotListen(options, error);
  });
  await once(probe.close(), "close");
}

function cannotListen({ host, port }: ServeOptions, error: unknown): InputError {
  const cause = `cannot listen on ${host} port ${port} (${messageOf(error)})`;
  return new InputError("unavailable", `${cause}. Choose another with --port or --host.`);
}
