import { type Address, type Hex, sumWei } from "@hl-replica/protocol";
import { encode } from "./bincode.ts";
import { keccak, type Member, members, remembered } from "./blocks.ts";
import { demand } from "./faults.ts";

/** 2^64 over the golden ratio. Its multiples spread over a circle more evenly than any other's. */
const GOLDEN_STEP = 0x9e3779b97f4a7c15n;

export const setHash: (of: readonly Member[]) => Hex = remembered((of) =>
  keccak(encode(members, of)),
);

/** The validators of one epoch. The stake of those who cannot vote counts for nothing. */
export class ValidatorSet {
  readonly members: readonly Member[];
  readonly voters: readonly Member[];
  readonly #total: bigint;
  readonly #byAddress: ReadonlyMap<Address, Member>;
  readonly #bySigner: ReadonlyMap<Address, Member>;

  constructor(all: readonly Member[]) {
    this.members = all;
    this.voters = all.filter(({ standing }) => standing === "voting");
    this.#total = sumWei(this.voters, ({ power }) => power);
    this.#byAddress = new Map(this.voters.map((voter) => [voter.validator, voter]));
    this.#bySigner = new Map(this.voters.map((voter) => [voter.signer, voter]));
    demand(this.voters.length > 0, "EmptyValidators");
    const distinct = Math.min(this.#byAddress.size, this.#bySigner.size);
    const haveStake = this.voters.every(({ power }) => power > 0n);
    demand(distinct === this.voters.length && haveStake, "BadValidatorSet");
  }

  voter(validator: Address): Member {
    const voter = this.#byAddress.get(validator);
    demand(voter, "UnknownValidator", validator);
    return voter;
  }

  votingWith(signer: Address): Member | undefined {
    return this.#bySigner.get(signer);
  }

  isQuorum(validators: readonly Address[]): boolean {
    return this.#powerOf(validators) >= (2n * this.#total) / 3n + 1n;
  }

  /** Whether they hold over a third, so that one of them at least is honest. */
  includesHonest(validators: readonly Address[]): boolean {
    return 3n * this.#powerOf(validators) > this.#total;
  }

  /** Each leads in proportion to its stake. The round alone decides, so all schedules agree. */
  leader(round: number): Member {
    let point = (BigInt.asUintN(64, BigInt(round) * GOLDEN_STEP) * this.#total) >> 64n;
    for (const voter of this.voters) {
      if (point < voter.power) return voter;
      point -= voter.power;
    }
    throw new Error("The voters' stakes do not add up to their total.");
  }

  #powerOf(validators: readonly Address[]): bigint {
    return sumWei(validators, (validator) => this.voter(validator).power);
  }
}
