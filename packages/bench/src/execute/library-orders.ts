// The workload's orders and cancels as calls of `nodejs-order-book`, worked out before the clock starts.
import {
  type Address,
  type Block,
  executionOrder,
  type Hex,
  type OrderWire,
  parseUnits,
  type SignedAction,
} from "@hl-replica/protocol";
import { type LimitOrderOptions, SelfTradePreventionMode, Side } from "nodejs-order-book";
import { theCast, type WorkloadBlock } from "../workload/index.ts";

/** An order's id is its oid. */
export interface Call {
  readonly asset: number;
  readonly id: string;
  /** Null for a cancel. */
  readonly order: LimitOrderOptions | null;
  readonly isImmediate: boolean;
}

export interface Placed {
  readonly asset: number;
  readonly oid: number;
}

/** Follows the chain from its first block, because oids are counted. */
export class LibraryOrders {
  #calls: Call[] = [];
  #placed: Placed[] = [];
  #nextOid = 1;
  readonly #oids = new Map<Hex, number>();
  readonly #owners = new Map(theCast().traders.map(({ signer, owner }) => [signer.address, owner]));

  /** `placed` also has the orders that are refused for their margin, which the library is spared. */
  translate(blocks: readonly WorkloadBlock[]): { calls: Call[]; placed: Placed[] } {
    this.#calls = [];
    this.#placed = [];
    for (const { block, signers } of blocks) this.#block(block, signers);
    return { calls: this.#calls, placed: this.#placed };
  }

  #block({ bundles }: Block, signers: WorkloadBlock["signers"]): void {
    for (const [bundle, { actions }] of bundles.entries()) {
      for (const at of executionOrder(actions)) {
        const signed = actions[at];
        const signer = signers[bundle]?.[at];
        if (!signed || typeof signer !== "string") continue;
        this.#action(signed, this.#owners.get(signer)?.address ?? null);
      }
    }
  }

  #action({ action }: SignedAction, owner: Address | null): void {
    if (action.type === "order") {
      for (const order of action.orders) this.#place(order, owner);
    } else if (action.type === "cancel") {
      for (const { a, o } of action.cancels) this.#cancel(a, o);
    } else if (action.type === "cancelByCloid") {
      for (const { asset, cloid } of action.cancels) this.#cancel(asset, cloid);
    } else if (action.type === "modify" || action.type === "batchModify") {
      for (const { oid, order } of action.type === "modify" ? [action] : action.modifies) {
        this.#cancel(order.a, oid);
        this.#place(order, owner);
      }
    }
  }

  #cancel(asset: number, target: number | Hex): void {
    const oid = typeof target === "number" ? target : (this.#oids.get(target) ?? 0);
    this.#calls.push({ asset, id: String(oid), order: null, isImmediate: false });
  }

  #place({ a: asset, b, p, s, t, c }: OrderWire, owner: Address | null): void {
    const oid = this.#nextOid++;
    this.#placed.push({ asset, oid });
    if (c) this.#oids.set(c, oid);
    const perp = theCast().perps[asset];
    if (!owner || !perp || !("limit" in t)) return;
    const id = String(oid);
    const order: LimitOrderOptions = {
      id,
      side: b ? Side.BUY : Side.SELL,
      size: Number(parseUnits(s, perp.szDecimals)) | 0,
      price: Number(parseUnits(p, perp.pxDecimals)) | 0,
      postOnly: t.limit.tif === "Alo",
      accountId: owner,
      stpMode: SelfTradePreventionMode.EXPIRE_MAKER,
    };
    this.#calls.push({ asset, id, order, isImmediate: t.limit.tif === "Ioc" });
  }
}
