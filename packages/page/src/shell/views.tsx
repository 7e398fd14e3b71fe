import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import { Account } from "../account/account.tsx";
import { Accounts } from "../account/accounts.tsx";
import { ActionView } from "../blocks/action.tsx";
import { BlockView } from "../blocks/block.tsx";
import { Blocks } from "../blocks/blocks.tsx";
import { Devnet } from "../devnet/devnet.tsx";
import { EvmBlockView } from "../evm/evm-block.tsx";
import { EvmBlocks } from "../evm/evm-blocks.tsx";
import { EvmTxView } from "../evm/evm-tx.tsx";
import { MarketView } from "../market/market.tsx";
import { Markets } from "../market/markets.tsx";
import { hasDev, health, isMirror } from "../node/connection.ts";
import { Absent } from "../parts/layout.tsx";
import { isAddress, isHash, isHeight, type Route } from "../route.ts";
import { Search } from "./search.tsx";

/** The links at the top, by their view. */
export const SECTIONS = {
  "": "Blocks",
  markets: "Markets",
  accounts: "Accounts",
  evm: "EVM",
  devnet: "Devnet",
};

interface View {
  readonly section?: keyof typeof SECTIONS;
  /** What its subject must be. Without it, it takes none. */
  readonly takes?: (subject: string) => boolean;
  /** Why a mirror cannot show it. */
  readonly onMirror?: string;
  draw(subject: string): VNode;
}

const NO_BLOCKS =
  "A mirror reads an official node's fills, order statuses and book diffs, and not HyperCore's blocks or actions. Search for a coin, such as BTC, to see its book, or for an address to see its orders and fills.";

const isAny = (subject: string): boolean => subject !== "";

export const VIEWS: ReadonlyMap<string, View> = new Map(
  Object.entries<View>({
    "": { section: "", onMirror: NO_BLOCKS, draw: () => <Blocks /> },
    block: {
      section: "",
      takes: isHeight,
      onMirror: NO_BLOCKS,
      draw: (height) => <BlockView height={Number(height)} />,
    },
    action: {
      section: "",
      takes: isHash,
      onMirror: NO_BLOCKS,
      draw: (hash) => <ActionView hash={hash.toLowerCase()} />,
    },
    markets: {
      section: "markets",
      onMirror:
        "A mirror has the books, trades and candles of markets, but no list of them. Search for a coin by its name in the API, such as BTC or @107.",
      draw: () => <Markets />,
    },
    market: { section: "markets", takes: isAny, draw: (coin) => <MarketView coin={coin} /> },
    accounts: {
      section: "accounts",
      onMirror:
        "A mirror knows no vaults or validators. Search for an address to see its orders and fills.",
      draw: () => <Accounts />,
    },
    account: {
      section: "accounts",
      takes: isAddress,
      draw: (user) => <Account user={user.toLowerCase()} />,
    },
    evm: { section: "evm", draw: () => <EvmSection /> },
    "evm-block": {
      section: "evm",
      takes: isHeight,
      draw: (number) => <EvmBlockView number={Number(number)} />,
    },
    "evm-tx": { section: "evm", takes: isHash, draw: (hash) => <EvmTxView hash={hash} /> },
    devnet: {
      section: "devnet",
      draw: () =>
        hasDev.value ? (
          <Devnet />
        ) : (
          <Absent title="Not a devnet">Only a devnet has controls.</Absent>
        ),
    },
    search: { takes: isAny, draw: (query) => <Search query={query} /> },
  }),
);

export function ViewAt({ route: { view: name, subject } }: { route: Route }): VNode {
  const view = VIEWS.get(name);
  if (!view || !(view.takes?.(subject) ?? subject === "")) {
    return (
      <Absent title="No such page">
        The link is incomplete or mistyped. Search for a height, hash, address or coin.
      </Absent>
    );
  }
  if (view.onMirror && isMirror.value)
    return <Absent title="This node is a mirror">{view.onMirror}</Absent>;
  return view.draw(subject);
}

function EvmSection(): VNode {
  const hasNone = useComputed(() => isMirror.value && !health.value?.evm).value;
  return hasNone ? (
    <Absent title="HyperEVM">This mirror has read no EVM blocks.</Absent>
  ) : (
    <EvmBlocks />
  );
}
