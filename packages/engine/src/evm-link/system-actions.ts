// A contract's action runs as the client's action that has the same effect.
import {
  type ActionResponse,
  formatExact,
  type PlainAction,
  type SystemAction,
  type SystemActionEvent,
  USD_DECIMALS,
  type Wei,
} from "@hl-replica/protocol";
import { act } from "../block/act.ts";
import type { BlockContext } from "../block/context.ts";
import { reflectEvmSupply } from "../spot/aligned-quote.ts";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { SPOT } from "../transfers/transfer.ts";
import { type Refusal, reject } from "../wording.ts";
import type { Sent } from "./link.ts";

type Ordinary = Exclude<SystemAction, { type: "SystemAlignedQuoteSupplyDeltaAction" }>;

/** Makes it a transaction of this block, placed after the signed ones. */
export function record(
  { block, events }: BlockContext,
  sent: Sent<SystemActionEvent["action"]>,
  run: () => ActionResponse | null,
): void {
  const signed = block.bundles.reduce((count, { actions }) => count + actions.length, 0);
  const index = signed + events.systemActions.length;
  events.systemActions.push({ ...sent, index, res: events.asAction(index, run) });
}

export function runSystemAction(ctx: BlockContext, { user, nonce, action }: Sent): ActionResponse {
  if (ctx.state.accounts.peek(user).multiSig) return reject("multiSigRequired");
  if (action.type === "SystemAlignedQuoteSupplyDeltaAction") {
    return reflectEvmSupply(ctx, user, action);
  }
  const plain = plainForm(ctx.state, action, nonce);
  return "status" in plain ? plain : act(ctx, user, plain);
}

function plainForm(state: ExchangeState, action: Ordinary, nonce: number): PlainAction | Refusal {
  const signed = { signatureChainId: "0x0", hyperliquidChain: state.chain, nonce } as const;
  if (action.type === "SystemUsdClassTransferAction") {
    const amount = formatExact(action.ntl, USD_DECIMALS);
    return { type: "usdClassTransfer", ...signed, amount, toPerp: action.toPerp };
  }
  if (!("token" in action && "wei" in action)) return { ...action, ...signed };

  const token = state.spot.tokens.get(action.token);
  if (!token) return reject("unknownToken", String(action.token));
  if (action.type === "SystemBoleAction") {
    const amount = action.wei === null ? null : amountOf(token, action.wei);
    return { type: "borrowLend", operation: action.operation, token: token.index, amount };
  }
  const sent = {
    ...signed,
    destination: action.destination,
    token: `${token.name}:${token.terms.tokenId}`,
    amount: amountOf(token, action.wei),
  };
  if (action.type === "SystemSpotSendAction") return { type: "spotSend", ...sent, time: nonce };

  const [sourceDex, destinationDex] = [action.sourceDex, action.destinationDex].map((index) =>
    index === null ? SPOT : state.dexes.all[index]?.name,
  );
  if (sourceDex === undefined || destinationDex === undefined) return reject("unknownDex");
  const fromSubAccount = action.fromSubAccount ?? "";
  return { type: "sendAsset", ...sent, sourceDex, destinationDex, fromSubAccount };
}

function amountOf({ weiDecimals }: Token, wei: Wei): string {
  return formatExact(wei, weiDecimals);
}
