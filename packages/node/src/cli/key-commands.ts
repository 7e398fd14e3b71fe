// The official node's commands that sign one action with a key and send it.
import type { Key } from "@hl-replica/consensus";
import {
  type Action,
  atPlace,
  type Chain,
  field,
  InputError,
  isRecord,
  messageOf,
  parseJson,
  parseShape,
  readCommittedAction,
  SECOND,
  stringifyJson,
  USER_SIGNED_TYPES,
  type WrittenAction,
  writtenAction,
} from "@hl-replica/protocol";
import { Command, Option } from "commander";
import { z } from "zod";
import { readKey, signAction } from "../signers/key.ts";
import { chainOption, wholeNumber } from "./options.ts";
import { EXIT, printJson, printResult } from "./output.ts";

const KEY_VARIABLE = "HL_REPLICA_KEY";
const TIMEOUT = 45 * SECOND;
/** Any chain id will do for a user-signed action. The official Python SDK uses this one. */
const SIGNATURE_CHAIN_ID = "0x66eee";
const FULL_COMMISSION_BPS = 10_000;

const summaries = z.array(z.object({ validator: field.address, isJailed: z.boolean() }));
const wei = wholeNumber(0, Number.MAX_SAFE_INTEGER);

interface Flags {
  readonly key?: string;
  readonly chain: Chain;
  readonly url: string;
  readonly undelegate?: boolean;
  readonly json?: boolean;
}

export function keyCommands(): Command[] {
  return [
    keyCommand("print-address", "print the address of a key").action((flags: Flags) => {
      const { address } = keyOf(flags);
      printResult(flags.json ?? false, { address }, [address]);
    }),
    sendingCommand("send-signed-action", "sign an action and send it")
      .argument("<json>", "the action")
      .action((text: string, flags: Flags) => send(flags, readAction(text))),
    sendingCommand("staking-deposit", "move HYPE from the spot balance to the staking balance")
      .argument("<wei>", "100000000 are one HYPE", wei)
      .action((amount: number, flags: Flags) => send(flags, { type: "cDeposit", wei: amount })),
    sendingCommand("staking-withdrawal", "start moving HYPE back to the spot balance")
      .argument("<wei>", "100000000 are one HYPE", wei)
      .action((amount: number, flags: Flags) => send(flags, { type: "cWithdraw", wei: amount })),
    sendingCommand("delegate", "delegate from the staking balance to a validator")
      .argument("<validator>", "its address")
      .argument("<wei>", "100000000 are one HYPE", wei)
      .option("--undelegate", "take it back instead")
      .action((validator: string, amount: number, flags: Flags) => {
        const isUndelegate = flags.undelegate ?? false;
        return send(flags, { type: "tokenDelegate", validator, wei: amount, isUndelegate });
      }),
  ];
}

function keyCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .addOption(new Option("--key <hex>", "the private key").env(KEY_VARIABLE))
    .addOption(chainOption("the chain to sign for").default("Testnet"))
    .option("--json", "print the result as one JSON object");
}

function sendingCommand(name: string, description: string): Command {
  return keyCommand(name, description).option(
    "--url <url>",
    "a node's API",
    "http://127.0.0.1:3001",
  );
}

function keyOf({ key }: Flags): Key {
  if (key === undefined) throw new InputError("badShape", `Give --key, or set ${KEY_VARIABLE}.`);
  return readKey(key);
}

function readAction(text: string): WrittenAction {
  return atPlace("the action", () => parseShape(writtenAction, parseJson(text)));
}

async function send(flags: Flags, given: WrittenAction): Promise<void> {
  const key = keyOf(flags);
  const now = Date.now();
  const action = readCommittedAction(await completed(given, key, now, flags));
  if (action.type === "unsupported")
    throw new InputError("badShape", `Cannot send ${action.detail}.`);
  const nonce = ownNonceOf(action) ?? now;
  const answer = await post(flags, "/exchange", signAction(key, action, nonce, flags.chain));
  const isOk = isRecord(answer) && answer.status === "ok";
  printJson(answer);
  process.exitCode = isOk ? EXIT.ok : EXIT.mismatch;
}

/** A user-signed action holds its nonce, in some types as `time`. */
function ownNonceOf(action: Action): number | null {
  if ("nonce" in action) return action.nonce;
  return "time" in action && "hyperliquidChain" in action ? action.time : null;
}

/** With the fields that the official node's own examples leave out. */
async function completed(
  action: WrittenAction,
  key: Key,
  now: number,
  flags: Flags,
): Promise<WrittenAction> {
  const userSigned = USER_SIGNED_TYPES.get(action.type);
  if (userSigned) {
    const stamp = { ["time" in userSigned.fields ? "time" : "nonce"]: now };
    const domain = { signatureChainId: SIGNATURE_CHAIN_ID, hyperliquidChain: flags.chain };
    return { ...domain, ...stamp, ...action };
  }
  if (action.type !== "CValidatorAction") return action;
  const { register, changeProfile } = action;
  if (isRecord(register) && isRecord(register.profile)) {
    const terms = { delegations_disabled: false, commission_bps: FULL_COMMISSION_BPS };
    const profile = { ...terms, ...register.profile };
    return { ...action, register: { unjailed: false, ...register, profile } };
  }
  if (!isRecord(changeProfile) || "unjailed" in changeProfile) return action;
  // It stays as it is, unless it moves to another address.
  const all = parseShape(summaries, await post(flags, "/info", { type: "validatorSummaries" }));
  const isJailed = all.some((summary) => summary.validator === key.address && summary.isJailed);
  const unjailed = !isJailed && !changeProfile.node_ip;
  return { ...action, changeProfile: { ...changeProfile, unjailed } };
}

async function post({ url }: Flags, route: string, body: object): Promise<unknown> {
  if (!/^https?:\/\//.test(url) || !URL.canParse(url))
    throw new InputError("badShape", "--url: expected a URL such as http://127.0.0.1:3001");
  const { origin } = new URL(url);
  try {
    const response = await fetch(url.replace(/\/$/, "") + route, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: stringifyJson(body),
      redirect: "error",
      signal: AbortSignal.timeout(TIMEOUT),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${response.status} ${text.slice(0, 300)}`);
    return parseJson(text);
  } catch (error) {
    const cause = messageOf(isRecord(error) && error.cause ? error.cause : error);
    throw new InputError(
      "unavailable",
      `${origin} gave no answer (${cause}). Is --url a node's API?`,
    );
  }
}
