// Ethereum's precompile at 0x05 (EIP-198), priced by EIP-2565. The library's own shifts the whole
// exponent for each of its bits, so one transaction with a long exponent would take it hours.
import { type Hex, type PrecompileResult, padded, toHex } from "@hl-replica/protocol";

const WORD = 32;
const HEAD = 3 * WORD;
const MIN_GAS = 200n;

export function modexp(data: Uint8Array, gasLimit: number): PrecompileResult {
  const lengthAt = (word: number): bigint => integerAt(data, word * WORD, WORD);
  const gas = gasFor(data, lengthAt(0), lengthAt(1), lengthAt(2));
  if (gas > gasLimit) return "OutOfGas";
  const ok = (bytes: Hex): PrecompileResult => ({ Ok: { gas_used: Number(gas), bytes } });
  // With any modulus, the gas has bounded all three lengths.
  const [baseBytes = 0, exponentBytes = 0, modulusBytes = 0] = [0, 1, 2].map(lengthAt).map(Number);
  if (modulusBytes === 0) return ok("0x");

  const exponentAt = HEAD + baseBytes;
  const modulusAt = exponentAt + exponentBytes;
  const modulus = integerAt(data, modulusAt, modulusBytes);
  if (modulus === 0n) return ok(padded(0, modulusBytes));
  const base = integerAt(data, HEAD, baseBytes) % modulus;
  return ok(padded(power(base, data.subarray(exponentAt, modulusAt), modulus), modulusBytes));
}

function gasFor(data: Uint8Array, base: bigint, exponent: bigint, modulus: bigint): bigint {
  const words = ((base > modulus ? base : modulus) + 7n) / 8n;
  const leadBytes = Math.min(Number(exponent), WORD);
  const lead = integerAt(data, HEAD + Number(base), leadBytes);
  const rounds = 8n * (exponent - BigInt(leadBytes)) + BigInt(lead.toString(2).length - 1);
  const gas = (words * words * (rounds || 1n)) / 3n;
  return gas > MIN_GAS ? gas : MIN_GAS;
}

function power(base: bigint, exponent: Uint8Array, modulus: bigint): bigint {
  let result = 1n % modulus;
  for (const byte of exponent) {
    for (let bit = 0x80; bit > 0; bit >>= 1) {
      result = (result * result) % modulus;
      if (byte & bit) result = (result * base) % modulus;
    }
  }
  return result;
}

/** Zeros follow the end of the data. */
function integerAt(data: Uint8Array, start: number, bytes: number): bigint {
  const given = data.subarray(start, start + bytes);
  return given.length === 0 ? 0n : BigInt(toHex(given)) << BigInt(8 * (bytes - given.length));
}
