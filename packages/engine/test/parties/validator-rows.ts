import { keccak256, serializeTransaction } from "viem";
import { HyperEvm } from "../../../evm/src/index.ts";
import { hashOf, NO_SIGNATURE, registerAsset, voteDeposit } from "../actions.ts";
import { ALICE, address, BOB, ETH, START } from "../scenario.ts";
import { row } from "./user-rows.ts";

export const [JAILED, BYSTANDER] = [6, 7].map(address);

const signature = NO_SIGNATURE;
const time = START + 1000;
const withdrawal = { user: ALICE, destination: BOB, usd: 9e6, nonce: time * 1000 };
const SIGN = { type: "ValidatorSignWithdrawalAction", ...withdrawal, signature };
const SIGN_SET = { type: "signValidatorSetUpdate", epoch: 1 };
const PROPOSE = { type: "govPropose", title: "a", description: "b" };

function withdraw(ex) {
  ex.act(ALICE, { type: "withdraw3", destination: BOB, amount: "10", time }, { nonce: time });
}

export const VALIDATORS = [
  row({
    type: "SetGlobalAction",
    pxs: [
      [null, null],
      ["2001", "2001"],
    ],
    externalPerpPxs: [],
    usdtUsdcPx: null,
    nativePx: null,
  }),
  row({
    type: "validatorL1UpdateReferenceOracle",
    oraclePxs: [["ETH", "2001"]],
    externalPerpPxs: [],
  }),
  row({ type: "voteAppHash", height: 1, appHash: hashOf(1), signature }),
  row(voteDeposit(BOB, 5)),
  row(SIGN, [withdraw]),
  row({ type: "VoteEthFinalizedWithdrawalAction", ...withdrawal, ethTxHash: hashOf(1) }, [
    withdraw,
    SIGN,
  ]),
  row(SIGN_SET),
  row({ type: "VoteEthFinalizedValidatorSetUpdate", epoch: 1 }, [SIGN_SET]),
  row({ type: "voteGlobal", setSpotDisabled: true }),
  row(PROPOSE),
  row({ type: "govVote", proposal: 0, approve: true }, [PROPOSE]),
  row({ type: "validatorL1Vote", D: "ETH" }),
  row({ type: "voteJail", validator: BYSTANDER }),
  row({ type: "ForceIncreaseEpoch" }),
];

function withEvm(ex) {
  ex.evm = HyperEvm.atGenesis("Testnet", 0);
  ex.evm.state.set([
    "account",
    ALICE,
    { balance: 10n ** 18n, nonce: 0n, codeHash: keccak256("0x") },
  ]);
}

const UNSIGNED_TX = serializeTransaction(
  { chainId: 998, to: BOB, gas: 21_000n, maxFeePerGas: 10n ** 8n },
  { r: "0x0", s: ALICE, yParity: 0 },
);

export const DEVNET = [
  row({ type: "DevnetEvmAction", edit: { address: BOB, nonce: 1 } }, [withEvm]),
  row({ type: "DevnetEvmAction", send: { from: ALICE, data: UNSIGNED_TX } }, [withEvm]),
  row({ type: "DevnetEvmAction", mine: { big: true } }, [withEvm]),
  row({ type: "DevnetDelistAction", asset: ETH }),
  row({ type: "DevnetAdvanceTimeAction", ms: 1 }),
  row({ type: "DevnetFundAction", user: BOB, usd: "1" }),
  row({ type: "DevnetMoveBookAction", asset: ETH, px: "1900" }),
  row({ type: "DevnetSetPriceAction", asset: 110_000, px: "101" }, [
    (ex) => ex.must(ALICE, registerAsset("X", true)),
  ]),
];
