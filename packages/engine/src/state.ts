import type { Accumulators } from "@hl-replica/lthash";
import type { Address, Chain, Micros, Millis } from "@hl-replica/protocol";
import type { Accounts } from "./accounts/accounts.ts";
import type { Bridge } from "./bridge/bridge.ts";
import type { EvmLink } from "./evm-link/link.ts";
import type { EvmTransfer } from "./evm-link/outbox.ts";
import type { Fees } from "./fees/fees.ts";
import type { Governance } from "./governance/governance.ts";
import type { Dexes } from "./hip3/dexes.ts";
import type { Lending } from "./lending/lending.ts";
import type { ScheduledCancels } from "./orders/schedule-cancel.ts";
import type { Twaps } from "./orders/twaps.ts";
import type { Outcomes } from "./outcomes/outcomes.ts";
import type { Perps } from "./perps/perps.ts";
import type { Rules } from "./rules.ts";
import type { Spot } from "./spot/spot.ts";
import type { Staking } from "./staking/staking.ts";
import type { Vaults } from "./vaults/vaults.ts";

export interface ExchangeState {
  readonly chain: Chain;
  // Of the last block.
  height: number;
  time: Millis;
  /** The version that its `rules` follow from. Null if it named none. */
  hardfork: number | null;
  rules: Rules;
  /** How far a devnet's time has been moved ahead of the wall clock. */
  clockLead: Millis;
  nextOid: number;
  /** Of one HYPE, as the validators last gave it. */
  nativePx: Micros;

  readonly accounts: Accounts;
  readonly fees: Fees;
  readonly twaps: Twaps;
  readonly scheduledCancels: ScheduledCancels;
  /** The main dex, which is also the first of `dexes`. */
  readonly perps: Perps;
  readonly dexes: Dexes;
  readonly spot: Spot;
  readonly outcomes: Outcomes;
  readonly vaults: Vaults;
  readonly lending: Lending;
  readonly staking: Staking;
  readonly bridge: Bridge;
  readonly governance: Governance;
  /** Each user's transfers that wait for HyperEVM, oldest first. */
  readonly evmOutbox: Map<Address, readonly EvmTransfer[]>;
  readonly evmLink: EvmLink;
  readonly accumulators: Accumulators;
}
