import type { VNode } from "preact";
import { counted, decimal, duration, NONE, percent } from "../format.ts";
import type { Health, Mode } from "../node/answers.ts";
import {
  chainTime,
  health,
  interruption,
  isAnswering,
  isBehind,
  socket,
} from "../node/connection.ts";
import { Facts } from "../parts/layout.tsx";
import { Badge, Copyable, Height, Time } from "../parts/values.tsx";

const MODES: Readonly<Record<Mode, string>> = {
  devnet: "Devnet",
  validator: "Validator",
  nonValidator: "Non-validator",
  mirror: "Mirror",
  follow: "Follower",
};

export function Status(): VNode | null {
  if (!health.value) return null;
  const { mode, height, appHash, peers, parity, gaps, isHealthy } = health.value;
  const state = !isAnswering.value ? (
    <Badge tone="bad">offline</Badge>
  ) : isHealthy ? (
    <Badge tone="good">healthy</Badge>
  ) : (
    <Badge tone="warn">unhealthy</Badge>
  );
  const time = health.value.time ?? chainTime.value;
  const lacking = (text: string): VNode => <span class="muted">{text}</span>;
  const ifAnswering = (value: VNode | number): VNode | number =>
    isAnswering.value ? value : lacking("Unknown");
  return (
    <section class="status" aria-label="Node">
      <Facts
        as="figures"
        facts={[
          [
            "Node",
            <>
              {MODES[mode]} {state}
            </>,
          ],
          ["Height", mode === "mirror" ? decimal(height) : <Height of={height} />],
          ["Chain time", time ? <Time of={time} as="day" /> : NONE],
          ["Lag", ifAnswering(<span title={health.value.reason}>{lagOf(health.value)}</span>)],
          ["Peers", ifAnswering(peers ?? lacking("None"))],
          !!parity && ["Parity", parity.rate === null ? NONE : percent(parity.rate)],
          !!gaps?.length && ["Gaps in history", gaps.length],
          [
            "App hash",
            appHash ? (
              <Copyable text={appHash}>{`${appHash.slice(0, 10)}…${appHash.slice(-8)}`}</Copyable>
            ) : (
              lacking("Not computed")
            ),
          ],
        ]}
      />
    </section>
  );
}

function lagOf({ lag, behindMs }: Health): string {
  const time = duration(behindMs);
  return lag ? `${time}, ${counted(lag, "block")}` : time;
}

/** Always there, so that a screen reader announces what it comes to say. */
export function Notice(): VNode {
  const [tone, text] = noticeNow() ?? [];
  return (
    <div role="status" class={`notice ${tone ?? ""}`}>
      {text}
    </div>
  );
}

function noticeNow(): [tone: string, text: string] | null {
  const reason = interruption.value ? `${interruption.value}. ` : "";
  const stale = "What you see may be out of date.";
  if (!isAnswering.value)
    return ["bad", `${reason}The node is not answering. ${stale} Trying again…`];
  if (!socket.value && interruption.value !== null)
    return ["warn", `${reason}The node's WebSocket is closed. ${stale} Trying again…`];
  if (isBehind.value)
    return ["warn", `The node is behind its chain, or the chain has stalled. ${stale}`];
  return interruption.value === null
    ? null
    : ["good", `${reason}Connected again, and loaded anew.`];
}
