import * as sdk from "@nktkas/hyperliquid/api/exchange";
import { createL1ActionHash } from "@nktkas/hyperliquid/signing";
import { concat, hashTypedData, keccak256, zeroAddress } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { expect, test } from "vitest";
import { realJson, realTest } from "../../test/real-data.ts";
import { readSubmittedAction, wireForm } from "../actions/read-action.ts";
import { fromHex, toHex } from "../ids/hex.ts";
import { parseJson } from "../input/json.ts";
import { innerSignatures, signingDigest } from "./digest.ts";
import { privateKeyAddress, recoverWithNoble, signatureBytes, signDigest } from "./ecdsa.ts";
import { l1ActionHash } from "./l1.ts";
import { USER_SIGNED_TYPES } from "./user-signed.ts";

const recover = (digest, signature) => recoverWithNoble(digest, signatureBytes(signature));

/** A few published vectors leave out the type, and name only the struct that is signed. */
function typeOf(action, primaryType) {
  const name = primaryType?.split(":")[1];
  return action.type ?? [...USER_SIGNED_TYPES].find(([, type]) => type.name === name)[0];
}

realTest("all 56 signing vectors give their hash and signer", () => {
  const vectors = realJson("api/signing/vectors.json");
  expect(vectors).toHaveLength(56);
  for (const vector of vectors) {
    const chain = vector.network === "testnet" ? "Testnet" : "Mainnet";
    const written = { ...vector.action, type: typeOf(vector.action, vector.primaryType) };
    const payload = {
      action: wireForm(readSubmittedAction(written)),
      nonce: vector.nonce,
      vaultAddress: vector.vaultAddress ?? undefined,
      expiresAfter: vector.expiresAfter ?? undefined,
    };
    expect(vector.actionHash ?? vector.signer, vector.name).toBeTruthy();
    if (vector.actionHash)
      expect(toHex(l1ActionHash(payload)), vector.name).toBe(vector.actionHash);
    if (vector.signer) {
      const signer = recover(signingDigest(payload, chain), vector.signature);
      expect(signer, vector.name).toBe(vector.signer.toLowerCase());
    }
    if (vector.innerSigners) {
      const inner = written.payload.action;
      const action = { ...inner, type: typeOf(inner, vector.primaryType) };
      const typed = { ...written, payload: { ...written.payload, action } };
      const { digest, signatures } = innerSignatures({ ...payload, action: typed }, chain);
      const signers = signatures.map((signature) => recover(digest, signature));
      expect(signers, vector.name).toEqual(vector.innerSigners);
    }
  }
});

const SAMPLE_VALUES = {
  address: `0x${"ab".repeat(20)}`,
  bool: true,
  bytes: "0x00ff",
  string: "naïve",
  uint32: 7,
  uint64: 2 ** 40,
};

test.each([...USER_SIGNED_TYPES])(
  "%s is signed over the SDK's fields, as viem hashes them",
  (type, { name, fields }) => {
    const primaryType = `HyperliquidTransaction:${name}`;
    const members = [
      { name: "hyperliquidChain", type: "string" },
      ...Object.entries(fields).map(([field, kind]) => ({ name: field, type: kind })),
    ];
    const sdkTypes = Object.values(sdk).find((value) => value?.[primaryType]);
    // The SDK's release for Node 20 lacks this one action.
    if (type !== "stakingLinkDisableTradingUser") expect(sdkTypes[primaryType]).toEqual(members);

    const message = Object.fromEntries(
      members.map((member) => [member.name, SAMPLE_VALUES[member.type]]),
    );
    const domain = {
      name: "HyperliquidSignTransaction",
      version: "1",
      chainId: 42161,
      verifyingContract: zeroAddress,
    };
    const action = { type, signatureChainId: "0xa4b1", ...message };
    expect(toHex(signingDigest({ action, nonce: 0 }, "Mainnet"))).toBe(
      hashTypedData({ domain, types: { [primaryType]: members }, primaryType, message }),
    );
  },
);

test("an action with sorted keys, trailing zeros and upper case hashes as its canonical form", () => {
  const cloid = `0x${"ab".repeat(16)}`;
  const canonical = {
    type: "order",
    orders: [
      { a: 1, b: true, p: "1.5", s: "20", r: false, t: { limit: { tif: "Gtc" } }, c: cloid },
    ],
    grouping: "na",
  };
  const sloppy = {
    builder: null,
    grouping: "na",
    orders: [
      {
        a: 1,
        b: true,
        c: "AB".repeat(16),
        p: "1.50",
        r: false,
        s: "20.0",
        t: { limit: { tif: "Gtc" } },
      },
    ],
    type: "order",
  };
  const envelope = { nonce: 5, vaultAddress: SAMPLE_VALUES.address, expiresAfter: 9 };
  expect(toHex(l1ActionHash({ action: readSubmittedAction(sloppy), ...envelope }))).toBe(
    createL1ActionHash({ action: canonical, ...envelope }),
  );
});

test("integers past 2^32 and past 2^53 are hashed as MessagePack integers", () => {
  const action = parseJson('{"a":4294967296,"b":18446744073709551615}');
  const packed = ["0x82", "0xa161", "0xcf0000000100000000", "0xa162", "0xcfffffffffffffffff"];
  const expected = keccak256(concat([...packed, "0x0000000000000001", "0x00"]));
  expect(toHex(l1ActionHash({ action, nonce: 1 }))).toBe(expected);
});

test("signing agrees with viem, and v may be 0 or 1 but nothing else", async () => {
  const key = keccak256("0x01");
  const digest = keccak256("0x02");
  const wallet = privateKeyToAccount(key);
  const signature = signDigest(fromHex(digest), fromHex(key));

  expect(privateKeyAddress(fromHex(key))).toBe(wallet.address.toLowerCase());
  expect(toHex(signatureBytes(signature)).slice(0, 130)).toBe(
    (await wallet.sign({ hash: digest })).slice(0, 130),
  );
  expect(recover(fromHex(digest), { ...signature, v: signature.v - 27 })).toBe(
    wallet.address.toLowerCase(),
  );
  expect([2, 26, 29].map((v) => signatureBytes({ ...signature, v }))).toEqual([null, null, null]);
});
