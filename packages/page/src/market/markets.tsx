import type { VNode } from "preact";
import { compact, decimal, NONE, percent } from "../format.ts";
import type { AssetCtx } from "../node/answers.ts";
import { catalog, KINDS, type Market } from "../node/catalog.ts";
import { useView } from "../node/hooks.ts";
import { Await, Heading, Panel } from "../parts/layout.tsx";
import { type Column, Table } from "../parts/table.tsx";
import { Badge, Coin, DayChange } from "../parts/values.tsx";

interface Row extends Market {
  readonly ctx: AssetCtx | undefined;
}

const COLUMNS: Column<Row>[] = [
  ["Market", nameOf, "text"],
  ["Mark", ({ ctx }) => decimal(ctx?.markPx), "number"],
  ["24 h", ({ ctx }) => (ctx ? <DayChange of={ctx} /> : NONE), "number"],
  ["Volume", ({ ctx }) => (ctx ? compact(ctx.dayNtlVlm) : NONE), "number"],
];

const PERP_COLUMNS: Column<Row>[] = [
  ...COLUMNS,
  [
    "Open interest",
    ({ ctx }) => (ctx ? compact(Number(ctx.openInterest) * Number(ctx.markPx)) : NONE),
    "wide number",
  ],
  ["Funding", ({ ctx }) => (ctx ? percent(Number(ctx.funding), 4) : NONE), "wide number"],
];

export function Markets(): VNode {
  const perps = useView<{ ctxs: [dex: string, ctxs: AssetCtx[]][] }>({ type: "allDexsAssetCtxs" });
  const spot = useView<(AssetCtx & { coin: string })[]>({ type: "spotAssetCtxs" });
  const byDex = new Map(perps.value?.ctxs);
  const byPair = new Map(spot.value?.map((ctx) => [ctx.coin, ctx]));
  const withCtx = (market: Market): Row => {
    const { place, coin } = market;
    return { ...market, ctx: place ? byDex.get(place[0])?.[place[1]] : byPair.get(coin) };
  };
  return (
    <>
      <Heading title="Markets" />
      <Await the={catalog.value}>
        {(markets) =>
          Object.entries(KINDS).map(([kind, title]) => {
            const rows = markets.filter((market) => market.kind === kind).map(withCtx);
            const columns = rows[0]?.place ? PERP_COLUMNS : COLUMNS;
            return (
              <Panel key={kind} title={title}>
                <Table
                  rows={rows}
                  columns={columns}
                  keyOf={({ coin }) => coin}
                  empty="This chain has none."
                />
              </Panel>
            );
          })
        }
      </Await>
    </>
  );
}

function nameOf({ coin, about, isDelisted }: Market): VNode {
  return (
    <>
      <Coin of={coin} />{" "}
      {isDelisted ? <Badge>delisted</Badge> : <bdi class="muted wide">{about}</bdi>}
    </>
  );
}
