import type { ComponentChildren, VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { Loaded } from "../node/hooks.ts";
import { withOption } from "../route.ts";

export interface Parent {
  readonly children?: ComponentChildren;
}

/** A view's first line, and the tab's title. `children` go to its right. */
export function Heading({
  title,
  kicker,
  children,
}: Parent & { title: string; kicker?: string | undefined }): VNode {
  useEffect(() => {
    document.title = `${title} · hl-replica`;
  }, [title]);
  return (
    <div class="heading">
      <div>
        {kicker && <p class="kicker">{kicker}</p>}
        <h1>
          <bdi>{title}</bdi>
        </h1>
      </div>
      {children && <div class="tools">{children}</div>}
    </div>
  );
}

export function Panel({
  title,
  tools,
  children,
}: Parent & { title: string; tools?: ComponentChildren }): VNode {
  return (
    <section class="panel" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}

export function Note({ children }: Parent): VNode {
  return <p class="note">{children}</p>;
}

/** A whole view that has nothing to show, and says why. */
export function Absent({ title, children }: Parent & { title: string }): VNode {
  return (
    <>
      <Heading title={title} />
      <div class="panel">
        <Note>{children}</Note>
      </div>
    </>
  );
}

interface AwaitProps<Value> {
  readonly the: Loaded<Value>;
  readonly children: (value: Value) => ComponentChildren;
}

export function Await<Value>({ the: { value, error }, children }: AwaitProps<Value>): VNode {
  if (value !== undefined) return <>{children(value)}</>;
  if (error !== undefined) return <p class="note bad">{error}</p>;
  return <p class="note loading">Loading…</p>;
}

/** One that is false or undefined is left out. */
export type Fact = readonly [name: string, value: ComponentChildren] | false | undefined;

/** As `rows` of a record, or as a strip of `figures`. */
export function Facts({ as, facts }: { as: "rows" | "figures"; facts: readonly Fact[] }): VNode {
  return (
    <dl class={as}>
      {facts.map(
        (fact) =>
          fact && (
            <div key={fact[0]}>
              <dt>{fact[0]}</dt>
              <dd>{fact[1]}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

interface ChoicesProps {
  readonly label: string;
  /** Its name in the address. */
  readonly option: string;
  readonly chosen: string;
  readonly choices: readonly (readonly [value: string, text: string])[];
}

export function Choices({ label, option, chosen, choices }: ChoicesProps): VNode {
  return (
    <nav class="choices" aria-label={label}>
      {choices.map(([value, text]) => (
        <a key={value} href={withOption(option, value)} aria-current={value === chosen}>
          {text}
        </a>
      ))}
    </nav>
  );
}

export function Json({ value }: { value: unknown }): VNode {
  return <pre>{JSON.stringify(value, null, 2)}</pre>;
}
