// The fields of the node's answers that the page reads. Amounts are decimal strings.

export type Mode = "devnet" | "validator" | "nonValidator" | "mirror" | "follow";

export interface Health {
  readonly mode: Mode;
  readonly height: number;
  readonly appHash: string | null;
  readonly hasDev: boolean;
  readonly isHealthy: boolean;
  readonly behindMs: number;
  /** Why it is not healthy. */
  readonly reason?: string;
  readonly peers?: number;
  /** In blocks. */
  readonly lag?: number;
  /** Of a mirror's last block. */
  readonly time?: number;
  readonly gaps?: readonly unknown[];
  readonly evm?: { readonly height: number };
  readonly parity?: { readonly rate: number | null };
}

/** How the node was started, as far as the page must know. */
export interface Terms {
  readonly hasRateLimits: boolean;
  readonly testAccounts: readonly string[];
}

export interface BlockSummary {
  readonly height: number;
  readonly blockTime: number;
  readonly hash: string;
  readonly proposer: string;
  readonly numTxs: number;
}

export interface Block extends BlockSummary {
  readonly txs: readonly Transaction[];
}

export type Action = Readonly<Record<string, unknown>>;

export interface Transaction {
  readonly time: number;
  readonly user: string;
  readonly action: Action;
  readonly block: number;
  readonly hash: string;
  readonly error: string | null;
}

export type Side = "A" | "B";

export interface Level {
  readonly px: string;
  readonly sz: string;
}

export interface Book {
  /** Bids, then asks. A settled outcome has none. */
  readonly levels?: readonly [readonly Level[], readonly Level[]];
}

export interface Trade {
  readonly side: Side;
  readonly px: string;
  readonly sz: string;
  readonly time: number;
  readonly hash: string;
  readonly tid: number;
}

export interface Candle {
  readonly t: number;
  readonly T: number;
  readonly o: string;
  readonly h: string;
  readonly l: string;
  readonly c: string;
  readonly v: string;
}

export interface AssetCtx {
  readonly markPx: string;
  readonly midPx: string | null;
  readonly prevDayPx: string;
  readonly dayNtlVlm: string;
  readonly oraclePx?: string;
  readonly funding?: string;
  readonly openInterest?: string;
}

export interface Position {
  readonly coin: string;
  readonly szi: string;
  readonly leverage: { readonly type: string; readonly value: number };
  readonly entryPx: string;
  readonly positionValue: string;
  readonly unrealizedPnl: string;
  readonly liquidationPx: string | null;
  readonly marginUsed: string;
}

export interface Clearinghouse {
  readonly marginSummary: { readonly accountValue: string; readonly totalMarginUsed: string };
  readonly withdrawable: string;
  readonly assetPositions: readonly { readonly position: Position }[];
}

export interface Balance {
  readonly coin: string;
  readonly total: string;
  readonly hold: string;
}

export interface Order {
  readonly coin: string;
  readonly side: Side;
  readonly limitPx: string;
  readonly sz: string;
  readonly origSz: string;
  readonly oid: number;
  readonly timestamp: number;
  readonly orderType: string;
  readonly tif: string | null;
  readonly isTrigger: boolean;
  readonly triggerCondition: string;
  readonly reduceOnly: boolean;
}

export interface OrderStatus {
  readonly order: Order;
  readonly status: string;
  readonly statusTimestamp: number;
}

export interface Fill extends Trade {
  readonly coin: string;
  readonly dir: string;
  readonly closedPnl: string;
  readonly fee: string;
  readonly feeToken: string;
}

export interface LedgerUpdate {
  readonly time: number;
  readonly hash: string;
  readonly delta: Action;
}

export interface Vault {
  readonly name: string;
  readonly vaultAddress: string;
  readonly leader: string;
  readonly tvl: string;
  readonly isClosed: boolean;
}

export interface Validator {
  readonly validator: string;
  readonly name: string;
  readonly description: string;
  /** In HYPE's wei. */
  readonly stake: number;
  readonly isJailed: boolean;
  readonly isActive: boolean;
  readonly commission: string;
}
