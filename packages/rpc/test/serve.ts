import { onTestFinished } from "vitest";
import { createServer } from "../src/index.ts";

const SILENT = { warn() {}, error() {} };

/** Serves the backend on a free loopback port, until the test ends. */
export async function serve(backend, { hasRateLimits = false } = {}) {
  const options = { hasRateLimits, snapshotFolders: [], upstream: null };
  const server = await createServer(backend, options, SILENT);
  onTestFinished(() => server.close());
  return { server, url: await server.listen({ host: "127.0.0.1", port: 0 }) };
}
