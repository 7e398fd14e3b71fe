import type { Hex } from "@hl-replica/protocol";
import {
  type Divergence,
  type EventCounts,
  type EventKind,
  hasDifference,
  type ParityReport,
  type Realigned,
} from "../report.ts";
import { accountParts, differencePart, eventPart } from "./differences.ts";
import { counted, type Document, type Section, section, text } from "./document.ts";
import { type Column, span, unsupportedSection, verdictTable } from "./tables.ts";

const VERDICTS: readonly Column[] = [
  ["matched", "matched"],
  ["mismatched", "mismatched"],
  ["unsupported", "unsupported"],
];

const EVENT_NAMES: readonly (readonly [EventKind, title: string, one: string])[] = [
  ["fills", "Fills", "fill"],
  ["orderStatuses", "Order statuses", "status"],
];

export function replayDocument(report: ParityReport & { readonly stateDigest?: Hex }): Document {
  const { blocks, actions, matched, mismatched, unsupported, unchecked, realigned } = report;
  const helped = realigned ? ` (${realigned.matched} of them with help from the record)` : "";
  const ofTypes: readonly Column[] =
    unchecked > 0 ? [...VERDICTS, ["unchecked", "unchecked"]] : VERDICTS;
  const confusions = report.confusions.map(({ recorded, replayed, count }) => ({
    cells: [recorded, recorded === replayed ? "the same, with other details" : replayed, count],
  }));
  return {
    verdict: verdictOf(report),
    tone: toneOf(report),
    figures: Object.entries({ blocks, actions, matched, mismatched, unsupported, unchecked }),
    sections: [
      ...divergenceSections(report.firstDivergence),
      ...section("By action type", [verdictTable("type", report.byActionType, ofTypes)]),
      ...section("By recorded error or outcome", [
        verdictTable("each status of a batch counts", report.byError, VERDICTS),
      ]),
      ...section("Recorded against replayed", [
        { kind: "table", head: ["recorded", "replayed", "count"], rows: confusions },
      ]),
      ...unsupportedSection(report),
      ...EVENT_NAMES.flatMap(([kind, title, one]) => eventSection(title, one, report.events[kind])),
      ...realignedSection(realigned),
      ...section("Next differences", report.differences.slice(1).map(differencePart)),
      ...section("Notes", report.notes.map(text)),
    ],
    closing: [
      `${blocks} blocks, ${actions} actions: ${matched} matched${helped}, ${mismatched} mismatched, ` +
        `${unsupported} unsupported, ${unchecked} with no recorded response`,
      ...(report.stateDigest ? [`state digest ${report.stateDigest}`] : []),
      `height ${report.height}, app hash ${report.appHash}`,
    ],
  };
}

function toneOf(report: ParityReport): Document["tone"] {
  if (hasDifference(report)) return "bad";
  const { matched, unchecked, realigned } = report;
  return matched === 0 || unchecked > 0 || wasRealigned(realigned) ? "open" : "good";
}

function verdictOf(report: ParityReport): string {
  const { matched, mismatched, unsupported, firstDivergence, firstUnsupported } = report;
  if (report.blocks === 0) return "No block follows the starting state, so nothing was compared.";
  const compared = matched + mismatched + unsupported;
  // Rounded down, so that 100% means all.
  const percent = Math.floor((10_000 * matched) / compared) / 100;
  const sentences = [
    compared > 0
      ? `In ${span(report)}, ${matched} of ${counted(compared, "action")} (${percent}%) matched.`
      : `In ${span(report)} there is no recorded response to compare with.`,
  ];
  if (compared > 0 && report.unchecked > 0)
    sentences.push(`No response is recorded for ${report.unchecked} more.`);
  if (wasRealigned(report.realigned)) sentences.push("Ids or signers were taken from the record.");
  if (firstDivergence) sentences.push(`Responses first differ in block ${firstDivergence.height}.`);
  if (firstUnsupported) {
    sentences.push(`The first unsupported action is in block ${firstUnsupported.height}.`);
  }
  for (const [kind, title] of EVENT_NAMES) {
    const { first, blocksNotCovered = 0 } = report.events[kind] ?? {};
    if (first) sentences.push(`${title} first differ in block ${first.height}.`);
    if (blocksNotCovered > 0)
      sentences.push(`${title} were not compared in ${counted(blocksNotCovered, "block")}.`);
  }
  return sentences.join(" ");
}

function divergenceSections(first: Divergence | null): Section[] {
  if (!first) return [];
  const { time, position, unsupportedBefore, account } = first;
  const skipped = `Before it, ${counted(unsupportedBefore, "unsupported action")} did not run here, which may be the cause.`;
  return [
    ...section("First divergence", [
      differencePart(first),
      text(`The block's time is ${time}, and ${position} of its actions ran before this one.`),
      ...(unsupportedBefore > 0 ? [text(skipped)] : []),
    ]),
    ...section("Its account", account ? accountParts(account) : []),
  ];
}

function eventSection(title: string, one: string, counts: EventCounts | undefined): Section[] {
  if (!counts) return [];
  const { blocksMatched, blocksMismatched, blocksNotCovered, first } = counts;
  const { matched, mismatched, onlyRecorded, onlyReplayed } = counts;
  return section(title, [
    text(
      `Blocks: ${blocksMatched} matched, ${blocksMismatched} mismatched, ${blocksNotCovered} not covered by the files.`,
    ),
    text(
      `Events: ${matched} matched, ${mismatched} mismatched, ${onlyRecorded} only recorded, ${onlyReplayed} only replayed.`,
    ),
    ...(first ? [eventPart(one, first)] : []),
  ]);
}

function realignedSection(realigned: Realigned | null): Section[] {
  if (!realigned) return [];
  if (!wasRealigned(realigned)) return section("Realigned", [text("Nothing had to be.")]);
  const rows = Object.entries({
    "times that the oids were set to the record's": realigned.oids,
    "times that the TWAP ids were": realigned.twapIds,
    "signers taken from the record": realigned.signers,
    "spare ids, for what has none in the record": realigned.spareIds,
    "matched actions with such a signer, or an id that may have moved": realigned.matched,
  }).map((cells) => ({ cells }));
  return section("Realigned", [
    { kind: "table", head: ["what", "count"], rows },
    text(
      "The other matches need no id or signer of the record, but run on the state that those left.",
    ),
  ]);
}

function wasRealigned(realigned: Realigned | null): boolean {
  return realigned !== null && Object.values(realigned).some((count) => count > 0);
}
