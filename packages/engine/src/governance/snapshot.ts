import { type Address, isRecord, type Millis, parseJson } from "@hl-replica/protocol";
import { knownValidator } from "../snapshot/references.ts";
import { known, type Section } from "../snapshot/section.ts";
import type { GasAuction } from "../spot/auction.ts";
import { Validator } from "../staking/staking.ts";
import type { ExchangeState } from "../state.ts";
import type { Ballot } from "./ballots.ts";
import type { Governance, Proposal, Settings } from "./governance.ts";

interface GovernanceRecord {
  readonly settings: Settings;
  readonly broadcasters: readonly Address[];
  readonly disabledIps: readonly string[];
  readonly disabledCoreWriterActions: readonly number[];
  readonly checkpoint: Governance["checkpoint"];
  readonly riskFreeRate: number;
}

export const governance: Section<GovernanceRecord> = {
  *save({ governance: own }) {
    yield {
      settings: { ...own.settings },
      broadcasters: [...own.broadcasters],
      disabledIps: [...own.disabledIps],
      disabledCoreWriterActions: [...own.disabledCoreWriterActions],
      checkpoint: own.checkpoint,
      riskFreeRate: own.riskFreeRate,
    };
  },
  load({ governance: own }, record) {
    Object.assign(own.settings, record.settings);
    for (const broadcaster of record.broadcasters) own.broadcasters.add(broadcaster);
    for (const ip of record.disabledIps) own.disabledIps.add(ip);
    for (const id of record.disabledCoreWriterActions) own.disabledCoreWriterActions.add(id);
    own.checkpoint = record.checkpoint;
    own.riskFreeRate = record.riskFreeRate;
  },
};

interface GossipSlotRecord {
  readonly slot: number;
  readonly buyer: string | null;
  readonly holder: string | null;
  readonly lastSale: GasAuction["lastSale"];
}

export const gossipSlots: Section<GossipSlotRecord> = {
  *save(state) {
    for (const [slot, { buyer, holder, auction }] of state.governance.gossipSlots.entries()) {
      yield { slot, buyer, holder, lastSale: auction.lastSale };
    }
  },
  load(state, record) {
    const slot = known(state.governance.gossipSlots[record.slot], "gossip slot", record.slot);
    slot.buyer = record.buyer;
    slot.holder = record.holder;
    slot.auction.lastSale = record.lastSale;
  },
};

interface VoterRecord {
  readonly validator: Address;
  /** It has unregistered since. Its vote still shows, but is not that of a successor at its address. */
  readonly hasLeft: boolean;
}

interface BallotRecord {
  /** As JSON, the very text by which later votes find the ballot. */
  readonly subject: string;
  readonly opener: VoterRecord;
  readonly expires: Millis;
  readonly voters: readonly VoterRecord[];
  readonly hasPassed: boolean;
}

export const ballots: Section<BallotRecord> = {
  *save(state) {
    const { byKey } = state.governance.ballots;
    for (const [subject, { opener, expires, voters, hasPassed }] of byKey) {
      yield {
        subject,
        opener: voterRecord(state, opener),
        expires,
        voters: [...voters].map((voter) => voterRecord(state, voter)),
        hasPassed,
      };
    }
  },
  load(state, { subject, opener, expires, voters, hasPassed }) {
    state.governance.ballots.put(subject, {
      subject: known(readSubject(subject), "the action", subject),
      opener: restoreVoter(state, opener),
      expires,
      voters: new Set(voters.map((voter) => restoreVoter(state, voter))),
      hasPassed,
    });
  },
};

function readSubject(text: string): Ballot["subject"] | null {
  const action = parseJson(text);
  return isRecord(action) && typeof action.type === "string"
    ? { ...action, type: action.type }
    : null;
}

interface ProposalRecord extends Omit<Proposal, "votes"> {
  readonly votes: readonly (VoterRecord & { readonly approves: boolean })[];
}

export const proposals: Section<ProposalRecord> = {
  *save(state) {
    for (const proposal of state.governance.proposals) {
      const votes = [...proposal.votes].map(([voter, approves]) => {
        return { ...voterRecord(state, voter), approves };
      });
      yield { ...proposal, votes };
    }
  },
  load(state, record) {
    const votes = new Map(record.votes.map((vote) => [restoreVoter(state, vote), vote.approves]));
    state.governance.proposals.push({ ...record, votes });
  },
};

function voterRecord({ staking }: ExchangeState, voter: Validator): VoterRecord {
  return { validator: voter.address, hasLeft: staking.validators.get(voter.address) !== voter };
}

/** Of one that has left, only the address is ever read. */
function restoreVoter(state: ExchangeState, { validator, hasLeft }: VoterRecord): Validator {
  if (!hasLeft) return knownValidator(state, validator);
  const words = { name: "", description: "", nodeIp: null };
  return new Validator(
    validator,
    { signer: validator, ...words, commissionBps: 0, takesDelegations: false },
    0,
  );
}
