import type { Address } from "@hl-replica/protocol";
import type { Qc, Signed, Tc } from "./blocks.ts";
import type { Epoch } from "./chain-tip.ts";
import { demand } from "./faults.ts";
import type { Domain, Statement } from "./signing.ts";

export function checkSigned(
  domain: Domain,
  { set }: Epoch,
  statement: Statement,
  signers: readonly Signed[],
): void {
  const digest = domain.digest(statement);
  for (const { validator, signature } of signers) {
    const { signer } = set.voter(validator);
    demand(domain.recover(digest, signature) === signer, "BadSignature", validator);
  }
}

export function checkQc(domain: Domain, epoch: Epoch, qc: Qc): void {
  const { anchor, set } = epoch;
  demand(qc.epoch === epoch.number, "WrongEpoch");
  if (qc.round <= anchor.round) {
    const isAnchor = qc.round === anchor.round && qc.blockHash === anchor.hash;
    demand(isAnchor && qc.votes.length === 0, "QcRoundBeforeHardfork");
    return;
  }
  const voters = namesOf(qc.votes);
  demand(areDistinct(voters), "QcDuplicateVoter");
  demand(set.isQuorum(voters), "QcNoQuorum");
  checkSigned(domain, epoch, { type: "vote", ...qc }, qc.votes);
}

export function checkTc(domain: Domain, epoch: Epoch, { round, qc, timeouts }: Tc): void {
  const signers = namesOf(timeouts);
  demand(areDistinct(signers), "AlreadyHaveTimeoutFromNode");
  demand(epoch.set.isQuorum(signers), "TcNoQuorum");
  demand(qc.round < round, "TimeoutRoundMismatch");
  demand(qc.round === Math.max(...timeouts.map(({ qcRound }) => qcRound)), "TcQcMismatch");
  checkQc(domain, epoch, qc);
  for (const timeout of timeouts) {
    const { qcRound } = timeout;
    checkSigned(domain, epoch, { type: "timeout", epoch: epoch.number, round, qcRound }, [timeout]);
  }
}

/** Whether a validator that holds these certificates can be in that round. */
export function opensRound(round: number, qc: Qc, tc: Tc | null): boolean {
  return qc.round < round && (tc ?? qc).round + 1 === round;
}

export function namesOf(signers: readonly Signed[]): Address[] {
  return signers.map(({ validator }) => validator);
}

export function areDistinct(values: readonly unknown[]): boolean {
  return new Set(values).size === values.length;
}
