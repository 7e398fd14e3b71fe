// Short forms of the actions that many tests send. Amounts are in whole USD or HYPE.
import { USER_SIGNED_TYPES } from "@hl-replica/protocol";

export const NO_SIGNATURE = { r: "0x1", s: "0x1", v: 27 };
export const hashOf = (digit) => `0x${String(digit).repeat(64)}`;

const micros = (usd) => Math.round(usd * 1e6);
const wei = (hype) => Math.round(hype * 1e8);

export function createVault(usd, name = "Steady") {
  return {
    type: "createVault",
    name,
    description: "Buys low, sells high.",
    initialUsd: micros(usd),
  };
}

/** A negative amount withdraws. */
export function vaultTransfer(vaultAddress, usd) {
  return { type: "vaultTransfer", vaultAddress, isDeposit: usd > 0, usd: micros(Math.abs(usd)) };
}

export const cDeposit = (hype) => ({ type: "cDeposit", wei: wei(hype) });
export const cWithdraw = (hype) => ({ type: "cWithdraw", wei: wei(hype) });

/** A negative amount undelegates. */
export function tokenDelegate(validator, hype) {
  return { type: "tokenDelegate", validator, wei: wei(Math.abs(hype)), isUndelegate: hype < 0 };
}

export function registerValidator(signer, hype, fields = {}) {
  const profile = {
    node_ip: { Ip: "192.0.2.1" },
    name: "Node",
    description: "",
    delegations_disabled: false,
    commission_bps: 0,
    signer,
    ...fields,
  };
  return {
    type: "CValidatorAction",
    register: { profile, unjailed: true, initial_wei: wei(hype) },
  };
}

export function changeProfile(fields) {
  return { type: "CValidatorAction", changeProfile: { unjailed: true, ...fields } };
}

export const JAIL_SELF = { type: "CSignerAction", jailSelf: null };
export const UNJAIL_SELF = { type: "CSignerAction", unjailSelf: null };

export function sendAsset(destination, token, amount, fields = {}) {
  const route = { sourceDex: "spot", destinationDex: "spot" };
  return { type: "sendAsset", destination, token, amount, ...route, ...fields };
}

export function convertToMultiSig(authorizedUsers, threshold) {
  return { type: "convertToMultiSigUser", signers: JSON.stringify({ authorizedUsers, threshold }) };
}

/** What a client fills in for the action inside a multiSig. */
export function signedFields(type, nonce) {
  if (type === "createVault" || type === "agentSendAsset") return { nonce };
  const fields = USER_SIGNED_TYPES.get(type)?.fields;
  const chain = { signatureChainId: "0x1", hyperliquidChain: "Testnet" };
  return fields ? { ...chain, ["time" in fields ? "time" : "nonce"]: nonce } : {};
}

export function multiSig(multiSigUser, outerSigner, action) {
  const payload = { multiSigUser, outerSigner, action };
  return { type: "multiSig", signatureChainId: "0x1", signatures: [], payload };
}

export function voteDeposit(user, usd, index = 0) {
  const ethId = { b: 1, e: "Deposit", h: hashOf(1), i: index, t: 0 };
  return { type: "VoteEthDepositAction", user, usd: micros(usd), ethId };
}

/** With `isNew` it creates the dex `abc` too. */
export function registerAsset(ticker, isNew = false) {
  const listing = { szDecimals: 2, oraclePx: "100", marginTableId: 10, marginMode: "normal" };
  const assetRequest = { coin: `abc:${ticker}`, ...listing };
  const schema = isNew ? { fullName: "Abc", collateralToken: 0 } : null;
  return { type: "perpDeploy", registerAsset2: { assetRequest, dex: "abc", schema } };
}
