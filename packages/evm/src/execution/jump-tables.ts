// The library scans a contract's whole code each time that it is called: milliseconds for a large
// one, at the price of a hundred gas. It has no hook for this, so the method itself is wrapped.
import { createEVM } from "@ethereumjs/evm";

const METHOD = "_getValidJumpDestinations";

/** A state manager gives the same bytes for the same code, and only to its own EVM. */
const tables = new WeakMap<Uint8Array, unknown>();

export async function keepJumpTables(): Promise<void> {
  const { runState } = await (await createEVM()).runCode({ code: new Uint8Array() });
  const prototype = Object.getPrototypeOf(runState?.interpreter);
  const scan: (code: Uint8Array) => unknown = prototype[METHOD];
  prototype[METHOD] = function (this: unknown, code: Uint8Array): unknown {
    const table = tables.get(code) ?? scan.call(this, code);
    tables.set(code, table);
    return table;
  };
}
