// USDC's own route, through the deposit wallet.
import { pad, parseAbi, parseEventLogs, parseSignature, parseUnits } from "viem";
import { afterEach, expect, test } from "vitest";
import { USDC } from "../sdk/devnet.ts";
import { deliveryAfter, Probe, systemAddress } from "./clients.ts";
import { sharedDevnet } from "./shared-devnet.ts";

const net = sharedDevnet();
const SYSTEM = systemAddress(0);
const SPOT = 0xffff_ffff;
const usd = (amount) => parseUnits(String(amount), 6);

const TOKEN = {
  address: "0x2b3370ee501b4a559b57d449569354196457d8ab",
  abi: parseAbi([
    "function balanceOf(address) view returns (uint256)",
    "function totalSupply() view returns (uint256)",
    "function approve(address, uint256) returns (bool)",
    "function transfer(address, uint256) returns (bool)",
    "function permit(address, address, uint256, uint256, uint8, bytes32, bytes32)",
  ]),
};
const WALLET = {
  address: "0x0b80659a4076e9e93c7dbe0f10675a16a3e5c206",
  abi: parseAbi([
    "function deposit(uint256, uint32)",
    "function depositFor(address, uint256, uint32)",
    "function depositWithAuth(uint256, uint256, uint256, bytes32, uint8, bytes32, bytes32, uint32)",
    "function transfer(address, uint256) returns (bool)",
    "event CrossChainWithdraw(address indexed from, bytes32 indexed to, uint256 value, uint32 domain, uint64 indexed nonce)",
  ]),
};

/** What has left the wallet, or been burned from it, is what Core's system address holds. */
afterEach(async () => {
  const outside = usd(100_000_000_000) - (await net.evm.read(TOKEN, "balanceOf", [WALLET.address]));
  expect(usd((await net.core.balances(SYSTEM)).USDC ?? 0)).toBe(outside);
  expect(await net.core.balances(WALLET.address)).toEqual({});
});

async function holder() {
  const user = await net.user({ usd: "100", tokens: { HYPE: "1" } });
  const start = await net.evm.rpc("eth_blockNumber");
  await user.sendAsset({
    destination: SYSTEM,
    sourceDex: "",
    destinationDex: "spot",
    token: USDC,
    amount: "100",
  });
  expect((await deliveryAfter(net.evm, start)).tx).toMatchObject({
    from: SYSTEM,
    to: WALLET.address,
  });
  expect(await net.evm.read(TOKEN, "balanceOf", [user.user])).toBe(usd(100));
  return user;
}

async function signed({ wallet }, primaryType, fields, message) {
  const types = {
    [primaryType]: fields
      .split(", ")
      .map((field) => ({ type: field.split(" ")[0], name: field.split(" ")[1] })),
  };
  const domain = { name: "USDC", version: "2", chainId: 998, verifyingContract: TOKEN.address };
  const { v, r, s } = parseSignature(
    await wallet.signTypedData({ domain, types, primaryType, message }),
  );
  return [Number(v), r, s];
}

test("a deposit goes to spot, to the main dex, or to spot in place of a dex that is not enabled", async () => {
  const user = await holder();
  await user.evm.write(TOKEN, "approve", [WALLET.address, usd(100)]);
  await user.evm.write(WALLET, "deposit", [usd(10), SPOT]);
  await user.evm.write(WALLET, "deposit", [usd(5), 1]);
  const receipt = await user.evm.write(WALLET, "deposit", [usd(30.5), 0]);
  expect((await net.core.balances(user.user)).USDC).toBe("15.0");
  expect(await net.core.accountValue(user.user)).toBe("30.5");
  expect(await user.evm.outcomes(receipt)).toMatchObject([
    {
      user: SYSTEM,
      action: { type: "SystemSpotSendAction", destination: WALLET.address, wei: 30.5e8 },
    },
    { user: WALLET.address, action: { type: "SystemSendAssetAction", destination: user.user } },
  ]);
});

test("a deposit for a new contract makes it a user, for one USDC", async () => {
  const user = await holder();
  const { address } = await user.evm.deploy(Probe);
  const exists = async () =>
    BigInt(await net.evm.rpc("eth_call", { to: pad("0x810", { size: 20 }), data: pad(address) }));
  await user.evm.write(TOKEN, "approve", [WALLET.address, usd(100)]);
  await expect(user.evm.write(WALLET, "depositFor", [address, usd(1), 0])).rejects.toThrow(
    /new account's fee/,
  );
  expect(await exists()).toBe(0n);
  await user.evm.write(WALLET, "depositFor", [address, usd(20), 0]);
  expect([await exists(), await net.core.accountValue(address)]).toEqual([1n, "19.0"]);
});

test("a permit or an authorization stands for an approval, once", async () => {
  const user = await holder();
  const [from, to, far] = [user.user, WALLET.address, 2n ** 40n];
  const permit = await signed(
    user,
    "Permit",
    "address owner, address spender, uint256 value, uint256 nonce, uint256 deadline",
    { owner: from, spender: to, value: usd(3), nonce: 0n, deadline: far },
  );
  await net.evm.write(TOKEN, "permit", [from, to, usd(3), far, ...permit]);
  await user.evm.write(WALLET, "deposit", [usd(3), SPOT]);
  await expect(net.evm.write(TOKEN, "permit", [from, to, usd(3), far, ...permit])).rejects.toThrow(
    /invalid signature/,
  );

  const terms = { from, to, value: usd(4), validAfter: 0n, validBefore: far, nonce: pad("0x1") };
  const fields =
    "address from, address to, uint256 value, uint256 validAfter, uint256 validBefore, bytes32 nonce";
  const args = [
    usd(4),
    0n,
    far,
    terms.nonce,
    ...(await signed(user, "ReceiveWithAuthorization", fields, terms)),
    SPOT,
  ];
  await expect(net.evm.write(WALLET, "depositWithAuth", args)).rejects.toThrow(/invalid signature/);
  await user.evm.write(WALLET, "depositWithAuth", args);
  await expect(user.evm.write(WALLET, "depositWithAuth", args)).rejects.toThrow(/is used/);
  expect((await net.core.balances(from)).USDC).toBe("7.0");
});

test("the ERC-20 sent to the system address is not credited, and the lookup says why", async () => {
  const user = await holder();
  const receipt = await user.evm.write(TOKEN, "transfer", [SYSTEM, usd(10)]);
  expect((await net.core.balances(user.user)).USDC).toBeUndefined();
  expect(await user.evm.outcomes(receipt)).toMatchObject([
    { status: "refused", error: `${TOKEN.address} is not the contract that token 0 is linked to.` },
  ]);
  await expect(user.evm.write(WALLET, "transfer", [user.user, 1n])).rejects.toThrow(
    /Only the system address/,
  );
});

test("sent with data, it is burned for another chain", async () => {
  const user = await net.user({ tokens: { USDC: "26" } });
  const [start, supply] = [
    await net.evm.rpc("eth_blockNumber"),
    await net.evm.read(TOKEN, "totalSupply"),
  ];
  await user.sendToEvmWithData({
    token: "USDC",
    amount: "25",
    sourceDex: "spot",
    destinationRecipient: user.user,
    addressEncoding: "hex",
    destinationChainId: 3,
    gasLimit: 200_000,
    data: "0x",
  });
  const { receipt } = await deliveryAfter(net.evm, start);
  const [{ args }] = parseEventLogs({ abi: WALLET.abi, logs: receipt.logs });
  expect(args).toMatchObject({ to: pad(user.user), value: usd(25), domain: 3 });
  expect(await net.evm.read(TOKEN, "totalSupply")).toBe(supply - usd(25));
});
