export type InputErrorCode =
  | "badJson"
  | "badShape"
  | "tooLarge"
  | "cutOff"
  | "unreadable"
  | "unsupported"
  | "missingBlocks"
  | "unavailable";

/** A fault in what the user supplied. The message names the cause and, where known, the remedy. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly code: InputErrorCode;

  constructor(code: InputErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** Runs `read`, and puts `place` in front of any input error that it throws. */
export function atPlace<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) throw new InputError(error.code, `${place}: ${error.message}`);
    throw error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
