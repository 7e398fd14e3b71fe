// Twins equivocate by running honest code twice under one key. That never makes a proposal that is
// wrong in itself, so a twin also swaps some of its proposals for these.
import { CHAIN_ID } from "../keys.ts";

const TRICKS = [
  function ignoreTheLock({ qc, tc }, { headers }) {
    const older = headers.get(qc.blockHash)?.qc;
    return tc && older && { qc: older, tc };
  },
  function lowerTheTc({ qc, tc }, { headers }) {
    const older = headers.get(qc.blockHash)?.qc;
    return tc && older && { qc: older, tc: { ...tc, qc: older } };
  },
  function voteManyTimes({ epoch, round }, { headers, sign, key }) {
    const isBefore = ([, header]) => header.epoch === epoch && header.round === round - 1;
    const [blockHash] = [...headers].findLast(isBefore) ?? [];
    if (!blockHash) return null;
    const subject = { epoch, round: round - 1, blockHash };
    const own = { validator: key.address, signature: sign({ type: "vote", ...subject }) };
    return { qc: { ...subject, votes: Array(20).fill(own) }, tc: null };
  },
];

export function falsify(code, { domain, key, headers, random }, proposal) {
  const sign = (statement) => domain.sign(statement, key);
  const honest = proposal.block.header;
  const certificates = TRICKS[random(0, TRICKS.length - 1)](honest, { headers, sign, key });
  if (!certificates || certificates.qc.blockHash === CHAIN_ID) return proposal;
  const height = headers.get(certificates.qc.blockHash).height + 1;
  const header = { ...honest, ...certificates, height, txHashes: [], nextSet: null };
  const { epoch, round } = header;
  const signature = sign({ type: "proposal", epoch, round, blockHash: code.blockHash(header) });
  return { type: "proposal", block: { header, txs: [] }, signature };
}
