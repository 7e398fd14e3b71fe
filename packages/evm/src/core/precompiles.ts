// The precompiles that read HyperCore. Input is plain ABI arguments, and output is one ABI value.
import { type Address, type CoreReads, type Hex, systemAddress } from "@hl-replica/protocol";
import { AbiList } from "./abi.ts";

const FIRST_ADDRESS = 0x800;
const POSITION = "(int64, uint64, int64, uint32, bool)";

/** In the order of their addresses: name, input and output. */
const TABLE: readonly (readonly [keyof CoreReads | "position2", string, string])[] = [
  ["position", "address, uint16", POSITION],
  ["spotBalance", "address, uint64", "(uint64, uint64, uint64)"],
  ["userVaultEquity", "address, address", "(uint64, uint64)"],
  ["withdrawable", "address", "uint64"],
  ["delegations", "address", "(address, uint64, uint64)[]"],
  ["delegatorSummary", "address", "(uint64, uint64, uint64, uint64)"],
  ["markPx", "uint32", "uint64"],
  ["oraclePx", "uint32", "uint64"],
  ["spotPx", "uint32", "uint64"],
  ["l1BlockNumber", "", "uint64"],
  ["perpAssetInfo", "uint32", "(string, uint32, uint8, uint8, bool)"],
  ["spotInfo", "uint32", "(string, uint64[2])"],
  ["tokenInfo", "uint32", "(string, uint64[], uint64, address, address, uint8, uint8, int8)"],
  ["tokenSupply", "uint32", "(uint64, uint64, uint64, uint64, (address, uint64)[])"],
  ["bbo", "uint32", "(uint64, uint64)"],
  ["accountMarginSummary", "uint32, address", "(int64, uint64, uint64, int64)"],
  ["coreUserExists", "address", "bool"],
  ["borrowLendUserState", "address, uint64", "((uint64, uint64), (uint64, uint64))"],
  [
    "borrowLendReserveState",
    "uint64",
    "(uint64, uint64, uint64, uint64, uint64, uint64, uint64, uint64)",
  ],
  ["position2", "address, uint32", POSITION],
  ["outcomeStatus", "uint32", "(uint8, uint64, uint32)"],
];

export const READ_PRECOMPILES = TABLE.map(([name, input, output], at) => {
  return { address: systemAddress("00", FIRST_ADDRESS + at), name, input, output };
});

const PRECOMPILES = new Map(
  READ_PRECOMPILES.map(({ address, name, input, output }) => [
    address,
    {
      read: name === "position2" ? "position" : name,
      input: new AbiList(input),
      output: new AbiList(output),
    } as const,
  ]),
);

export const HIGHEST_PRECOMPILE: Address = systemAddress("00", FIRST_ADDRESS + TABLE.length - 1);

export function precompilesUpTo(highest: Address): Address[] {
  const length = Number(highest) - FIRST_ADDRESS + 1;
  return Array.from({ length }, (_, at) => systemAddress("00", FIRST_ADDRESS + at));
}

/** Null if the input is malformed, or names what Core does not have. */
export function readPrecompile(core: CoreReads, address: Address, data: Hex): Hex | null {
  const precompile = PRECOMPILES.get(address);
  const input = precompile?.input.decode(data);
  if (!precompile || !input) return null;
  // An index too large for a double is in no table either way.
  const terms = input.map((term) => (typeof term === "bigint" ? Number(term) : term));
  const answer: unknown = Reflect.apply(core[precompile.read], core, terms);
  return answer === null ? null : precompile.output.encode([answer]);
}
