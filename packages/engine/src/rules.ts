import type { HashScheme } from "@hl-replica/lthash";
import { type Block, DAY, InputError, type Micros, type Millis } from "@hl-replica/protocol";
import { type FeeSchedule, MAINNET_FEES } from "./fees/schedule.ts";

/** What a hardfork may change. A row is never edited once released: a new rule is a new row. */
export interface Rules {
  readonly hashScheme: HashScheme;
  /** Which list of timed steps a block runs. */
  readonly schedule: "perps" | "everything";
  /** Whether blocks make HyperEVM blocks, and Core acts on them. */
  readonly hasEvm: boolean;
  /** Whether part of an isolated position may close on the strength of a gain that leaves with it. */
  readonly countsReleasedGain: boolean;
  /** Whether a master's builder approvals hold for its sub-accounts. */
  readonly sharesBuilderApprovals: boolean;
  /** Whether a builder that charges nothing still needs the user to have sent some approval. */
  readonly checksFreeBuilders: boolean;
  /** Whether a validator's year of lock-up starts with its self-delegation, not its registration. */
  readonly locksLateSelfDelegation: boolean;
  /** Whether an aligned quote token pays what it has accrued when its deployer ends the alignment. */
  readonly settlesEndedAlignment: boolean;
  readonly nonceMaxAge: Millis;
  readonly nonceMaxLead: Millis;
  readonly maxNamedAgents: number;
  readonly minOrderValue: Micros;
  readonly openOrders: {
    readonly base: number;
    readonly usdPerExtra: number;
    readonly max: number;
  };
  /** How far an order's price may be below the reference price, and the reference below it. */
  readonly priceBandPercent: number;
  readonly activationFee: Micros;
  readonly fees: FeeSchedule;
}

const HARDFORK_1: Rules = {
  hashScheme: { laneOrder: "littleEndian", digest: "sha256" },
  schedule: "perps",
  hasEvm: false,
  countsReleasedGain: true,
  sharesBuilderApprovals: false,
  checksFreeBuilders: false,
  locksLateSelfDelegation: false,
  settlesEndedAlignment: false,
  nonceMaxAge: 2 * DAY,
  nonceMaxLead: DAY,
  maxNamedAgents: 3,
  minOrderValue: 10_000_000,
  openOrders: { base: 1000, usdPerExtra: 5_000_000, max: 5000 },
  priceBandPercent: 95,
  activationFee: 1_000_000,
  fees: MAINNET_FEES,
};

const HARDFORK_2: Rules = { ...HARDFORK_1, schedule: "everything", countsReleasedGain: false };

const HARDFORK_3: Rules = {
  ...HARDFORK_2,
  hasEvm: true,
  settlesEndedAlignment: true,
  locksLateSelfDelegation: true,
  checksFreeBuilders: true,
  sharesBuilderApprovals: true,
};

/** The hardfork version that new blocks of this project's own chains carry. */
export const CURRENT_HARDFORK = 3;

// Versions below this belong to this project's chains. Mainnet was past 70 in its oldest sample.
const FIRST_OFFICIAL_HARDFORK = 32;
const OWN_RULES: ReadonlyMap<number, Rules> = new Map([
  [1, HARDFORK_1],
  [2, HARDFORK_2],
  [3, HARDFORK_3],
]);

const BLAKE3_DIGEST_HARDFORK = 115;
const BLAKE3_DIGEST: Rules = {
  ...HARDFORK_3,
  hashScheme: { laneOrder: "bigEndian", digest: "blake3" },
};

/** Whether a block is the official network's, whose oldest files name no hardfork. */
export function isOfficialHardfork(hardfork: Block["hardfork"]): boolean {
  return hardfork === null || hardfork.version >= FIRST_OFFICIAL_HARDFORK;
}

export function rulesAt(hardfork: Pick<NonNullable<Block["hardfork"]>, "version"> | null): Rules {
  const version = hardfork?.version ?? FIRST_OFFICIAL_HARDFORK;
  if (version >= BLAKE3_DIGEST_HARDFORK) return BLAKE3_DIGEST;
  if (version >= FIRST_OFFICIAL_HARDFORK) return HARDFORK_3;
  const rules = OWN_RULES.get(version);
  if (rules) return rules;
  const cause = `hardfork ${version} is unknown to this release, whose newest is ${CURRENT_HARDFORK}`;
  throw new InputError("unsupported", `${cause}. Upgrade hl-replica.`);
}
