// The votes that need more than two thirds of the stake. Mainnet's encodings of `voteGlobal`,
// proposals, jail votes and epoch votes are not public, so these are this project's own. A recorded
// action in another encoding does not fit them, and counts as unsupported.
import { z } from "zod";
import { address, decimalText, uint } from "../../input/fields.ts";
import {
  ASSUMED,
  declare,
  declareVariants,
  ip,
  longText,
  oneOf,
  orNull,
  shortText,
} from "./declare.ts";
import { marginMode } from "./deployment.ts";
import {
  nameAndDescription,
  outcomeTemplate,
  questionSettlement,
  settlement,
} from "./outcome-terms.ts";

const coin = shortText;

const GLOBAL_CHANGES = {
  modifyBroadcaster: z.object({ broadcaster: address, allowed: z.boolean() }),
  haltPerpTrading: z.object({ coin, isHalted: z.boolean() }),
  setPerpDexOpenInterestCap: z.object({ dex: shortText, usd: uint }),
  disableNodeIp: z.object({ ip, disabled: z.boolean() }),
  quarantineUser: z.object({ user: address, quarantined: z.boolean() }),
  cancelUserOrders: address,
  setOutcomeFeeScale: decimalText,
  setCoreWriterActionEnabled: z.object({ id: uint.max(255), enabled: z.boolean() }),
  setScheduledFreezeHeight: uint.nullable(),
  setPostOnlyUntilTime: uint,
  setPostOnlyUntilHeight: uint,
  setMaxOrderDistanceFromAnchor: decimalText,
  setBridge2WithdrawFee: uint,
  setPerformAutoDeleveraging: z.boolean(),
  setSpotDisabled: z.boolean(),
  setEvmEnabled: z.boolean(),
  setL1TransfersEnabled: z.boolean(),
  setDexAbstractionEnabled: z.boolean(),
  setPerpsDisabledLaunch: z.boolean(),
  setHip3NoCross: z.boolean(),
  setFundingMultiplier: z.object({ coin, multiplier: decimalText }),
  setMarginMode: z.object({ coin, marginMode }),
};

const globalChange = oneOf(GLOBAL_CHANGES);
export type GlobalChange = z.output<typeof globalChange>;

export const GOVERNANCE_ACTIONS = [
  declareVariants(
    "voteGlobal",
    "Votes to change one setting of the chain",
    ASSUMED,
    GLOBAL_CHANGES,
  ),
  declare("govPropose", "Opens a proposal, which may carry one such change", ASSUMED, {
    title: shortText,
    description: longText,
    change: orNull(globalChange),
  }),
  declare("govVote", "Votes on a proposal", ASSUMED, { proposal: uint, approve: z.boolean() }),
  declareVariants(
    "validatorL1Vote",
    "Votes to delist a perp (`D`), on outcomes (`O`), or to activate AQAv2 (`E`)",
    ASSUMED,
    {
      D: coin,
      O: oneOf({
        registerTokensAndStandaloneOutcome: z.object({ quoteToken: uint, nameAndDescription }),
        registerTokensAndQuestion: z.object({
          quoteToken: uint,
          questionNameAndDescription: nameAndDescription,
          fallbackNameAndDescription: nameAndDescription,
          namedOutcomes: z.array(nameAndDescription),
        }),
        registerTemplate: outcomeTemplate,
        settleOutcome: settlement,
        settleQuestion: z.object({
          question: uint,
          settleFractionsAndDetails: z.array(z.tuple([uint, z.tuple([decimalText, longText])])),
        }),
        settleQuestion2: questionSettlement,
      }),
      E: z.object({
        token: uint,
        technicalStaker: address,
        treasuryStaker: address,
        treasuryEvmAddress: address,
        evmRebalanceContract: address,
      }),
    },
  ),
  declare("voteJail", "Votes to jail a validator", ASSUMED, { validator: address }),
  declare("ForceIncreaseEpoch", "Votes to end the epoch now", ASSUMED, {}),
] as const;
