import {
  type Address,
  type Chain,
  fromHex,
  type Hex,
  HYPE_SYSTEM_ADDRESS,
  keccak256,
  padded,
  type StateEdit,
  systemAddress,
  toHex,
  USDC_WALLETS,
} from "@hl-replica/protocol";
import { SYSTEM_CODE } from "./system-code.ts";

export const CORE_WRITER: Address = `0x${"3".repeat(40)}`;
export const WRAPPED_HYPE: Address = `0x${"5".repeat(40)}`;
const USDC_CONTRACTS: Readonly<Record<Chain, Address>> = {
  Mainnet: "0xb88339cb7199b77e23db6e890353e22632ba630f",
  Testnet: "0x2b3370ee501b4a559b57d449569354196457d8ab",
};

/** A billion HYPE and a hundred billion USDC: all that Core can send over. */
const HYPE_RESERVE = 1_000_000_000_000_000_000_000_000_000n;
const USDC_RESERVE = 100_000_000_000_000_000n;

const TOKEN_SLOTS = { name: 0, symbol: 1, decimals: 2, balanceOf: 3, totalSupply: 5 };
const WALLET_SLOTS = { token: 0, tokenSystemAddress: 1 };

/** What block 1 installs, at the official chain's addresses. */
export function systemContracts(chain: Chain, usdcIndex: number): StateEdit[] {
  const [usdc, wallet] = [USDC_CONTRACTS[chain], USDC_WALLETS[chain]];
  return [
    { address: HYPE_SYSTEM_ADDRESS, code: SYSTEM_CODE.HypeGate, balance: HYPE_RESERVE },
    { address: CORE_WRITER, code: SYSTEM_CODE.CoreWriter },
    {
      address: WRAPPED_HYPE,
      code: SYSTEM_CODE.WrappedHype,
      storage: tokenSlots("Wrapped HYPE", "WHYPE", 18),
    },
    {
      address: usdc,
      code: SYSTEM_CODE.Usdc,
      storage: [
        ...tokenSlots("USDC", "USDC", 6),
        slot(balanceSlot(wallet), USDC_RESERVE),
        slot(TOKEN_SLOTS.totalSupply, USDC_RESERVE),
      ],
    },
    {
      address: wallet,
      code: SYSTEM_CODE.CoreDepositWallet,
      storage: [
        slot(WALLET_SLOTS.token, usdc),
        slot(WALLET_SLOTS.tokenSystemAddress, systemAddress("20", usdcIndex)),
      ],
    },
  ];
}

/** The code and storage of an ERC-20 like USDC's, whose link to a Core token `finalizer` may confirm. */
export function linkableToken(terms: {
  readonly name: string;
  readonly symbol: string;
  readonly decimals: number;
  readonly supply: bigint;
  readonly holder: Address;
  readonly finalizer: Address;
}): { code: Hex; storage: [Hex, Hex][] } {
  const storage = [
    ...tokenSlots(terms.name, terms.symbol, terms.decimals),
    slot(balanceSlot(terms.holder), terms.supply),
    slot(TOKEN_SLOTS.totalSupply, terms.supply),
    slot(toHex(keccak256(Buffer.from("HyperCore deployer"))), terms.finalizer),
  ];
  return { code: SYSTEM_CODE.Usdc, storage };
}

function tokenSlots(name: string, symbol: string, decimals: number): [Hex, Hex][] {
  return [
    slot(TOKEN_SLOTS.name, shortString(name)),
    slot(TOKEN_SLOTS.symbol, shortString(symbol)),
    slot(TOKEN_SLOTS.decimals, decimals),
  ];
}

function slot(place: Hex | number, value: Hex | number | bigint): [Hex, Hex] {
  return [padded(place, 32), padded(value, 32)];
}

export function balanceSlot(holder: Address): Hex {
  return toHex(keccak256(Buffer.concat(slot(holder, TOKEN_SLOTS.balanceOf).map(fromHex))));
}

/** Solidity keeps one in a single slot, with twice its length in the last byte. */
function shortString(text: string): Hex {
  const word = Buffer.alloc(32);
  word[31] = 2 * word.write(text);
  return toHex(word);
}
