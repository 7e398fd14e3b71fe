import type { Address } from "@hl-replica/protocol";
import { floorDiv, HOUR, type Millis, type Wei } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { burn, spotPocket } from "../transfers/pockets.ts";
import { type Refusal, reject } from "../wording.ts";

export interface AuctionRound {
  readonly startTime: Millis;
  readonly startGas: Wei;
  /** The price now, whether or not the round has been won. */
  readonly currentGas: Wei;
  /** What the winner paid. */
  readonly endGas: Wei | null;
}

/**
 * A Dutch auction for HYPE that is burned. Rounds start at multiples of the duration, and each has
 * one winner. Only the last sale is stored: the rest follows from the time.
 */
export class GasAuction {
  readonly duration: Millis;
  readonly #floor: Wei;
  readonly #growth: bigint;
  lastSale: { readonly round: number; readonly startGas: Wei; readonly gas: Wei } | null = null;

  constructor(duration: Millis, floor: Wei, growth: bigint) {
    this.duration = duration;
    this.#floor = floor;
    this.#growth = growth;
  }

  at(now: Millis): AuctionRound {
    const round = floorDiv(now, this.duration);
    const startTime = round * this.duration;
    const sale = this.lastSale;
    let startGas = this.#floor;
    if (sale?.round === round) startGas = sale.startGas;
    else if (sale?.round === round - 1) startGas = sale.gas * this.#growth;

    const left = BigInt(startTime + this.duration - now);
    const currentGas = this.#floor + ((startGas - this.#floor) * left) / BigInt(this.duration);
    const endGas = sale?.round === round ? sale.gas : null;
    return { startTime, startGas, currentGas, endGas };
  }

  /** Why the user cannot win now. */
  check(ctx: BlockContext, user: Address, maxGas: number | null): Refusal | null {
    const { currentGas, endGas } = this.at(ctx.now);
    if (endGas !== null) return reject("auctionOver");
    if (maxGas !== null && currentGas > BigInt(maxGas)) {
      return reject("gasTooLow", ctx.state.spot.hype.format(currentGas));
    }
    return checkGas(ctx, user, currentGas);
  }

  /** Gives the price. */
  sell(ctx: BlockContext, user: Address): Wei {
    const { startGas, currentGas: gas } = this.at(ctx.now);
    this.lastSale = { round: floorDiv(ctx.now, this.duration), startGas, gas };
    payGas(ctx, user, gas);
    return gas;
  }
}

/** Tokens, pairs and HIP-3 assets each have one of these: 31 hours, from 500 HYPE. */
export function deployAuction(): GasAuction {
  return new GasAuction(31 * HOUR, 50_000_000_000n, 2n);
}

export function checkGas({ state }: BlockContext, user: Address, gas: Wei): Refusal | null {
  const { hype } = state.spot;
  return spotPocket(state, user, hype).available < gas ? reject("noGas", hype.format(gas)) : null;
}

export function payGas({ state, events }: BlockContext, user: Address, gas: Wei): void {
  const { hype } = state.spot;
  burn(spotPocket(state, user, hype), gas);
  events.ledgerUpdate([user], {
    type: "deployGasAuction",
    token: hype.name,
    amount: hype.format(gas),
  });
}
