import { createHash } from "node:crypto";
import { LtHash, NobleSum } from "@hl-replica/lthash";
import type { Benchmark, Contender } from "./benchmark.ts";
import { seeded } from "./random.ts";

/** Distinct elements of 40 to 100 bytes, which is what a response comes to in MessagePack. */
export function lthashBenchmark(operations = 20_000): Benchmark {
  const random = seeded(1);
  const elements = Array.from({ length: operations }, (_, index) => {
    const element = Uint8Array.from({ length: random(40, 100) }, () => random(0, 255));
    new DataView(element.buffer).setUint32(0, index);
    return element;
  });

  const contender = (create: () => LtHash): Contender => ({
    prepare() {
      const hash = create();
      return () => {
        for (const element of elements) hash.add(element, "littleEndian");
        return () => createHash("sha256").update(Uint16Array.from(hash.lanes())).digest("hex");
      };
    },
  });
  return {
    unit: "elements/s",
    operations,
    target: 6,
    ours: contender(() => new LtHash()),
    baseline: contender(() => new LtHash(new NobleSum())),
  };
}
