import { StateLoader, saveState } from "@hl-replica/engine";
import { EvmLoader, saveEvm } from "@hl-replica/evm";
import { atPlace, type Hex } from "@hl-replica/protocol";
import {
  type Digests,
  digestsOf,
  type Sections,
  SnapshotReader,
  writeSnapshot,
} from "@hl-replica/storage";
import { type Tip, unstartedEvm } from "../pipeline.ts";

export function saveTip(path: string, tip: Tip): Digests {
  return writeSnapshot(path, tip.head, sectionsOf(tip));
}

/** What a snapshot of it would say. */
export function stateDigestOf(tip: Tip): Hex {
  return digestsOf(sectionsOf(tip)).stateDigest;
}

export function loadTip(path: string): Tip {
  const reader = new SnapshotReader(path);
  try {
    const [core, onEvm] = [new StateLoader(), new EvmLoader()];
    for (const [section, record] of reader.records())
      atPlace(path, () => onEvm.add(section, record) || core.add(section, record));
    const state = core.finish();
    return { state, evm: onEvm.evm ?? unstartedEvm(state), head: reader.head };
  } finally {
    reader.close();
  }
}

function* sectionsOf({ state, evm }: Tip): Sections {
  yield* saveState(state);
  yield* saveEvm(evm);
}
