import { checkSigned } from "./certificates.ts";
import type { Epoch } from "./chain-tip.ts";
import { demand } from "./faults.ts";
import type { Evidence } from "./messages.ts";
import type { Domain } from "./signing.ts";

export function checkEvidence(domain: Domain, epoch: Epoch, evidence: Evidence): void {
  const { kind, validator, round, first, second } = evidence;
  demand(first.blockHash !== second.blockHash, "BadEvidence");
  for (const { blockHash, signature } of [first, second]) {
    const statement = { type: kind, epoch: epoch.number, round, blockHash };
    checkSigned(domain, epoch, statement, [{ validator, signature }]);
  }
}
