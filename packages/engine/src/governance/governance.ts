import {
  type Address,
  type GlobalChange,
  type Hex,
  MINUTE,
  type Micros,
  type Millis,
} from "@hl-replica/protocol";
import { GasAuction } from "../spot/auction.ts";
import type { Validator } from "../staking/staking.ts";
import { Ballots } from "./ballots.ts";

/** What validators can vote to change, apart from markets, users and the sets in `Governance`. */
export interface Settings {
  /** From this height on, only validators can act. */
  freezeHeight: number | null;
  postOnlyUntilTime: Millis;
  postOnlyUntilHeight: number;
  /** Null leaves the hardfork's. */
  priceBandPercent: number | null;
  withdrawFee: Micros;
  isDeleveraging: boolean;
  isSpotDisabled: boolean;
  isEvmEnabled: boolean;
  areEvmTransfersEnabled: boolean;
  isDexAbstractionEnabled: boolean;
  isPerpLaunchOff: boolean;
  isHip3CrossOff: boolean;
}

export interface Proposal {
  readonly id: number;
  readonly proposer: Address;
  readonly title: string;
  readonly description: string;
  readonly change: GlobalChange | null;
  readonly expires: Millis;
  readonly votes: Map<Validator, boolean>;
  status: "open" | "passed" | "rejected";
}

export interface GossipSlot {
  readonly auction: GasAuction;
  /** Who has won the running round, and who has the slot while it runs. */
  buyer: string | null;
  holder: string | null;
}

const GOSSIP_SLOTS = 2;
export const GOSSIP_ROUND: Millis = 3 * MINUTE;
/** 0.1 HYPE. */
const GOSSIP_FLOOR = 10_000_000n;

export class Governance {
  readonly settings: Settings = {
    freezeHeight: null,
    postOnlyUntilTime: 0,
    postOnlyUntilHeight: 0,
    priceBandPercent: null,
    withdrawFee: 1_000_000,
    isDeleveraging: true,
    isSpotDisabled: false,
    isEvmEnabled: true,
    areEvmTransfersEnabled: true,
    isDexAbstractionEnabled: true,
    isPerpLaunchOff: false,
    isHip3CrossOff: false,
  };
  readonly broadcasters: Set<Address>;
  readonly disabledIps = new Set<string>();
  readonly disabledCoreWriterActions = new Set<number>();

  readonly ballots = new Ballots();
  readonly proposals: Proposal[] = [];
  /** The highest height whose app hash a quorum has voted for. */
  checkpoint: { readonly height: number; readonly appHash: Hex } | null = null;
  /** What aligned quote tokens owe in a year, as a factor. */
  riskFreeRate = 0;
  readonly gossipSlots: readonly GossipSlot[] = Array.from({ length: GOSSIP_SLOTS }, () => {
    return { auction: new GasAuction(GOSSIP_ROUND, GOSSIP_FLOOR, 10n), buyer: null, holder: null };
  });

  constructor(broadcasters: readonly Address[]) {
    this.broadcasters = new Set(broadcasters);
  }
}
