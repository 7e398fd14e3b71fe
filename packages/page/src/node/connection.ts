// Keeps the page connected. Everything on it is loaded anew for each socket, because a socket ends
// whenever the chain may have changed under it: at a restart and at a revert.
import { batch, computed, signal } from "@preact/signals";
import type { BlockSummary, Health, Terms } from "./answers.ts";
import { get } from "./http.ts";
import { Socket } from "./socket.ts";

const HEALTH_EVERY_MS = 1000;
const ANSWER_WITHIN_MS = 5000;
const FIRST_RETRY_MS = 250;
/** Well within the 30 new sockets a minute of --rate-limits. */
const LAST_RETRY_MS = 5000;
const NOTICE_MS = 8000;

/** The last that the node gave. */
export const health = signal<Health | null>(null);
export const isAnswering = signal(true);
export const terms = signal<Terms>({ hasRateLimits: false, testAccounts: [] });
export const socket = signal<Socket | null>(null);
/** While there is no socket, and for a moment after: why the last one ended. */
export const interruption = signal<string | null>(null);

/** Of the last block that the socket has told of. */
export const chainTime = signal<number | null>(null);

export const mode = computed(() => health.value?.mode);
/** A mirror has books, orders and fills, and neither accounts nor HyperCore's blocks. */
export const isMirror = computed(() => mode.value === "mirror");
export const isBehind = computed(() => health.value?.isHealthy === false);
export const hasDev = computed(() => health.value?.hasDev ?? false);

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

export async function refreshHealth(): Promise<boolean> {
  const answer = await get<Health>("health", ANSWER_WITHIN_MS).catch(() => null);
  // A proxy, or a node that is stopping, can answer with other JSON.
  const isHealth = typeof answer?.height === "number";
  if (isHealth) health.value = answer;
  isAnswering.value = isHealth;
  return isHealth;
}

export async function watchHealth(): Promise<never> {
  for (;;) {
    await sleep(HEALTH_EVERY_MS);
    if (!document.hidden) await refreshHealth();
  }
}

export async function stayConnected(): Promise<never> {
  for (let pause = FIRST_RETRY_MS; ; pause = Math.min(2 * pause, LAST_RETRY_MS)) {
    const began = performance.now();
    const reason = await connectOnce();
    batch(() => {
      socket.value = null;
      interruption.value = reason ?? interruption.value ?? "";
    });
    if (performance.now() - began > LAST_RETRY_MS) pause = FIRST_RETRY_MS;
    await sleep(pause);
  }
}

/** Resolves when the socket has ended, with the reason; or with null if none could be opened. */
async function connectOnce(): Promise<string | null> {
  if (!(await refreshHealth())) return null;
  const given = await get<Terms>("page/terms.json", ANSWER_WITHIN_MS).catch(() => null);
  if (!given?.testAccounts) return null;
  terms.value = given;
  const next = new Socket();
  if (!(await next.opened)) return null;
  const onData = ([block]: BlockSummary[]): void => {
    chainTime.value = block?.blockTime ?? null;
  };
  // It is also what tells of a revert, which closes only the sockets that have a subscription.
  if (!isMirror.value) next.subscribe({ type: "explorerBlock" }, { onData, onError() {} });
  socket.value = next;
  const notice = setTimeout(() => {
    interruption.value = null;
  }, NOTICE_MS);
  return next.closed.finally(() => clearTimeout(notice));
}
