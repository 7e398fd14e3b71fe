// Single values. What users chose goes into <bdi>, so that it cannot turn the text around it.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { dateTime, decimal, money, NONE, percent, shortHex } from "../format.ts";
import type { AssetCtx, Side } from "../node/answers.ts";
import { byCoin } from "../node/catalog.ts";
import { isMirror } from "../node/connection.ts";
import { href } from "../route.ts";
import type { Parent } from "./layout.tsx";

const COPIED_MS = 1500;

export function HexLink({
  view,
  hex,
  isWhole,
}: {
  view: string;
  hex: string;
  isWhole?: boolean | undefined;
}): VNode {
  return (
    <a class="hex" href={href(view, hex)} title={hex}>
      {isWhole ? hex : shortHex(hex)}
    </a>
  );
}

export function Address({ of, isWhole }: { of: string; isWhole?: boolean }): VNode {
  return <HexLink view="account" hex={of} isWhole={isWhole} />;
}

export function Height({ of, view = "block" }: { of: number; view?: string }): VNode {
  return <a href={href(view, of)}>{decimal(of)}</a>;
}

export function Coin({ of }: { of: string }): VNode {
  return (
    <a href={href("market", of)}>
      <bdi>{byCoin.value.get(of)?.label ?? of}</bdi>
    </a>
  );
}

/** The shares of the outcome side `#10` are the token `+10`. */
export function Token({ of }: { of: string }): VNode {
  const side = of.replace(/^\+/, "#");
  return side !== of && byCoin.value.has(side) ? <Coin of={side} /> : <bdi>{of}</bdi>;
}

const TIME_PARTS = { clock: [-12, -4], day: [-18, -4], whole: [0] } as const;

export function Time({ of, as = "clock" }: { of: number; as?: keyof typeof TIME_PARTS }): VNode {
  const whole = dateTime(of);
  const [from, to] = TIME_PARTS[as];
  return (
    <time title={`${whole} UTC`}>{as === "whole" ? `${whole} UTC` : whole.slice(from, to)}</time>
  );
}

/** A link to the action with this hash. What no action caused has a hash of zeros. */
export function ToAction({ hash, children }: Parent & { hash: string }): VNode {
  if (isMirror.value || /^0x0+$/.test(hash)) return <>{children}</>;
  return <a href={href("action", hash)}>{children}</a>;
}

export function Sided({ side, children }: Parent & { side: Side }): VNode {
  return (
    <span class={side === "B" ? "good" : "bad"}>{children ?? (side === "B" ? "Buy" : "Sell")}</span>
  );
}

function Signed({ of, text }: { of: number; text: string }): VNode {
  if (!/[1-9]/.test(text)) return <>{text.replace("-", "")}</>;
  return <Sided side={of > 0 ? "B" : "A"}>{of > 0 ? `+${text}` : text}</Sided>;
}

export function Pnl({ of }: { of: string | number }): VNode {
  return <Signed of={Number(of)} text={money(of)} />;
}

export function DayChange({ of: { markPx, prevDayPx } }: { of: AssetCtx }): VNode {
  const change = Number(markPx) / Number(prevDayPx) - 1;
  return Number.isFinite(change) ? (
    <Signed of={change} text={percent(change)} />
  ) : (
    <span>{NONE}</span>
  );
}

export function Badge({ tone, children }: Parent & { tone?: "good" | "bad" | "warn" }): VNode {
  return <span class={`badge ${tone ?? ""}`}>{children}</span>;
}

/** Browsers offer the clipboard only on localhost and over HTTPS. */
export function Copyable({ text, children }: Parent & { text: string }): VNode {
  const [label, setLabel] = useState("Copy");
  const copy = async (): Promise<void> => {
    const written = navigator.clipboard.writeText(text);
    setLabel(await written.then(() => "Copied").catch(() => "Not allowed"));
    setTimeout(() => setLabel("Copy"), COPIED_MS);
  };
  return (
    <span class="copyable">
      <span class="hex" title={text}>
        {children ?? text}
      </span>
      {isSecureContext && (
        <button type="button" class="small" onClick={copy}>
          {label}
        </button>
      )}
    </span>
  );
}
