import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { counted, decimal } from "../format.ts";
import { refreshHealth } from "../node/connection.ts";
import { messageOf, post } from "../node/http.ts";
import { Panel, type Parent } from "../parts/layout.tsx";

export interface DevAnswer {
  readonly height?: number;
  readonly id?: number;
  readonly passed?: boolean;
  readonly faults?: readonly { readonly kind: string; readonly route?: string }[];
  readonly dropped?: number;
}

/** A field's text by its name, or undefined if it is empty. */
export type Fields = (name: string) => string | undefined;

interface FormProps extends Parent {
  readonly help: string;
  /** The pressed one is the field `button`. */
  readonly buttons: readonly string[];
  readonly request: (field: Fields) => object;
  readonly onDone?: (answer: DevAnswer) => void;
}

export function Control({ title, ...form }: FormProps & { title: string }): VNode {
  return (
    <Panel title={title}>
      <DevForm {...form} />
    </Panel>
  );
}

/** Sends one request to `/dev`, and shows it for the user's own scripts. */
export function DevForm({ help, buttons, request, onDone, children }: FormProps): VNode {
  const [isBusy, setBusy] = useState(false);
  const [outcome, setOutcome] = useState<ComponentChildren>(null);

  async function send(form: FormData): Promise<void> {
    let body: object | undefined;
    const report = (tone: string, text: string): void =>
      setOutcome(
        <>
          <bdi class={tone}>{text}</bdi> {body && <code>{JSON.stringify(body)}</code>}
        </>,
      );
    setBusy(true);
    try {
      body = request((name) => String(form.get(name) ?? "").trim() || undefined);
      report("muted", "Sending…");
      // With no time limit: a year's advance makes thousands of blocks.
      const answer = await post<DevAnswer>("dev", body, null);
      report("good", describe(answer));
      onDone?.(answer);
    } catch (error) {
      report("bad", messageOf(error));
    }
    setBusy(false);
    await refreshHealth();
  }

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (!isBusy) send(new FormData(event.currentTarget, event.submitter));
      }}
    >
      <p class="muted">{help}</p>
      {children && <div class="fields">{children}</div>}
      <div class="tools">
        {buttons.map((text, at) => (
          <button
            key={text}
            type="submit"
            name="button"
            value={text}
            class={at === 0 ? "primary" : ""}
            aria-disabled={isBusy}
          >
            {text}
          </button>
        ))}
      </div>
      <output>{outcome}</output>
    </form>
  );
}

function describe({ height, id, passed, faults, dropped }: DevAnswer): string {
  if (passed === false) return "The vote was cast, but has no quorum.";
  if (dropped !== undefined) return `Dropped ${counted(dropped, "socket")}.`;
  if (faults) {
    const names = faults.map(({ kind, route }) => `${kind} on ${route ?? "all routes"}`);
    return `In force: ${names.join(", ") || "none"}.`;
  }
  const what = id === undefined ? "Done" : `Saved as snapshot ${id}`;
  return height === undefined ? `${what}.` : `${what} at height ${decimal(height)}.`;
}

const PATTERNS = {
  address: {
    pattern: "\\s*0x[0-9a-fA-F]{40}\\s*",
    title: "0x and 40 hex digits",
    inputMode: "text",
  },
  amount: {
    pattern: "\\s*\\d+(\\.\\d+)?\\s*",
    title: "A number such as 2500.5",
    inputMode: "decimal",
  },
  count: { pattern: "\\s*\\d+\\s*", title: "A whole number", inputMode: "numeric" },
  name: { inputMode: "text" },
  json: { inputMode: "text" },
} as const;

interface FieldProps {
  readonly label: string;
  readonly name: string;
  readonly takes: keyof typeof PATTERNS;
  readonly first?: string | null | undefined;
  readonly isOptional?: boolean;
}

export function Field({ label, name, takes, first, isOptional }: FieldProps): VNode {
  return (
    <label class={takes}>
      {label}
      <input
        name={name}
        defaultValue={first ?? ""}
        required={!isOptional}
        autocomplete="off"
        spellcheck={false}
        {...PATTERNS[takes]}
      />
    </label>
  );
}

interface SelectProps {
  readonly label: string;
  readonly name: string;
  readonly choices: readonly (readonly [value: string, text: string])[];
  readonly first?: string | null;
}

export function Select({ label, name, choices, first }: SelectProps): VNode {
  const [picked, setPicked] = useState(first);
  const value = (choices.find(([each]) => each === picked) ?? choices[0])?.[0];
  return (
    <label>
      {label}
      <select
        name={name}
        value={value}
        onChange={({ currentTarget }) => setPicked(currentTarget.value)}
      >
        {choices.map(([each, text]) => (
          <option key={each} value={each}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}
