import { blake3 } from "@noble/hashes/blake3.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { EXPANSION_BYTES, LANE_COUNT, type LaneOrder } from "./lanes.ts";
import { LtHash, type SavedLtHash } from "./lthash.ts";

export const L1_CATEGORIES = [
  "CValidator",
  "CSigner",
  "Na",
  "LiquidatedCross",
  "LiquidatedIsolated",
  "Settlement",
  "NetChildVaultPositions",
  "SpotDustConversion",
  "BoleMarketLiquidation",
  "BoleBackstopLiquidation",
  "BolePartialLiquidation",
] as const;

export const EVM_CATEGORIES = ["accounts_hash", "contracts_hash", "storage_hash"] as const;

export type HashCategory = (typeof L1_CATEGORIES)[number] | (typeof EVM_CATEGORIES)[number];

export interface HashScheme {
  readonly laneOrder: LaneOrder;
  readonly digest: "sha256" | "blake3";
}

export interface SavedAccumulator extends SavedLtHash {
  readonly category: HashCategory;
}

const DIGESTS = { sha256, blake3 };

/** The fourteen accumulators behind the app hash. */
export class Accumulators {
  readonly #l1 = new HashHalf();
  readonly #evm = new HashHalf();

  add(category: HashCategory, element: Uint8Array, scheme: HashScheme, times = 1): void {
    this.#halfOf(category).change(category).add(element, scheme.laneOrder, times);
  }

  remove(category: HashCategory, element: Uint8Array, scheme: HashScheme): void {
    this.#halfOf(category).change(category).remove(element, scheme.laneOrder);
  }

  /** Sixteen bytes of the digest of the L1 sum, then sixteen of the EVM sum. */
  appHash(scheme: HashScheme): `0x${string}` {
    return `0x${this.#l1.digest(scheme)}${this.#evm.digest(scheme)}`;
  }

  /** Those that have ever changed, in the order of the categories. */
  save(): SavedAccumulator[] {
    return [...L1_CATEGORIES, ...EVM_CATEGORIES].flatMap((category) => {
      const accumulator = this.#halfOf(category).find(category);
      return accumulator ? { category, ...accumulator.save() } : [];
    });
  }

  restore(saved: SavedAccumulator): void {
    this.#halfOf(saved.category).change(saved.category).restore(saved);
  }

  #halfOf(category: HashCategory): HashHalf {
    return EVM_CATEGORY_SET.has(category) ? this.#evm : this.#l1;
  }
}

const EVM_CATEGORY_SET: ReadonlySet<HashCategory> = new Set(EVM_CATEGORIES);

class HashHalf {
  /** An accumulator that was never changed is zero and is not created. */
  readonly #accumulators = new Map<HashCategory, LtHash>();
  #cached: { scheme: HashScheme; digest: string } | null = null;

  find(category: HashCategory): LtHash | undefined {
    return this.#accumulators.get(category);
  }

  change(category: HashCategory): LtHash {
    this.#cached = null;
    let accumulator = this.#accumulators.get(category);
    if (!accumulator) {
      accumulator = new LtHash();
      this.#accumulators.set(category, accumulator);
    }
    return accumulator;
  }

  digest(scheme: HashScheme): string {
    if (this.#cached?.scheme !== scheme) {
      const digest = DIGESTS[scheme.digest](this.#sumBytes(scheme.laneOrder));
      this.#cached = { scheme, digest: bytesToHex(digest.subarray(0, 16)) };
    }
    return this.#cached.digest;
  }

  #sumBytes(order: LaneOrder): Uint8Array {
    const sum = new DataView(new ArrayBuffer(EXPANSION_BYTES));
    const littleEndian = order === "littleEndian";
    for (const accumulator of this.#accumulators.values()) {
      const lanes = accumulator.lanes();
      for (let lane = 0; lane < LANE_COUNT; lane++) {
        const total = sum.getUint16(2 * lane, littleEndian) + (lanes[lane] ?? 0);
        sum.setUint16(2 * lane, total, littleEndian);
      }
    }
    return new Uint8Array(sum.buffer);
  }
}
