import type { VNode } from "preact";
import { padded, percent, placesOf } from "../format.ts";
import type { Book, Level } from "../node/answers.ts";
import { useView } from "../node/hooks.ts";
import { Await, Choices, Note, Panel } from "../parts/layout.tsx";
import { optionOf } from "../route.ts";

const LEVELS = 10;
/** Significant figures of a price. */
const GROUPINGS = [
  ["all", "Exact"],
  ["4", "4 digits"],
  ["3", "3"],
  ["2", "2"],
] as const;

interface Rung extends Level {
  /** The size at this price or better. */
  readonly total: number;
}

export function Depth({ coin }: { coin: string | null }): VNode {
  const digits = optionOf("digits", ["all", "4", "3", "2"]);
  const nSigFigs = digits === "all" ? undefined : Number(digits);
  const book = useView<Book>(coin === null ? null : { type: "l2Book", coin, nSigFigs });
  return (
    <Panel
      title="Depth"
      tools={<Choices label="Grouping" option="digits" chosen={digits} choices={GROUPINGS} />}
    >
      <Await the={book}>
        {({ levels: [bids, asks] = [[], []] }) =>
          bids.length + asks.length === 0 ? (
            <Note>The book is empty.</Note>
          ) : (
            <Ladder bids={rungsOf(bids)} asks={rungsOf(asks)} />
          )
        }
      </Await>
    </Panel>
  );
}

function rungsOf(levels: readonly Level[]): Rung[] {
  let total = 0;
  return levels.slice(0, LEVELS).map((level) => {
    total += Number(level.sz);
    return { ...level, total };
  });
}

function Ladder({ bids, asks }: { bids: Rung[]; asks: Rung[] }): VNode {
  const all = [...bids, ...asks];
  const [pxPlaces, szPlaces] = [
    placesOf(all.map(({ px }) => px)),
    placesOf(all.map(({ sz }) => sz)),
  ];
  const deepest = Math.max(...all.map(({ total }) => total));
  const row = ({ px, sz, total }: Rung): VNode => (
    <tr key={px} style={{ "--depth": percent(total / deepest) }}>
      <td>{padded(px, pxPlaces)}</td>
      <td class="number">{padded(sz, szPlaces)}</td>
      <td class="number">{padded(total.toFixed(szPlaces), szPlaces)}</td>
    </tr>
  );
  const [bid, ask] = [Number(bids[0]?.px), Number(asks[0]?.px)];
  const spread = `Spread ${padded((ask - bid).toFixed(pxPlaces), pxPlaces)} (${percent((ask - bid) / ask, 3)})`;
  return (
    <div class="table">
      <table class="ladder">
        <thead>
          <tr>
            <th scope="col">Price</th>
            <th scope="col" class="number">
              Size
            </th>
            <th scope="col" class="number">
              Total
            </th>
          </tr>
        </thead>
        <tbody class="asks" aria-label="Asks">
          {Array.from({ length: LEVELS - asks.length }, () => (
            <tr class="filler" />
          ))}
          {asks.toReversed().map(row)}
        </tbody>
        <tbody>
          <tr>
            <td colSpan={3} class="spread">
              {Number.isNaN(ask - bid) ? `No ${bids.length > 0 ? "asks" : "bids"}` : spread}
            </td>
          </tr>
        </tbody>
        <tbody class="bids" aria-label="Bids">
          {bids.map(row)}
        </tbody>
      </table>
    </div>
  );
}
