// The actions that move tokens. Each decides who may send what, and words its own ledger entry.
import {
  type ActionOf,
  type ActionResponse,
  type Address,
  formatExact,
  type LedgerDelta,
  lowerCase,
  USD_DECIMALS,
  type Wei,
} from "@hl-replica/protocol";
import { rebalance } from "../accounts/shared-collateral.ts";
import { isSelfOrSubAccount } from "../accounts/sub-accounts.ts";
import type { BlockContext } from "../block/context.ts";
import { evmAddressOf, isBoundForEvm, readEvmCall } from "../evm-link/outbox.ts";
import { OK, reject } from "../wording.ts";
import { type Receipt, SPOT, type Transfer, transfer } from "./transfer.ts";

type Request = Omit<Transfer, "token"> & { readonly token: string | Transfer["token"] };

const WITHIN_SPOT = { sourceDex: SPOT, destinationDex: SPOT };

export function spotSend(
  ctx: BlockContext,
  user: Address,
  { token, amount, time, ...action }: ActionOf<"spotSend">,
): ActionResponse {
  const request = {
    user,
    destination: lowerCase(action.destination),
    token,
    amount,
    ...WITHIN_SPOT,
  };
  return send(ctx, request, spotTransferEntry(request, time));
}

export function sendAsset(
  ctx: BlockContext,
  owner: Address,
  action: ActionOf<"sendAsset" | "agentSendAsset">,
): ActionResponse {
  const { sourceDex, destinationDex, token, amount, fromSubAccount } = action;
  const user = fromSubAccount === "" ? owner : lowerCase(fromSubAccount);
  const destination = lowerCase(action.destination);
  if (!isSelfOrSubAccount(ctx.state, owner, user)) return reject("notOwnSubAccount", user);
  if (action.type === "agentSendAsset" && !isSelfOrSubAccount(ctx.state, owner, destination)) {
    return reject("agentDestination");
  }
  const request = { user, destination, sourceDex, destinationDex, token, amount };
  return send(ctx, request, sendEntry(request, action.nonce));
}

export function sendToEvmWithData(
  ctx: BlockContext,
  user: Address,
  action: ActionOf<"sendToEvmWithData">,
): ActionResponse {
  const { sourceDex, amount } = action;
  const token = ctx.state.spot.tokenCalled(action.token);
  if (!token) return reject("unknownToken", action.token);
  const destination = evmAddressOf(ctx.state, token);
  const hasContract = token !== ctx.state.spot.hype && isBoundForEvm(ctx.state, token, destination);
  if (!hasContract) return reject("notLinked");
  const call = readEvmCall(action);
  if ("status" in call) return call;
  const request = { user, destination, sourceDex, destinationDex: SPOT, token, amount, call };
  return send(ctx, request, sendEntry(request, action.nonce));
}

/** `user` is the token's system address. */
export function sendFromEvm(
  ctx: BlockContext,
  {
    wei,
    nonce,
    ...route
  }: Pick<Transfer, "user" | "destination" | "token"> & { wei: Wei; nonce: number },
): ActionResponse {
  const amount = formatExact(wei, route.token.weiDecimals);
  const request = { ...route, ...WITHIN_SPOT, amount, isFromEvm: true } as const;
  return send(ctx, request, spotTransferEntry(request, nonce));
}

export function usdClassTransfer(
  ctx: BlockContext,
  owner: Address,
  { toPerp, ...action }: ActionOf<"usdClassTransfer">,
): ActionResponse {
  const [amount = "", digits] = action.amount.split(/\s+subaccount:0x/);
  const user = digits === undefined ? owner : lowerCase(`0x${digits}`);
  if (!isSelfOrSubAccount(ctx.state, owner, user)) return reject("notOwnSubAccount", user);
  const route = { sourceDex: toPerp ? SPOT : "", destinationDex: toPerp ? "" : SPOT };
  const request = { user, destination: user, ...route, token: ctx.state.spot.usdc, amount };
  return send(ctx, request, (sent) => ({
    type: "accountClassTransfer",
    usdc: sent.amount,
    toPerp,
  }));
}

export function subAccountTransfer(
  ctx: BlockContext,
  master: Address,
  action: ActionOf<"subAccountTransfer" | "subAccountSpotTransfer">,
): ActionResponse {
  const { subAccountUser, isDeposit } = action;
  const user = isDeposit ? master : subAccountUser;
  const destination = isDeposit ? subAccountUser : master;
  if (ctx.state.accounts.peek(subAccountUser).master?.user !== master) {
    return reject("subAccountTransfer", user, destination);
  }
  if (action.type === "subAccountSpotTransfer") {
    const request = {
      user,
      destination,
      token: action.token,
      amount: action.amount,
      ...WITHIN_SPOT,
    };
    return send(ctx, request, spotTransferEntry(request, null));
  }
  const amount = formatExact(action.usd, USD_DECIMALS);
  const route = { user, destination, sourceDex: "", destinationDex: "" };
  return send(ctx, { ...route, token: ctx.state.spot.usdc, amount }, (sent) => {
    return { type: "subAccountTransfer", usdc: sent.amount, user, destination };
  });
}

type Entry = (receipt: Receipt) => LedgerDelta;

function send(ctx: BlockContext, request: Request, entry: Entry): ActionResponse {
  const { spot, accounts } = ctx.state;
  const token = typeof request.token === "string" ? spot.tokenCalled(request.token) : request.token;
  if (!token) return reject("unknownToken", String(request.token));
  // The sender can be a sub-account, which the start of the action has not brought up to date.
  const sender = accounts.profile(request.user);
  if (sender.isQuarantined) return reject("quarantined");
  rebalance(ctx, sender);

  const receipt = transfer(ctx, { ...request, token });
  if ("status" in receipt) return receipt;
  ctx.events.ledgerUpdate([...new Set([request.user, request.destination])], entry(receipt));
  return OK;
}

function spotTransferEntry({ user, destination }: Request, nonce: number | null): Entry {
  return ({ fee, nativeTokenFee, feeToken, ...sent }) => {
    const fees = { fee, nativeTokenFee, nonce, feeToken };
    return { type: "spotTransfer", ...sent, user, destination, ...fees };
  };
}

function sendEntry(
  { user, destination, sourceDex, destinationDex }: Request,
  nonce: number,
): Entry {
  return ({ feeToken, ...sent }) => {
    return { type: "send", user, destination, sourceDex, destinationDex, ...sent, nonce, feeToken };
  };
}
