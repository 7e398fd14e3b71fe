// The one request that writes a file, at a path that the caller chooses.
import {
  closeSync,
  existsSync,
  lstatSync,
  openSync,
  readSync,
  realpathSync,
  statSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { type ExchangeState, views } from "@hl-replica/engine";
import { parseShape } from "@hl-replica/protocol";
import { WriteError, writeWholeFile, writing } from "@hl-replica/storage";
import { z } from "zod";
import type { Backend } from "./backend.ts";
import { HttpError, needsState } from "./http-error.ts";

const flag = z.boolean().default(false);

const fileSnapshotRequest = z.object({
  request: z.discriminatedUnion("type", [
    z.object({ type: z.literal("l4Snapshots"), includeUsers: flag, includeTriggerOrders: flag }),
    z.object({ type: z.literal("referrerStates") }),
  ]),
  outPath: z
    .string()
    .max(4096)
    .regex(/^[^\0]+\.json$/, "expected a path that ends in .json"),
  includeHeightInOutput: flag,
});

export async function answerFileSnapshot(
  backend: Backend,
  folders: readonly string[],
  body: unknown,
): Promise<null> {
  const { request, outPath, includeHeightInOutput } = parseShape(fileSnapshotRequest, body);
  return backend.read(({ state }) => {
    if (!state) throw needsState("the request fileSnapshot");
    const path = permittedPath(outPath, folders);
    const items =
      request.type === "l4Snapshots"
        ? views.l4Books(state, {
            ...request,
            triggers: request.includeTriggerOrders ? "apart" : "none",
          })
        : views.referrerStates(state);
    try {
      writeJsonList(path, items, includeHeightInOutput ? state : null);
    } catch (error) {
      throw error instanceof WriteError ? new HttpError(507, error.message) : error;
    }
    return null;
  });
}

/** `[…items]`, or with a state `[height, […items]]`. It holds one item's text at a time. */
export function writeJsonList(
  path: string,
  items: Iterable<unknown>,
  state: Pick<ExchangeState, "height"> | null,
): void {
  function* parts(): Generator<string> {
    yield state ? `[${state.height},[` : "[";
    let separator = "";
    for (const item of items) {
      yield separator + JSON.stringify(item);
      separator = ",";
    }
    yield state ? "]]\n" : "]\n";
  }
  writing(path, () => writeWholeFile(path, parts()));
}

/** Links are resolved first, so that none leads out of a permitted folder. */
function permittedPath(outPath: string, folders: readonly string[]): string {
  const refusal = (cause: string): HttpError => new HttpError(403, `fileSnapshot: ${cause}.`);
  const folder = realFolder(dirname(resolve(outPath)));
  const isInside = (permitted: string): boolean => {
    const way = relative(realFolder(permitted) ?? permitted, folder ?? "");
    return way.split(/[\\/]/)[0] !== ".." && !isAbsolute(way);
  };
  if (folder === null || !folders.some(isInside)) {
    throw refusal(
      "outPath must be in an existing folder within the data directory or a --file-snapshot-dir",
    );
  }
  const path = join(folder, basename(outPath));
  // Whatever is there under the name of a height is read as blocks.
  if (folder.split(/[\\/]/).includes("replica_cmds")) throw refusal("outPath is in replica_cmds");
  if (existsSync(path) && !isEarlierOutput(path)) {
    throw refusal("outPath exists, and is not a JSON list such as this request writes");
  }
  return path;
}

function realFolder(path: string): string | null {
  return existsSync(path) && statSync(path).isDirectory() ? realpathSync(path) : null;
}

function isEarlierOutput(path: string): boolean {
  if (!lstatSync(path).isFile()) return false;
  const descriptor = openSync(path, "r");
  const start = Buffer.alloc(2);
  const length = readSync(descriptor, start);
  closeSync(descriptor);
  return length === 0 || /^\[[[\]\d]$/.test(start.toString());
}
