import type { VNode } from "preact";
import { compact, decimal, padded, percent, placesOf } from "../format.ts";
import type { AssetCtx, Book, Trade } from "../node/answers.ts";
import { byCoin, type Market } from "../node/catalog.ts";
import { hasDev, isMirror, socket } from "../node/connection.ts";
import { useFeed, useInfo, useView } from "../node/hooks.ts";
import { Absent, Await, Facts, Heading, Note, Panel } from "../parts/layout.tsx";
import { type Column, Table } from "../parts/table.tsx";
import { DayChange, Sided, Time, ToAction } from "../parts/values.tsx";
import { href } from "../route.ts";
import { Candles } from "./candles.tsx";
import { Depth } from "./depth.tsx";

const MAX_TRADES = 30;
const KIND_NAMES = { perp: "Perp", spot: "Spot pair", hip3: "HIP-3 perp", outcome: "Outcome" };

export function MarketView({ coin }: { coin: string }): VNode {
  const market = byCoin.value.get(coin);
  // The node drops a socket that subscribes to an unknown coin, so each connection asks first.
  const book = useInfo<Book | null>({ type: "l2Book", coin });
  const listed = book.value && (book.isCurrent || !socket.value) ? coin : null;
  if (book.value === null) {
    return (
      <Absent title="No such market">
        This node has no book for “<bdi>{coin}</bdi>”. Names are those of the API, such as BTC,
        PURR/USDC, @1, xyz:GOLD and #10.
      </Absent>
    );
  }
  return (
    <>
      <Heading kicker={market ? kickerOf(market) : "Market"} title={market?.label ?? coin}>
        {hasDev.value && market?.place && (
          <a class="button" href={href("devnet", undefined, { coin })}>
            Set the price
          </a>
        )}
      </Heading>
      {market?.about && (
        <p class="about">
          <bdi>{market.about}</bdi>
        </p>
      )}
      <Await the={book}>
        {() => (
          <>
            {isMirror.value ? (
              <Note>A mirror has no mark price, funding or daily volume.</Note>
            ) : (
              <Figures coin={listed} />
            )}
            <div class="market">
              <Candles coin={listed} />
              <Depth coin={listed} />
              <Trades coin={listed} />
            </div>
          </>
        )}
      </Await>
    </>
  );
}

function kickerOf({ kind, coin, label, asset, isDelisted }: Market): string {
  const parts = [
    KIND_NAMES[kind],
    coin !== label && coin,
    `asset ${asset}`,
    isDelisted && "delisted",
  ];
  return parts.filter(Boolean).join(" · ");
}

function Figures({ coin }: { coin: string | null }): VNode {
  return (
    <Await
      the={useView<{ ctx: AssetCtx }>(coin === null ? null : { type: "activeAssetCtx", coin })}
    >
      {({ ctx }) =>
        ctx && (
          <Facts
            as="figures"
            facts={[
              ["Mark", decimal(ctx.markPx)],
              ctx.oraclePx ? ["Oracle", decimal(ctx.oraclePx)] : ["Mid", decimal(ctx.midPx)],
              ["24 h change", <DayChange of={ctx} />],
              ["24 h volume", compact(ctx.dayNtlVlm)],
              !!ctx.openInterest && [
                "Open interest",
                compact(Number(ctx.openInterest) * Number(ctx.markPx)),
              ],
              !!ctx.funding && ["Hourly funding", percent(Number(ctx.funding), 4)],
            ]}
          />
        )
      }
    </Await>
  );
}

function Trades({ coin }: { coin: string | null }): VNode {
  const fold = (added: Trade[], before: Trade[] = []): Trade[] => {
    const earlier = before.filter(({ tid }) => !added.some((trade) => trade.tid === tid));
    return [...added.toReversed(), ...earlier].slice(0, MAX_TRADES);
  };
  const trades = useFeed(coin === null ? null : { type: "trades", coin }, fold, []);
  const pxPlaces = placesOf(trades.value?.map(({ px }) => px) ?? []);
  const szPlaces = placesOf(trades.value?.map(({ sz }) => sz) ?? []);
  const columns: Column<Trade>[] = [
    [
      "Time",
      ({ time, hash }) => (
        <ToAction hash={hash}>
          <Time of={time} />
        </ToAction>
      ),
    ],
    ["Side", ({ side }) => <Sided side={side} />],
    ["Price", ({ px }) => padded(px, pxPlaces), "number"],
    ["Size", ({ sz }) => padded(sz, szPlaces), "number"],
  ];
  return (
    <Panel title="Trades">
      <Await the={trades}>
        {(rows) => (
          <Table rows={rows} columns={columns} keyOf={({ tid }) => tid} empty="No trades yet." />
        )}
      </Await>
    </Panel>
  );
}
