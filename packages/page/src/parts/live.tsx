// A list that moves cannot be read or clicked, so it stands still under the pointer and the focus.
import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Loaded } from "../node/hooks.ts";
import { Heading } from "./layout.tsx";

interface LiveProps<Value> {
  readonly title: string;
  readonly the: Loaded<Value>;
  readonly children: (shown: Loaded<Value>) => ComponentChildren;
}

export function Live<Value>({ title, the, children }: LiveProps<Value>): VNode {
  const [isPaused, setPaused] = useState(false);
  const [isPointed, setPointed] = useState(false);
  const [isFocused, setFocused] = useState(false);
  const shown = useRef(the);
  const isStill = isPaused || isPointed || isFocused;
  if (!isStill || shown.current.value === undefined || !the.isCurrent) shown.current = the;
  return (
    <>
      <Heading title={title}>
        <span class="muted">{isStill ? "Paused" : the.isCurrent && "Live"}</span>
        <button type="button" onClick={() => setPaused(!isPaused)}>
          {isPaused ? "Resume" : "Pause"}
        </button>
      </Heading>
      <div
        class="columns"
        onPointerOver={({ target, pointerType }) =>
          setPointed(pointerType === "mouse" && isLink(target))
        }
        onPointerLeave={() => setPointed(false)}
        onFocusIn={({ target }) => setFocused(isLink(target))}
        onFocusOut={() => setFocused(false)}
      >
        {children(shown.current)}
      </div>
    </>
  );
}

function isLink(target: EventTarget | null): boolean {
  return target instanceof Element && target.closest("a") !== null;
}
