// The records of the official node's `misc_events` files.
import type { Millis } from "../amounts/units.ts";
import type { Address, Hex } from "../ids/hex.ts";
import type { FundingDelta, FundingPayments } from "./funding-payments.ts";

interface Between {
  user: Address;
  destination: Address;
}

interface TokenAmount {
  token: string;
  amount: string;
}

interface Sent extends Between, TokenAmount {
  usdcValue: string;
  fee: string;
  nativeTokenFee: string;
  nonce: number | null;
  feeToken: string;
}

export type LedgerDelta =
  | { type: "deposit"; usdc: string }
  | { type: "withdraw"; usdc: string; nonce: number; fee: string }
  | ({ type: "internalTransfer"; usdc: string; fee: string } & Between)
  | ({ type: "subAccountTransfer"; usdc: string } & Between)
  | { type: "accountClassTransfer"; usdc: string; toPerp: boolean }
  | ({ type: "spotTransfer" } & Sent)
  | ({ type: "send"; sourceDex: string; destinationDex: string } & Sent)
  | ({ type: "spotGenesis" | "deployGasAuction" | "rewardsClaim" } & TokenAmount)
  | ({ type: "cStakingTransfer"; isDeposit: boolean } & TokenAmount)
  | ({ type: "borrowLend"; operation: string; interestAmount: string } & TokenAmount)
  | { type: "vaultCreate"; vault: Address; usdc: string; fee: string }
  | { type: "vaultDeposit" | "vaultDistribution"; vault: Address; usdc: string }
  | { type: "vaultLeaderCommission"; user: Address; usdc: string }
  | {
      type: "vaultWithdraw";
      vault: Address;
      user: Address;
      requestedUsd: string;
      commission: string;
      closingCost: string;
      basis: string;
      netWithdrawnUsd: string;
    }
  | {
      type: "liquidation";
      liquidatedNtlPos: string;
      accountValue: string;
      leverageType: "Cross" | "Isolated";
      liquidatedPositions: { coin: string; szi: string }[];
    };

export interface MiscEvent {
  time: string;
  hash: Hex;
  inner:
    | { LedgerUpdate: { users: Address[]; delta: LedgerDelta } }
    // The engine gives columns, and an official node's files give records.
    | { Funding: { deltas: FundingPayments | FundingDelta[] } }
    | { CDeposit: { user: Address; amount: string } }
    | { CWithdrawal: { user: Address; amount: string; is_finalized: boolean } }
    | { Delegation: { user: Address; validator: Address; amount: string; is_undelegate: boolean } }
    | { ValidatorRewards: { validator_to_reward: [Address, string][] } }
    | {
        GossipPriorityAuctionRestart: { slot_id: number; previous_winner: string; end_gas: string };
      };
}

/** One user's reward of one day, as `delegatorRewards` shows it. No official file carries it. */
export interface StakingReward {
  user: Address;
  time: Millis;
  source: "delegation" | "commission";
  totalAmount: string;
}

/** One user's hour in one reserve, as `userBorrowLendInterest` shows it. No official file has it. */
export interface InterestPayment {
  user: Address;
  time: Millis;
  token: string;
  borrow: string;
  supply: string;
}
