// A genesis file as geth reads it, or only its `alloc`.
import {
  atPlace,
  type Hex,
  InputError,
  isRecord,
  padded,
  parseJson,
  parseShape,
  type StateEdit,
} from "@hl-replica/protocol";
import { z } from "zod";
import { readText } from "../text-file.ts";

const ADDRESS = /^(?:0x)?[0-9a-f]{40}$/i;

function integer(bits: bigint): z.ZodType<bigint> {
  const expected = `expected a whole number of at most ${bits} bits, in decimal or after 0x in hex`;
  const text = z.string().regex(/^(?:\d{1,78}|0x[0-9a-f]{1,64})$/i, expected);
  return z
    .union([text, z.int(expected), z.bigint()], expected)
    .transform((value) => BigInt(value))
    .refine((value) => value >> bits === 0n, expected);
}

function hex(pattern: RegExp, expected: string): z.ZodType<Hex> {
  const text = z.string(expected).regex(pattern, expected);
  return text.transform((digits): Hex => `0x${digits.toLowerCase().replace(/^0x/, "")}`);
}

const address = hex(ADDRESS, "expected an address of 40 hex digits");
const word = hex(/^(?:0x[0-9a-f]{1,64}|[0-9a-f]{64})$/i, "expected 0x and at most 64 hex digits");
const ignored = z.unknown().optional();

/** A misspelled key would otherwise leave an account empty without a word. */
const account = z.strictObject({
  balance: integer(256n).nullish(),
  nonce: integer(64n).nullish(),
  code: hex(/^(?:0x)?[0-9a-f]*$/i, "expected hex digits")
    .refine((code) => code.length % 2 === 0, "expected pairs of hex digits")
    .nullish(),
  storage: z.record(z.string(), word).nullish(),
  privateKey: ignored,
  secretKey: ignored,
  comment: ignored,
});

const genesis = z.object({
  alloc: z.record(z.string(), account),
  number: integer(48n).nullish(),
  config: z.object({ chainId: integer(48n).nullish() }).nullish(),
});

export interface Alloc {
  readonly edits: readonly StateEdit[];
  /** Of the block that the state follows. Null if the file says 0, as any genesis does, or nothing. */
  readonly number: number | null;
  readonly chainId: number | null;
}

export function loadAlloc(path: string): Alloc {
  return atPlace(path, () => {
    const { alloc, number, config } = parseShape(genesis, withAlloc(parseJson(readText(path))));
    const edits = Object.entries(alloc).map(([name, fields]) =>
      atPlace(`alloc.${name}`, () => editOf(name, fields)),
    );
    refuseRepeats(edits.map((edit) => edit.address));
    return { edits, number: Number(number) || null, chainId: Number(config?.chainId) || null };
  });
}

function withAlloc(saved: unknown): unknown {
  if (isRecord(saved) && "alloc" in saved) return saved;
  if (isRecord(saved) && Object.keys(saved).some((key) => ADDRESS.test(key))) {
    return { alloc: saved };
  }
  const cause = 'EVM block files need a genesis with "alloc", as geth has it';
  throw new InputError("badShape", `${cause}. For a devnet's files, leave --genesis out.`);
}

function editOf(name: string, fields: z.output<typeof account>): StateEdit {
  const storage = Object.entries(fields.storage ?? {}).map(([key, value]) => {
    const slot = atPlace(`storage.${key}`, () => parseShape(word, key));
    return [padded(slot, 32), padded(value, 32)] as const;
  });
  refuseRepeats(storage.map(([slot]) => slot));
  return {
    address: parseShape(address, name),
    balance: fields.balance ?? 0n,
    nonce: fields.nonce ?? 0n,
    code: fields.code ?? undefined,
    storage,
  };
}

/** One key can be spelled in several ways. */
function refuseRepeats(keys: readonly Hex[]): void {
  const seen = new Set<Hex>();
  for (const key of keys) {
    if (seen.has(key)) throw new InputError("badShape", `${key} is listed twice`);
    seen.add(key);
  }
}
