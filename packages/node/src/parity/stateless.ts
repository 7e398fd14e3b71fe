// What can be said of recorded blocks without the state that they ran on.
import {
  type Chain,
  executionOrder,
  outerSigner,
  type RecordedBlock,
  wireForm,
} from "@hl-replica/protocol";
import { withSigners } from "../signers/lookahead.ts";
import type { SignerPool } from "../signers/pool.ts";
import { Report } from "../verify/report.ts";
import { SignerCheck } from "../verify/signers.ts";
import { classOf, outcomesOf } from "./outcomes.ts";
import { RecordChecks } from "./record-checks.ts";
import { countUnsupported, type ParityReport, type Verdicts } from "./report.ts";
import { Table } from "./table.ts";
import { noVerdicts, typeOf } from "./tally.ts";

type Shared = "blocks" | "actions" | "height" | "firstHeight" | "firstUnsupported" | "notes";

/** Nothing was executed, so each action is unsupported or unchecked, and none has matched. */
export interface StatelessReport
  extends Verdicts,
    Pick<ParityReport, Shared | "unsupportedByName" | "byActionType" | "byError">,
    Pick<Report, "checks" | "given" | "mismatches"> {
  readonly stateless: true;
  readonly chain: Chain;
  readonly appHash: null;
  readonly stateDigest: null;
  readonly differences: [];
  readonly firstDivergence: null;
}

export function hasFault({ mismatches, unsupported }: StatelessReport): boolean {
  return mismatches.length + unsupported > 0;
}

export async function checkWithoutState(
  blocks: AsyncIterable<RecordedBlock>,
  pool: SignerPool,
  chain: Chain,
  afterBlock?: (record: RecordedBlock) => void,
): Promise<StatelessReport> {
  const found = new Report();
  const signerCheck = new SignerCheck(pool, chain, found.scope(""));
  const recordChecks = new RecordChecks(found.scope(""));
  const [byType, byError] = [new Table(noVerdicts), new Table(noVerdicts)];
  const report = emptyReport(chain, found);

  for await (const [record, signers] of withSigners(blocks, pool, chain)) {
    const { block, place, responses } = record;
    const { height } = block;
    report.blocks++;
    report.firstHeight ??= height;
    report.height = height;
    signerCheck.block(record, signers);
    recordChecks.startBlock(record);

    for (const [bundle, { actions }] of block.bundles.entries()) {
      for (const index of executionOrder(actions)) {
        const signed = actions[index];
        const recorded = responses?.[bundle]?.[index];
        if (!signed) continue;
        const name = signed.action.type === "unsupported" ? signed.action.detail : null;
        const verdict = name === null ? "unchecked" : "unsupported";
        report.actions++;
        byType.row(typeOf(signed))[verdict]++;
        if (name === null) {
          report.unchecked++;
        } else {
          const action = wireForm(signed.action);
          countUnsupported(report, name);
          report.firstUnsupported ??= { place, height, bundle, index, name, action };
        }
        if (!recorded) continue;
        for (const outcome of outcomesOf(recorded.res)) byError.row(classOf(outcome))[verdict]++;
        const signer = outerSigner(signers[bundle]?.[index]);
        recordChecks.action({ bundle, index, signed, signer, recorded });
      }
    }
    afterBlock?.(record);
  }
  report.byActionType = Object.fromEntries(byType.entries());
  report.byError = Object.fromEntries(byError.entries());
  return report;
}

function emptyReport(chain: Chain, { checks, given, mismatches }: Report): StatelessReport {
  return {
    blocks: 0,
    actions: 0,
    ...noVerdicts(),
    height: 0,
    appHash: null,
    stateDigest: null,
    unsupportedByName: Object.create(null),
    differences: [],
    stateless: true,
    chain,
    firstHeight: null,
    byActionType: {},
    byError: {},
    firstDivergence: null,
    firstUnsupported: null,
    checks,
    given,
    mismatches,
    notes: [],
  };
}
