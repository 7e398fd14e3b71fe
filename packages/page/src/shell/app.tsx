import type { ComponentChildren, VNode } from "preact";
import { useEffect, useErrorBoundary, useRef } from "preact/hooks";
import { refreshCatalog } from "../node/catalog.ts";
import { hasDev, isAnswering, isMirror, mode, socket } from "../node/connection.ts";
import { useAnswer } from "../node/hooks.ts";
import { messageOf } from "../node/http.ts";
import { Absent, type Parent } from "../parts/layout.tsx";
import { href, route } from "../route.ts";
import { SearchBox } from "./search.tsx";
import { Notice, Status } from "./status.tsx";
import { SECTIONS, VIEWS, ViewAt } from "./views.tsx";

const CATALOG_EVERY_MS = 15_000;

export function App(): VNode {
  const { view, subject } = route.value;
  const place = `${view}/${subject}`;
  useAnswer(
    isMirror.value ? null : place,
    (_, current) => refreshCatalog(current),
    () => CATALOG_EVERY_MS,
  );

  // What loading another document would do, for the keyboard and for screen readers.
  const main = useRef<HTMLElement>(null);
  const lastPlace = useRef(place);
  useEffect(() => {
    if (lastPlace.current === place) return;
    lastPlace.current = place;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [place]);

  return (
    <>
      <Header />
      <Notice />
      <div class={socket.value && isAnswering.value ? "content" : "content stale"}>
        <Status />
        <main ref={main} tabIndex={-1}>
          {mode.value && (
            <Guard key={place}>
              <ViewAt route={route.value} />
            </Guard>
          )}
        </main>
      </div>
      <footer>
        Times are UTC. Charts by{" "}
        <a href="https://www.tradingview.com/" target="_blank" rel="noreferrer">
          TradingView Lightweight Charts™
        </a>
        , © 2026 TradingView, Inc.
      </footer>
    </>
  );
}

function Header(): VNode {
  const current = VIEWS.get(route.value.view)?.section;
  const sections = Object.entries(SECTIONS).filter(([view]) => view !== "devnet" || hasDev.value);
  return (
    <header class="top">
      <a class="brand" href={href("")}>
        <img src="page/page.svg" alt="" width={24} height={24} />
        hl-replica
      </a>
      <nav aria-label="Sections">
        {sections.map(([view, text]) => (
          <a key={view} href={href(view)} aria-current={view === current}>
            {text}
          </a>
        ))}
      </nav>
      <SearchBox />
    </header>
  );
}

/** A view that fails leaves the rest of the page working. */
function Guard({ children }: Parent): ComponentChildren {
  const [error] = useErrorBoundary((cause) => reportError(cause));
  return error ? <Absent title="This view failed">{messageOf(error)}</Absent> : children;
}
