import { hasFault, type StatelessReport } from "../stateless.ts";
import { counted, type Document, section, text } from "./document.ts";
import { type Column, span, unsupportedSection, verdictTable } from "./tables.ts";

const SUPPORT: readonly Column[] = [
  ["supported", "unchecked"],
  ["unsupported", "unsupported"],
];

const MEANINGS: Record<string, string> = {
  signers: "the signature recovers the address that the response names",
  signatures: "with no response recorded, the signature recovers some key",
  continuity: "height, time and round follow the block before",
  nonces: "an accepted action has a fresh nonce and has not expired",
  statuses: "a batch has a status for each item or one for all, with the right cloids",
  oidOrder: "oids rise in the order of execution",
  signersForVaults: "the response names the vault or sub-account, not the signer",
  signersForMultiSig: "the response names the multi-sig account",
  signersThatMayBeAgents: "the signer may be an agent that was approved earlier",
};

export function statelessDocument(report: StatelessReport): Document {
  const { blocks, actions, unchecked: supported, unsupported, chain } = report;
  const checks = Object.entries(report.checks);
  const passed = checks.reduce((sum, [, { matched }]) => sum + matched, 0);
  const failed = checks.reduce((sum, [, { total }]) => sum + total, 0) - passed;
  const checkRows = checks.map(([name, { matched, total }]) => ({
    cells: [name, matched, total - matched, MEANINGS[name] ?? ""],
    isFaulty: matched < total,
  }));
  const given = Object.values(report.given).reduce((sum, count) => sum + count, 0);
  const givenRows = Object.entries(report.given).map(([name, count]) => ({
    cells: [MEANINGS[name] ?? name, count],
  }));
  return {
    verdict:
      "No starting state: nothing was executed, and no response was compared. " +
      `Of ${counted(passed + failed, "stateless check")} in ${span(report)}, ${failed} failed.` +
      (given > 0 ? ` ${counted(given, "signer")} could not be checked.` : ""),
    tone: hasFault(report) ? "bad" : "open",
    figures: Object.entries({
      blocks,
      actions,
      supported,
      unsupported,
      "checks passed": passed,
      "checks failed": failed,
    }),
    sections: [
      ...section("Why nothing was executed", report.notes.map(text)),
      ...section("Stateless checks", [
        { kind: "table", head: ["check", "passed", "failed", "meaning"], rows: checkRows },
        { kind: "table", head: ["signers that cannot be checked", "count"], rows: givenRows },
      ]),
      ...section(
        "First failures",
        report.mismatches.map(({ check, detail }) => text(`${check}: ${detail}`)),
      ),
      ...section("By action type", [verdictTable("type", report.byActionType, SUPPORT)]),
      ...section("By recorded error or outcome", [
        verdictTable("each status of a batch counts", report.byError, SUPPORT),
      ]),
      ...unsupportedSection(report),
    ],
    closing: [
      `${blocks} blocks, ${actions} actions: ${supported} supported, ${unsupported} unsupported`,
      `height ${report.height}, signatures read as ${chain}'s`,
    ],
  };
}
