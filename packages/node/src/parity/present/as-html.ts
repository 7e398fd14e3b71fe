import { type Cell, type Document, type Part, printable, type Row } from "./document.ts";

const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

const STYLE = `
:root { color-scheme: light dark; --line: #8884; --soft: #8881; --dim: #667;
  --good: #17753c; --bad: #b3261e; --open: #8a5a00; }
@media (prefers-color-scheme: dark) {
  :root { --dim: #aab; --good: #6fd394; --bad: #ff9088; --open: #f0c060; } }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 64rem; margin: 0 auto; padding: 1.5rem 1rem; }
h1 { font-size: 1.5rem; margin: 0; }
h2 { font-size: 1.15rem; margin: 2rem 0 .5rem; border-bottom: 1px solid var(--line); }
p, dd, h3 { overflow-wrap: anywhere; }
.verdict { font-size: 1.1rem; font-weight: 600; border-left: 4px solid; padding-left: .75rem; }
.good { color: var(--good); } .bad { color: var(--bad); } .open { color: var(--open); }
.closing { color: var(--dim); font-size: .85rem; margin: .2rem 0; }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(7rem, 1fr)); gap: .5rem;
  list-style: none; padding: 0; }
.figures li { background: var(--soft); border-radius: 6px; padding: .5rem .75rem; }
.figures b { display: block; font-size: 1.25rem; }
.record { background: var(--soft); border-radius: 6px; padding: .6rem .75rem; margin: .6rem 0; }
h3 { font-size: .9rem; margin: 0 0 .3rem; }
dl { display: grid; grid-template-columns: 6rem minmax(0, 1fr); gap: .2rem .5rem; margin: 0; }
dt { color: var(--dim); font-size: .9rem; }
dd { margin: 0; font: .82rem/1.6 ui-monospace, monospace; max-height: 16rem; overflow-y: auto; }
.wide { overflow-x: auto; margin: .6rem 0; }
table { border-collapse: collapse; width: 100%; font-size: .9rem; }
th, td { text-align: left; padding: .25rem .5rem; border-bottom: 1px solid var(--line); }
td { vertical-align: top; } th { color: var(--dim); font-weight: 600; vertical-align: bottom; }
td.long { overflow-wrap: anywhere; min-width: 9rem; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
@media (max-width: 36rem) {
  dl { grid-template-columns: minmax(0, 1fr); gap: 0; } dd { margin-bottom: .4rem; }
  table { font-size: .8rem; } th, td { padding: .25rem; } th { font-size: .65rem; }
  td.long { min-width: 6rem; } }`;

const LONG_CELL = 20;

/** One file that needs no script and asks for nothing. */
export function asHtml({ verdict, tone, figures, sections, closing }: Document): string {
  const cards = figures.map(([label, count]) => `<li><b>${shown(count)}</b> ${shown(label)}</li>`);
  return [
    "<!doctype html>",
    '<html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>hl-replica parity report</title><style>${STYLE}</style></head><body><main>`,
    "<h1>Parity report</h1>",
    `<p class="verdict ${tone}">${shown(verdict)}</p>`,
    `<ul class="figures">${cards.join("")}</ul>`,
    ...closing.map((line) => `<p class="closing">${shown(line)}</p>`),
    ...sections.flatMap(({ title, parts }) => [`<h2>${shown(title)}</h2>`, ...parts.map(htmlOf)]),
    "</main></body></html>\n",
  ].join("\n");
}

function htmlOf(part: Part): string {
  if (part.kind === "text") return `<p>${shown(part.text)}</p>`;
  if (part.kind === "table") return tableOf(part.head, part.rows);
  const fields = part.fields.map(
    ([name, value]) => `<dt>${shown(name)}</dt><dd>${shown(value)}</dd>`,
  );
  return `<div class="record"><h3>${shown(part.heading)}</h3><dl>${fields.join("")}</dl></div>`;
}

function tableOf(head: readonly string[], rows: readonly Row[]): string {
  const titles = head.map((title, at) => {
    const isNumber = typeof rows[0]?.cells[at] === "number";
    return `<th scope="col"${isNumber ? ' class="number"' : ""}>${shown(title)}</th>`;
  });
  const body = rows.map(({ cells, isFaulty }) => {
    return `<tr${isFaulty ? ' class="bad"' : ""}>${cells.map(cellOf).join("")}</tr>`;
  });
  return [
    `<div class="wide"><table><thead><tr>${titles.join("")}</tr></thead><tbody>`,
    ...body,
    "</tbody></table></div>",
  ].join("\n");
}

function cellOf(cell: Cell): string {
  if (typeof cell === "number") return `<td class="number">${shown(cell)}</td>`;
  return `<td${cell.length > LONG_CELL ? ' class="long"' : ""}>${shown(cell)}</td>`;
}

/** Everything that is not this file's own markup passes through here. */
function shown(value: Cell): string {
  if (typeof value === "number") return value.toLocaleString("en-US");
  return printable(value).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
