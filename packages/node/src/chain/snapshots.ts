import { freezeState, StateLoader } from "@hl-replica/engine";
import { EvmLoader, isEvmSection, saveEvm } from "@hl-replica/evm";
import { atPlace, decodeRecords, type Hex, InputError } from "@hl-replica/protocol";
import {
  type Digests,
  digestsOf,
  type Sections,
  SnapshotReader,
  withSnapshotFile,
  writeSnapshot,
} from "@hl-replica/storage";
import { type Tip, unstartedEvm } from "../pipeline.ts";
import { type ImportOptions, importTip, logImport } from "./official-snapshot.ts";

export function saveTip(path: string, tip: Tip): Digests {
  return withSections(tip, (sections) => writeSnapshot(path, tip.head, sections));
}

/** What a snapshot of it would say. */
export function stateDigestOf(tip: Tip): Hex {
  return withSections(tip, digestsOf).stateDigest;
}

/** Of a file that a user names: ours or the official node's, packed or not. */
export function openTip(name: string, options: ImportOptions = {}): Promise<Tip> {
  return withSnapshotFile(name, ({ path, readOfficial }) => {
    if (readOfficial) {
      const { tip, report } = readOfficial((cursor) => importTip(cursor, options));
      logImport(options.log, name, report);
      return tip;
    }
    const tip = loadTip(path);
    const { chain } = tip.state;
    if (chain === (options.chain ?? chain)) return tip;
    const cause = `the chain is ${chain}, but --chain says ${options.chain}`;
    throw new InputError("badShape", `${name}: ${cause}`);
  });
}

export function loadTip(path: string): Tip {
  const reader = new SnapshotReader(path);
  try {
    const [core, onEvm] = [new StateLoader(), new EvmLoader()];
    for (const [section, records] of reader.frames()) {
      atPlace(path, () => {
        if (!isEvmSection(section)) core.addEncoded(section, records);
        else for (const record of decodeRecords(Buffer.from(records))) onEvm.add(section, record);
      });
    }
    const state = core.finish();
    return { state, evm: onEvm.evm ?? unstartedEvm(state), head: reader.head };
  } finally {
    reader.close();
  }
}

/** Its sections as they are now, to be read once while blocks go on. `release` must follow. */
export function freezeTip({ state, evm }: Tip): { sections: Sections; release: () => void } {
  const { sections, release } = freezeState(state);
  const onEvm = [...saveEvm(evm)].map(([name, records]) => [name, [...records]] as const);
  return { sections: [...sections, ...onEvm], release };
}

function withSections<Result>(tip: Tip, use: (sections: Sections) => Result): Result {
  const { sections, release } = freezeTip(tip);
  try {
    return use(sections);
  } finally {
    release();
  }
}
