import type { FastifyRequest } from "fastify";
import { HttpError } from "./http-error.ts";

const LOOPBACK_NAMES = new Set(["localhost", "127.0.0.1", "[::1]"]);

/** Keeps web pages out: another site shows in `Origin`, and a rebound DNS name in `Host`. */
export function refuseForeignCaller({ headers, socket }: FastifyRequest, what: string): void {
  const { host = "", origin } = headers;
  const name = host.replace(/:\d+$/, "").toLowerCase();
  const ownAddress = socket.localAddress?.replace(/^::ffff:/, "");
  if (!LOOPBACK_NAMES.has(name) && name !== ownAddress && name !== `[${ownAddress}]`) {
    throw new HttpError(403, `${what} answers only to localhost or to the node's own IP address.`);
  }
  if (origin !== undefined && origin !== `http://${host}`) {
    throw new HttpError(403, `${what} does not answer pages of another origin.`);
  }
}
