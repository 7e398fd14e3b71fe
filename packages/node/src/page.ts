// Serves the files of packages/page. The page itself asks the same routes as any other client.
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { Address } from "@hl-replica/protocol";
import type { createServer } from "@hl-replica/rpc";

const FILES = [
  { route: "/", name: "page.html", type: "text/html" },
  { route: "/page/page.js", name: "page.js", type: "text/javascript" },
  { route: "/page/page.css", name: "page.css", type: "text/css" },
  { route: "/page/page.svg", name: "page.svg", type: "image/svg+xml" },
];

const HEADERS = {
  // No other host is reached, no inline code runs, and no site can frame the devnet's controls.
  "content-security-policy": [
    "default-src 'none'",
    ...["script", "style", "img", "connect"].map((kind) => `${kind}-src 'self'`),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; "),
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  // The same port may serve another version tomorrow, so the browser asks each time.
  "cache-control": "no-cache",
};

/** What the page must know of how the node was started, and no public route tells. */
export interface PageTerms {
  readonly hasRateLimits: boolean;
  readonly testAccounts: readonly Address[];
}

export async function servePage(
  server: Awaited<ReturnType<typeof createServer>>,
  terms: PageTerms,
): Promise<void> {
  const { resolve } = createRequire(import.meta.url);
  for (const { route, name, type } of FILES) {
    const body = await readFile(resolve(`#page/${name}`));
    const etag = `"${createHash("sha256").update(body).digest("base64url")}"`;
    server.get(route, (request, reply) => {
      reply.headers({ ...HEADERS, etag });
      if (request.headers["if-none-match"] === etag) return reply.status(304).send();
      return reply.type(`${type}; charset=utf-8`).send(body);
    });
  }
  server.get("/page/terms.json", (_request, reply) => reply.headers(HEADERS).send(terms));
}
