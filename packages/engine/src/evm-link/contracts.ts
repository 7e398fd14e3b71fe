import {
  type ActionOf,
  type ActionResponse,
  type Address,
  createdAddress,
  type VariantOf,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { OK, reject } from "../wording.ts";

const MIN_EXTRA_DECIMALS = -2;
const MAX_EXTRA_DECIMALS = 18;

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

/** The sender shows that the contract is the one that its own key creates with that nonce. */
export function finalizeEvmContract(
  { state: { spot } }: BlockContext,
  user: Address,
  { token: index, input }: ActionOf<"finalizeEvmContract">,
): ActionResponse {
  const token = spot.tokens.get(index);
  const contract = token?.requestedContract;
  if (!token || !contract) return reject("noLinkRequest");
  const isCreator =
    typeof input === "object" && createdAddress(user, input.create.nonce) === contract.address;
  if (!isCreator) return reject("notContractCreator");
  if (spot.listTokens().some(({ evmContract }) => evmContract?.address === contract.address)) {
    return reject("alreadyLinked");
  }
  token.evmContract = contract;
  token.requestedContract = null;
  return OK;
}
