import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { type EvmHeader, evm } from "../evm/rpc.ts";
import { catalog, KINDS, type Market, marketsLike } from "../node/catalog.ts";
import { isMirror } from "../node/connection.ts";
import { actionWith } from "../node/explorer.ts";
import { useAnswer } from "../node/hooks.ts";
import { Absent, Await, Heading, Panel } from "../parts/layout.tsx";
import { type Column, Table } from "../parts/table.tsx";
import { Coin } from "../parts/values.tsx";
import { href, isAddress, isHash, isHeight } from "../route.ts";

const MAX_QUERY_CHARS = 200;

const MATCH_COLUMNS: Column<Market>[] = [
  ["Market", ({ coin }) => <Coin of={coin} />, "text"],
  ["Kind", ({ kind }) => KINDS[kind], "number"],
];

export function SearchBox(): VNode {
  const box = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (event.key !== "/" || event.ctrlKey || event.metaKey) return;
      if (document.activeElement?.matches("input, select")) return;
      event.preventDefault();
      box.current?.focus();
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
  return (
    <search>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          const query = box.current?.value.trim();
          if (query) location.hash = href("search", query);
          event.currentTarget.reset();
        }}
      >
        <input
          ref={box}
          type="search"
          aria-label="Search"
          aria-keyshortcuts="/"
          placeholder="Height, hash, address or coin"
          maxLength={MAX_QUERY_CHARS}
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
        />
        <kbd>/</kbd>
      </form>
    </search>
  );
}

export function Search({ query }: { query: string }): VNode {
  const [, evmPrefix, number = ""] = /^(evm\s*)?([\d,]+)$/i.exec(query) ?? [];
  const height = number.replaceAll(",", "");
  if (isHeight(height))
    return <GoTo hash={href(evmPrefix || isMirror.value ? "evm-block" : "block", height)} />;
  if (isAddress(query)) return <GoTo hash={href("account", query.toLowerCase())} />;
  if (isHash(query)) return <HashSearch hash={query.toLowerCase()} />;
  if (isMirror.value) return <GoTo hash={href("market", query)} />;
  return <Await the={catalog.value}>{() => <MarketSearch query={query} />}</Await>;
}

/** In place of the search, so that going back does not come to it again. */
function GoTo({ hash }: { hash: string }): null {
  useEffect(() => location.replace(hash), [hash]);
  return null;
}

function MarketSearch({ query }: { query: string }): VNode {
  const matches = marketsLike(query);
  const [first] = matches;
  if (!first) {
    return (
      <Absent title="Nothing found">
        “<bdi>{query}</bdi>” is no height, market, address (0x and 40 hex digits) or hash (0x and
        64). For an EVM block, write “evm 12”.
      </Absent>
    );
  }
  if (matches.length === 1) return <GoTo hash={href("market", first.coin)} />;
  return (
    <>
      <Heading kicker="Search" title={query} />
      <Panel title="Markets">
        <Table rows={matches} columns={MATCH_COLUMNS} empty="None." />
      </Panel>
    </>
  );
}

function HashSearch({ hash }: { hash: string }): VNode {
  const kinds = `${isMirror.value ? "" : "action, "}EVM transaction or EVM block`;
  return (
    <Await the={useAnswer(hash, placeOf)}>
      {(found) =>
        found ? (
          <GoTo hash={found} />
        ) : (
          <Absent title="Nothing found">
            This node has no {kinds} with the hash {hash}. HyperCore's blocks are found only by
            height.
          </Absent>
        )
      }
    </Await>
  );
}

async function placeOf(hash: string): Promise<string | null> {
  if (!isMirror.peek() && (await actionWith(hash))) return href("action", hash);
  if (await evm("eth_getTransactionByHash", hash)) return href("evm-tx", hash);
  const block = await evm<EvmHeader | null>("eth_getBlockByHash", hash, false);
  return block && href("evm-block", Number(block.number));
}
