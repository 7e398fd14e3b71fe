import { views } from "@hl-replica/engine";
import { field } from "@hl-replica/protocol";
import { z } from "zod";
import { declare, declareForUser, dex, dexOf, type InfoRequest, marketOf } from "./declare.ts";
import { netDeposits } from "./portfolio.ts";

const user = field.address;

/** The requests about one user that are answered from the present state. */
export const USER_REQUESTS: Record<string, InfoRequest> = {
  clearinghouseState: declare(
    "A user's margin and positions in one dex",
    { user, dex },
    (readers, request) =>
      views.clearinghouseState(readers.state, request.user, dexOf(readers, request)),
  ),

  spotClearinghouseState: declareForUser(
    "A user's tokens and outcome shares; in a unified account, with what is in the dexes",
    views.spotClearinghouseState,
  ),

  activeAssetData: declare(
    "A user's leverage and room to trade in one perp",
    { user, coin: z.string() },
    (readers, request) => views.activeAssetData(request.user, marketOf(readers, request.coin)),
  ),

  webData2: declare(
    "Most of what the frontend shows of a user and the main dex",
    { user },
    (readers, request) =>
      views.webData2(readers.state, request.user, netDeposits(readers, request.user)),
  ),

  userFees: declareForUser("A user's volume and fee rates", views.userFees),
  referral: declareForUser("A user's referrer, code and rewards", views.referral),

  maxBuilderFee: declare(
    "The fee that a user has approved for a builder",
    { user, builder: field.address },
    ({ state }, request) => state.fees.peek(request.user).builders?.get(request.builder) ?? 0,
  ),

  approvedBuilders: declareForUser("The builders that a user has approved", ({ fees }, address) => [
    ...(fees.peek(address).builders?.keys() ?? []),
  ]),

  userRole: declareForUser(
    "Whether an address is a user, agent, sub-account or vault",
    views.userRole,
  ),
  extraAgents: declareForUser("A user's named agents", views.extraAgents),
  subAccounts: declareForUser("A user's sub-accounts, with their balances", views.subAccounts),
  subAccounts2: declareForUser("The same, for every dex", views.subAccountsByDex),

  userToMultiSigSigners: declareForUser(
    "A multi-sig user's signers and threshold",
    ({ accounts }, address) => accounts.peek(address).multiSig,
  ),

  userAbstraction: declareForUser(
    "A user's mode",
    ({ accounts }, address) => accounts.peek(address).mode,
  ),
  userDexAbstraction: declareForUser("Whether that is dex abstraction", views.userDexAbstraction),
  userRateLimit: declareForUser("A user's requests under the address limit", views.userRateLimit),

  preTransferCheck: declare(
    "Whether a transfer to the user costs the activation fee",
    { user, source: field.address },
    ({ state }, request) => views.preTransferCheck(state, request.user),
  ),

  userSettings: declareForUser(
    "A user's display name and flags. Mainnet lacks this request",
    views.userSettings,
  ),
};
