// Where mainnet's early blocks depart from today's rules, as the official replayer has it.
import {
  type Address,
  type EvmRecord,
  type Hex,
  keccak256,
  systemAddress,
  toHex,
} from "@hl-replica/protocol";
import { precompilesUpTo } from "../core/precompiles.ts";

/** Another replayer has the next block. */
export const CORE_WRITER_FROM = 7_578_299;
const REAL_HASHES_FROM = 243_538;
const WARM_PRECOMPILES_FROM = 8_197_684;
const FIRST_HIGHEST_PRECOMPILE = systemAddress("00", 0x80d);

/** Each account destroyed itself in these user transactions, and mainnet kept none of its changes. */
const UNCHANGED_IN: Readonly<Record<Address, readonly string[]>> = {
  "0x33f6fe38c55cb100ce27b3138e5d2d041648364f": ["1467569:0", "1467631:0"],
  "0xe27bfc0a812b38927ff646f24af9149f45deb550": ["1499313:2", "1499406:0"],
  "0xfee3932b75a87e86930668a6ab3ed43b404c8a30": ["1499685:0"],
  "0x723e5fbbeed025772a91240fd0956a866a41a603": ["1514843:0", "1514936:0"],
  "0xa694e8fd8f4a177dd23636d838e9f1fb2138d87a": [
    "1530529:2",
    "1530622:2",
    "1530684:3",
    "1530777:3",
  ],
  "0x692a343fc401a7755f8fc2facf61af426adaf061": ["1530839:2"],
  "0xfd9716f16596715ce765dabaee11787870e04b8a": ["1530901:0", "1530994:3"],
  "0xdc67c2b8349ca20f58760e08371fc9271e82b5a4": ["1531056:4", "1531149:0", "1531211:3"],
  "0x9a90a517d27a9e60e454c96fefbbe94ff244ed6f": ["1531366:1"],
};
const UNCHANGED = new Map(
  Object.entries(UNCHANGED_IN).flatMap(([address, places]) =>
    places.map((place): [string, Address] => [place, `0x${address.slice(2)}`]),
  ),
);

export function unchangedAccount(number: number, index: number): Address | null {
  return UNCHANGED.get(`${number}:${index}`) ?? null;
}

/** What BLOCKHASH gave instead of an early block's hash. */
export function placeholderHash(number: number): Hex | null {
  return number < REAL_HASHES_FROM ? toHex(keccak256(Buffer.from(String(number)))) : null;
}

/** They are warm, and a call to any other address finds an empty account. */
export function precompileAddresses(record: EvmRecord): Address[] {
  const { header, highestPrecompile, precompileCalls } = record;
  if (highestPrecompile) return precompilesUpTo(highestPrecompile);
  if (header.number >= WARM_PRECOMPILES_FROM) return precompilesUpTo(FIRST_HIGHEST_PRECOMPILE);
  return [...(precompileCalls?.keys() ?? [])];
}
