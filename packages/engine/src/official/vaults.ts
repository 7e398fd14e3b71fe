import { type Address, ZERO_ADDRESS } from "@hl-replica/protocol";
import * as seed from "../seed/index.ts";
import type { ExchangeState } from "../state.ts";
import { Vault } from "../vaults/vaults.ts";
import { eachUser, type Job } from "./layout.ts";
import type { Fields } from "./part.ts";

/** A whole vault has their product in shares: finer than a double, and than a micro of any vault. */
const FRACTION_SCALE = 1e18;
const SHARES_PER_STEP = 1_000_000_000n;
const FRACTION_TOLERANCE = 1e-6;

/** As Hyperliquid's API documentation lists it. Where the file keeps such facts is not known. */
const MAINNET_PROTOCOL_VAULT = {
  address: "0xdfc24b077bc1425ad1dea75bcb6f8158e10df303",
  leader: "0x677d831aef5328190852e24f13c46cac05f984e7",
  children: [
    "0x010461c14e146ac35fe42271bdc1134ee31c703a",
    "0x2e3d94f0562703b25c83308a05046ddaf9a8dd14",
    "0x31ca8395cf837de08b24da3f660e77761dfb974b",
  ],
} as const;

export function importVaults({ file, state, ledger }: Job): void {
  eachUser(ledger, "vaults", file.locus("vlt"), (address, record) => {
    if (state.vaults.byAddress.has(address)) throw record("user_states").fault("it is given twice");
    const vault = openVault(state, address);
    ledger.count("vaults");
    let whole = 0;
    eachUser(ledger, "vaultFollowers", record("user_states"), (user, follower) => {
      whole += putFollower(state, vault, user, follower("o").fields());
      ledger.count("vaultFollowers");
    });
    const isWhole = Math.abs(whole - 1) <= FRACTION_TOLERANCE;
    if (whole > 0) ledger.check("vaultFractions", address, 1, whole, isWhole);
  });
  if (state.chain === "Mainnet") joinProtocolVault(state);
}

function openVault(state: ExchangeState, address: Address): Vault {
  const { address: parent, children, leader } = MAINNET_PROTOCOL_VAULT;
  const isProtocol = state.chain === "Mainnet" && [parent, ...children].some((a) => a === address);
  const words = { name: address, description: "", created: 0 };
  const terms = { leader: isProtocol ? leader : ZERO_ADDRESS, isProtocol, ...words };
  for (const user of [address, terms.leader]) seed.addUser(state, user);
  return state.vaults.add(new Vault(state.perps.account(address), terms));
}

/** Gives the fraction. */
function putFollower({ vaults }: ExchangeState, vault: Vault, user: Address, own: Fields): number {
  const fraction = own("f").double();
  const basis = Math.round(own("b").double());
  if (fraction < 0 || fraction > 1 + FRACTION_TOLERANCE) throw own("f").fault("expected 0 to 1");
  if (vault.followers.has(user)) throw own("f").fault("the follower is given twice");
  if (!Number.isSafeInteger(basis)) throw own("b").fault("it is too large to hold exactly");
  const shares = BigInt(Math.round(fraction * FRACTION_SCALE)) * SHARES_PER_STEP;
  if (shares === 0n) return fraction;
  vault.shares += shares;
  vault.followers.set(user, { shares, basis, realized: 0, joined: 0, lockedUntil: 0 });
  vaults.followed.set(user, (vaults.followed.get(user) ?? new Set<Vault>()).add(vault));
  return fraction;
}

/** A child has no followers, and a snapshot must have it after its parent. */
function joinProtocolVault(state: ExchangeState): void {
  const { byAddress, names } = state.vaults;
  const parent = byAddress.get(MAINNET_PROTOCOL_VAULT.address);
  if (!parent) return;
  for (const address of MAINNET_PROTOCOL_VAULT.children) {
    const child = byAddress.get(address) ?? openVault(state, address);
    byAddress.delete(address);
    names.delete(child.terms.name);
    state.vaults.add(child);
    child.parent = parent;
    child.account.profile.parentVault = parent.address;
    parent.children.push(child);
  }
}
