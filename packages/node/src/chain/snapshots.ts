import { StateLoader, saveState } from "@hl-replica/engine";
import { atPlace } from "@hl-replica/protocol";
import { type Digests, SnapshotReader, writeSnapshot } from "@hl-replica/storage";
import type { Tip } from "../pipeline.ts";

export function saveTip(path: string, { state, head }: Tip): Digests {
  return writeSnapshot(path, head, saveState(state));
}

export function loadTip(path: string): Tip {
  const reader = new SnapshotReader(path);
  try {
    const loader = new StateLoader();
    for (const [section, record] of reader.records())
      atPlace(path, () => loader.add(section, record));
    return { state: loader.finish(), head: reader.head };
  } finally {
    reader.close();
  }
}
