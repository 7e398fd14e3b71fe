import type { VNode } from "preact";
import { href } from "../route.ts";

/** Links to the blocks on both sides of one. */
export function Steps({ view, from, first }: { view: string; from: number; first: number }): VNode {
  return (
    <>
      {from > first && (
        <a class="button" href={href(view, from - 1)}>
          Previous
        </a>
      )}
      <a class="button" href={href(view, from + 1)}>
        Next
      </a>
    </>
  );
}
