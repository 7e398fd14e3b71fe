import type { Hex } from "@hl-replica/protocol";
import { SnapshotReader } from "@hl-replica/storage";
import { compareSection, type SectionDifference } from "./compare-section.ts";
import { firstField } from "./first-field.ts";

interface Side {
  readonly height: number;
  readonly stateDigest: Hex;
}

export interface SnapshotDifference {
  readonly equal: boolean;
  readonly a: Side;
  readonly b: Side;
  /** Those that differ, in the files' order. The head comes last, as it only sums up the rest. */
  readonly sections: SectionDifference[];
}

/** Of two snapshots of ours. A section whose digests agree is never decoded. */
export function compareSnapshots(pathOfA: string, pathOfB: string): SnapshotDifference {
  const a = new SnapshotReader(pathOfA);
  try {
    const b = new SnapshotReader(pathOfB);
    try {
      return compare(a, b);
    } finally {
      b.close();
    }
  } finally {
    a.close();
  }
}

function compare(a: SnapshotReader, b: SnapshotReader): SnapshotDifference {
  const [ofA, ofB] = [a.index(), b.index()];
  const sections = mergedOrder(Object.keys(ofA.sections), Object.keys(ofB.sections))
    .filter((name) => ofA.sections[name] !== ofB.sections[name])
    .map((name) => compareSection(name, [() => a.recordsOf(name), () => b.recordsOf(name)]));
  if (firstField(a.head, b.head)) {
    sections.push(compareSection("head", [() => [a.head].values(), () => [b.head].values()]));
  }
  return {
    equal: sections.length === 0,
    a: { height: a.head.height, stateDigest: ofA.stateDigest },
    b: { height: b.head.height, stateDigest: ofB.stateDigest },
    sections,
  };
}

/** A file leaves out its empty sections. One that only B has goes after the one that it follows. */
function mergedOrder(ofA: readonly string[], ofB: readonly string[]): string[] {
  const merged = [...ofA];
  for (const [at, name] of ofB.entries()) {
    if (!merged.includes(name)) merged.splice(merged.indexOf(ofB[at - 1] ?? "") + 1, 0, name);
  }
  return merged;
}
