// The lines of `evm_block_and_receipts`: a time, and a record as JSON.
import { toQuantity } from "../../ids/hex.ts";
import { InputError } from "../../input/input-error.ts";
import { readRecord } from "./read-record.ts";
import type { EvmRecord } from "./record.ts";
import { type WrittenForm, writeRecord } from "./write-record.ts";

export const EVM_STREAM = "evm_block_and_receipts";

const FORM: WrittenForm = {
  bytes: (hex) => hex,
  integer: toQuantity,
  signature({ r, s, yParity }) {
    const parity = toQuantity(yParity);
    return { r: toQuantity(r), s: toQuantity(s), yParity: parity, v: parity };
  },
  log: ({ address, topics, data }) => ({ address, topics, data }),
};

/** With its newline. */
export function encodeEvmLine(time: string, record: EvmRecord): string {
  return `${JSON.stringify([time, writeRecord(record, FORM)])}\n`;
}

/** Takes the line's parsed JSON. */
export function decodeEvmLine(value: unknown): EvmRecord {
  if (Array.isArray(value) && value.length === 2 && typeof value[0] === "string") {
    return readRecord(value[1]);
  }
  throw new InputError("badShape", "expected [time, block]");
}
