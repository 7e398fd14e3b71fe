import { InputError, isRecord, messageOf } from "@hl-replica/protocol";

const NO_ROOM = /ENOSPC|EDQUOT|EFBIG|No space left|File too large|quota exceeded/i;
const NO_RIGHT = /Permission denied|Operation not permitted|Read-only file system/i;

/** Something could not be written. Every block that was answered is in the block log. */
export class WriteError extends Error {
  override readonly name = "WriteError";

  constructor(path: string, error: unknown) {
    const cause = causeOf(error);
    const remedy = NO_ROOM.test(cause) ? "Make room on the disk" : "Check the disk and permissions";
    super(`${path}: cannot write it (${cause}). ${remedy}, then start the node again.`);
  }
}

/** Runs `write`, and names the file if it fails. */
export function writing<T>(path: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    if (error instanceof InputError || error instanceof WriteError) throw error;
    throw new WriteError(path, error);
  }
}

export function damaged(path: string, cause: string, remedy: string): InputError {
  return new InputError("unreadable", `${path} is damaged: ${cause}. ${remedy}`);
}

export function tooNew(path: string, version: unknown, newest: number): InputError {
  const cause = `has format version ${version}, and this release reads up to ${newest}`;
  return new InputError("unsupported", `${path} ${cause}. Upgrade hl-replica.`);
}

/** LevelDB puts the reason one level down. */
export function causeOf(error: unknown): string {
  return messageOf(isRecord(error) && error.cause ? error.cause : error);
}

export function isOutOfRoom(error: unknown): boolean {
  return NO_ROOM.test(causeOf(error));
}

export function isUnwritable(error: unknown): boolean {
  return isOutOfRoom(error) || NO_RIGHT.test(causeOf(error));
}
