import {
  type ActionOf,
  type ActionResponse,
  type Address,
  createdAddress,
  type VariantOf,
  ZERO_HASH,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { OK, reject } from "../wording.ts";
import { evmOf } from "./submissions.ts";

const MIN_EXTRA_DECIMALS = -2;
const MAX_EXTRA_DECIMALS = 18;
const FINALIZER_SLOTS = {
  firstStorageSlot: ZERO_HASH,
  // The Keccak-256 of "HyperCore deployer".
  customStorageSlot: "0x8c306a6a12fff1951878e8621be6674add1102cd359dd968efbbe797629ef84f",
} as const;

export function requestEvmContract(
  { state }: BlockContext,
  user: Address,
  {
    address,
    evmExtraWeiDecimals: extra,
    ...request
  }: VariantOf<"spotDeploy", "requestEvmContract">,
): ActionResponse {
  const token = state.spot.tokens.get(request.token);
  if (token?.deployer !== user) return reject("spotDeploy", "not the token's deployer");
  if (token.evmContract) return reject("alreadyLinked");
  if (extra < MIN_EXTRA_DECIMALS || extra > MAX_EXTRA_DECIMALS) {
    return reject("outOfRange", "evmExtraWeiDecimals", MIN_EXTRA_DECIMALS, MAX_EXTRA_DECIMALS);
  }
  token.requestedContract = { address, extraDecimals: extra };
  return OK;
}

/** The sender shows that it created the contract with that nonce, or that the contract names it. */
export function finalizeEvmContract(
  ctx: BlockContext,
  user: Address,
  { token: index, input }: ActionOf<"finalizeEvmContract">,
): ActionResponse {
  const { spot } = ctx.state;
  const token = spot.tokens.get(index);
  const contract = token?.requestedContract;
  if (!token || !contract) return reject("noLinkRequest");
  const isCreator =
    typeof input === "object"
      ? createdAddress(user, input.create.nonce) === contract.address
      : evmOf(ctx).slot(contract.address, FINALIZER_SLOTS[input]).endsWith(user.slice(2));
  if (!isCreator) return reject("notContractCreator");
  if (spot.listTokens().some(({ evmContract }) => evmContract?.address === contract.address)) {
    return reject("alreadyLinked");
  }
  token.evmContract = contract;
  token.requestedContract = null;
  return OK;
}
