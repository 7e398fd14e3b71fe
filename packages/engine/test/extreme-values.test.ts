// Every action is sent again with one field at a time at an extreme. None may halt the node.
import { readCommittedAction } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { signedFields } from "./actions.ts";
import { checkAftermath } from "./checks/aftermath.ts";
import { AGENT, CHILD_A } from "./parties/user-rows.ts";
import { DEVNET, VALIDATORS } from "./parties/validator-rows.ts";
import { prepare, USER_ROWS, withValidators, world } from "./parties/world.ts";
import { ALICE, address, VALIDATOR } from "./scenario.ts";

/** Among them the first spot, HIP-3 and outcome assets. */
const NUMBERS = [0, 1, -1, 10_000, 110_000, 100_000_010, Number.MAX_SAFE_INTEGER];
const DECIMALS = [
  "0",
  "0.00000001",
  "0.000000001",
  "-1",
  "90071992547",
  "18446744073709551615",
  "9".repeat(400),
];
const TEXTS = ["", "__proto__", "\ud800", "spot", "x".repeat(300)];
/** Hyperliquidity, the assistance fund, the dust collector, the EVM and the lending backstop. */
const SYSTEM = [
  ...["f", "fe", "e", "2"].map(address),
  "0x20".padEnd(42, "0"),
  "0x60".padEnd(42, "0"),
];

function extremesOf(value, addresses) {
  if (typeof value === "boolean") return [!value];
  if (typeof value === "number") return NUMBERS;
  if (typeof value !== "string") return [];
  if (/^0x.{40}$/.test(value)) return addresses;
  if (/^[\d.]+%$/.test(value)) return DECIMALS.map((text) => `${text}%`);
  return /^[\d.]+$/.test(value) ? DECIMALS : TEXTS;
}

function variationsOf(value, addresses) {
  const vary = (item) => variationsOf(item, addresses);
  if (Array.isArray(value)) {
    const changed = value.flatMap((item, at) => vary(item).map((other) => value.with(at, other)));
    return [[], [...value, ...value], ...changed];
  }
  if (value?.constructor !== Object) return extremesOf(value, addresses);
  const fields = Object.entries(value).filter(([key]) => key !== "type");
  return fields.flatMap(([key, item]) => vary(item).map((other) => ({ ...value, [key]: other })));
}

function isWellShaped(action) {
  return readCommittedAction({ ...signedFields(action.type, 1), ...action }).type !== "unsupported";
}

test.each([
  ["user", ALICE, USER_ROWS, world],
  ["validator", VALIDATOR, [...VALIDATORS, ...DEVNET], withValidators],
])(
  "a %s's extreme values are refused, or leave a sound exchange",
  { timeout: 300_000 },
  (_, signer, rows, open) => {
    const counts = { accepted: 0, refused: 0 };
    for (const row of rows) {
      let ex = open();
      const addresses = [ALICE, AGENT, CHILD_A, ex.vault, ex.sub, ...SYSTEM];
      for (const action of variationsOf(prepare(ex, row, signer), addresses).filter(isWellShaped)) {
        try {
          const isRefused = typeof ex.act(signer, action, row.envelope) === "string";
          counts[isRefused ? "refused" : "accepted"]++;
          if (isRefused) continue;
          checkAftermath(ex);
        } catch (cause) {
          throw new Error(`${JSON.stringify(action)} fails`, { cause });
        }
        ex = open();
        prepare(ex, row, signer);
      }
    }
    expect(Math.min(counts.accepted, counts.refused)).toBeGreaterThan(rows.length);
  },
);
