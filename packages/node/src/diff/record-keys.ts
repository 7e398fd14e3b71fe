import { isRecord } from "@hl-replica/protocol";

export type RecordKey = Readonly<Record<string, unknown>>;

const BY_FIELDS: readonly (readonly [fields: string, sections: string])[] = [
  ["", "head exchange staking stirredMarkets governance bridge evmLink evmChain"],
  ["user", "users profiles spotHoldings feeAccounts referrals followedVaults loans stakes"],
  ["user", "scheduledCancels firedCancels stakingLinks forfeits"],
  ["user dex", "perpAccounts liquidatorPrincipals"],
  ["user asset", "positions riskWatches orderSequences"],
  ["user asset oid", "restingOrders waitingOrders"],
  ["user token", "spotBalances genesisBalances genesisBlacklists evmOutbox"],
  ["user twapId", "twaps"],
  ["user vault", "vaultFollowers"],
  ["user validator", "delegations"],
  ["user time", "unstaking"],
  ["user nonce", "withdrawals delayedActions"],
  ["signer", "nonces validatorNonces"],
  ["address", "agents evmAccounts evmCode"],
  ["address slot", "evmStorage"],
  ["from raw", "evmMempools"],
  ["token", "tokens tokenLaunches reserves"],
  ["dex", "dexes"],
  ["asset", "spotPairs hyperliquidity perpMarkets priceFeeds"],
  ["asset kind periodText", "recurringOutcomes"],
  ["asset parent children", "orderFamilies"],
  ["validator", "validators activeValidators"],
  ["id", "outcomeTemplates proposals"],
  ["category", "accumulators"],
  ["auction", "auctions"],
  ["outcome", "outcomes"],
  ["question", "questions"],
  ["twapId", "twapSlices"],
  ["day", "exchangeVolumes"],
  ["vault", "vaults"],
  ["slot", "gossipSlots"],
  ["subject", "ballots"],
  ["deposit", "creditedDeposits"],
];

/** The fields that tell a section's records apart. Records that share them are paired in order. */
export const KEY_FIELDS: ReadonlyMap<string, readonly string[]> = new Map(
  BY_FIELDS.flatMap(([fields, sections]) =>
    sections.split(" ").map((section) => [section, fields.match(/\w+/g) ?? []] as const),
  ),
);

export function keyOf(section: string, record: unknown): RecordKey {
  const fields = KEY_FIELDS.get(section) ?? [];
  return isRecord(record) ? Object.fromEntries(fields.map((name) => [name, record[name]])) : {};
}
