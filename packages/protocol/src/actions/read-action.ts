import { z } from "zod";
import { compiledOnUse } from "../input/compiled.ts";
import { describeFault, isRecord } from "../input/json.ts";
import { ACTION_SCHEMAS, type Action } from "./declarations.ts";

/** An action as its JSON stands, with its keys in the written order. */
export type WrittenAction = Readonly<Record<string, unknown>> & { readonly type: string };

// A zod object would move `type` to the front, and the written order is the point.
export const writtenAction = z.custom<WrittenAction>(
  (value) => isRecord(value) && typeof value.type === "string",
  { error: "expected an object with a type" },
);

/** An action that the engine cannot execute. Its signature can still be checked. */
export interface UnsupportedAction {
  readonly type: "unsupported";
  readonly reason: "type" | "shape" | "field";
  /** What is unsupported, in words. */
  readonly detail: string;
  readonly written: WrittenAction;
}

/** Nearly all of mainnet's actions. */
export const COMPILED_TYPES: readonly string[] = [
  "order",
  "cancel",
  "cancelByCloid",
  "noop",
  "modify",
  "batchModify",
];

const SCHEMAS = new Map<string, () => z.ZodType<Action>>(
  ACTION_SCHEMAS.map((schema) => {
    const type = schema.shape.type.value;
    return [type, COMPILED_TYPES.includes(type) ? compiledOnUse(schema) : () => schema];
  }),
);

/** Rebuilds a client's action in canonical form. Like the server, it ignores unknown fields. */
export function readSubmittedAction(written: WrittenAction): Action | UnsupportedAction {
  const schema = SCHEMAS.get(written.type);
  if (!schema) return unsupported(written, "type", written.type);
  const result = schema().safeParse(written);
  if (result.success) return result.data;
  return unsupported(written, "shape", `${written.type} with ${describeFault(result.error)}`);
}

/**
 * Reads an action from a committed block. A field that is unknown here was known to the node that
 * wrote it: it was signed and had an effect, so the action stays as written and is not executed.
 */
export function readCommittedAction(written: WrittenAction): Action | UnsupportedAction {
  const action = readSubmittedAction(written);
  if (action.type === "unsupported") return action;
  const field = droppedField(written, action);
  if (field === null) return action;
  return unsupported(written, "field", `${written.type} with the field ${field}`);
}

/** The form in which an action is hashed and stored. */
export function wireForm(action: Action | UnsupportedAction): WrittenAction {
  return action.type === "unsupported" ? action.written : action;
}

function unsupported(
  written: WrittenAction,
  reason: UnsupportedAction["reason"],
  detail: string,
): UnsupportedAction {
  return { type: "unsupported", reason, detail, written };
}

function droppedField(written: unknown, rebuilt: unknown): string | null {
  if (Array.isArray(written) && Array.isArray(rebuilt)) {
    for (let index = 0; index < written.length; index++) {
      const field = droppedField(written[index], rebuilt[index]);
      if (field !== null) return field;
    }
  } else if (isRecord(written) && isRecord(rebuilt)) {
    for (const key in written) {
      if (!Object.hasOwn(rebuilt, key)) return key;
      const value = written[key];
      const field = typeof value === "object" ? droppedField(value, rebuilt[key]) : null;
      if (field !== null) return field;
    }
  }
  return null;
}
