// URLs are relative to the page, so that it works under a proxy's prefix too.

const TIMEOUT_MS = 30_000;

const RATE_LIMITED = "The node's rate limit refused this request. Try again in a minute.";

/** The query spares the page the faults that a devnet sets for its user's programs. */
export const urlOf = (route: string): string => new URL(`${route}?from=page`, location.href).href;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Whatever the status: `/health` describes an unhealthy node with 503. */
export async function get<Answer>(route: string, timeoutMs: number): Promise<Answer> {
  const response = await fetch(route, { signal: AbortSignal.timeout(timeoutMs) });
  return response.json();
}

export async function post<Answer>(
  route: string,
  body: object,
  signal: AbortSignal | null = AbortSignal.timeout(TIMEOUT_MS),
): Promise<Answer> {
  const headers = { "content-type": "application/json" };
  const request = { method: "POST", headers, body: JSON.stringify(body), signal };
  const response = await fetch(urlOf(route), request).catch(() => {
    throw new Error(`The node did not answer /${route}.`);
  });
  if (response.ok) return response.json();
  if (response.status === 429) throw new Error(RATE_LIMITED);
  const isJson = response.headers.get("content-type")?.startsWith("application/json");
  const cause = isJson ? (await response.json())?.response : await response.text();
  throw new Error(cause || `/${route} answered ${response.status}.`);
}
