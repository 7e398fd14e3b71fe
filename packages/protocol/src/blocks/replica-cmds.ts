import { z } from "zod";
import { committedSignedAction } from "../actions/signed-action.ts";
import { compiledOnUse } from "../input/compiled.ts";
import { address, hash, uint } from "../input/fields.ts";
import { atPlace, InputError } from "../input/input-error.ts";
import { parseShape, stringifyJson } from "../input/json.ts";
import type { JsonLine } from "../input/lines.ts";
import { type Block, type Bundle, bundleJson } from "./block.ts";
import type { ActionRecord } from "./responses.ts";
import { timeText } from "./time.ts";

export const bundleEntry = z
  .tuple([
    hash,
    z.object({
      signed_actions: z.array(committedSignedAction),
      broadcaster: address,
      broadcaster_nonce: uint,
    }),
  ])
  .transform(
    ([id, body]): Bundle => ({
      hash: id,
      actions: body.signed_actions,
      broadcaster: body.broadcaster,
      broadcasterNonce: body.broadcaster_nonce,
    }),
  );

const recordedResponse = z.object({ status: z.enum(["ok", "err"]), response: z.unknown() });
const actionRecord = z.object({ user: address.nullable(), res: recordedResponse });

export const replicaLine = z.object({
  abci_block: z.object({
    time: timeText,
    signed_action_bundles: z.array(bundleEntry),
    round: uint,
    parent_round: uint,
    hardfork: z.object({ version: uint, round: uint }).nullish(),
    proposer: address,
  }),
  resps: z.object({ Full: z.array(z.tuple([hash, z.array(actionRecord)])) }).nullish(),
  height: uint.nullish(),
});

const lineSchema = compiledOnUse(replicaLine);

/** A response in a file may be of a type that this node does not produce. */
export type RecordedAction = ActionRecord<z.output<typeof recordedResponse>>;

export interface RecordedBlock {
  readonly block: Block;
  /** Bundle by bundle. Null if the node that wrote the file did not record responses. */
  readonly responses: readonly (readonly RecordedAction[])[] | null;
  /** The file and line. */
  readonly place: string;
  /** The length of that line. Absent if the block was not read from a file. */
  readonly chars?: number;
}

/**
 * Decodes the lines of one `replica_cmds` file. Older lines carry no height; theirs is counted
 * from `firstHeight`, which the file's name gives.
 */
export async function* readReplicaCmds(
  lines: AsyncIterable<JsonLine>,
  firstHeight: number | null,
): AsyncGenerator<RecordedBlock> {
  let nextHeight = firstHeight;
  for await (const { value, place, chars } of lines) {
    const recorded = atPlace(place, () => decodeReplicaLine(value, nextHeight, place));
    nextHeight = recorded.block.height + 1;
    yield { ...recorded, chars };
  }
}

export function decodeReplicaLine(
  value: unknown,
  countedHeight: number | null,
  place: string,
): RecordedBlock {
  const { abci_block: written, resps, height: statedHeight } = parseShape(lineSchema(), value);
  const height = statedHeight ?? countedHeight;
  if (height === null) {
    const remedy = "Name the file after its first height, as the node does.";
    throw new InputError("badShape", `the line has no height. ${remedy}`);
  }
  const block: Block = {
    height,
    time: written.time,
    round: written.round,
    parentRound: written.parent_round,
    hardfork: written.hardfork ?? null,
    proposer: written.proposer,
    bundles: written.signed_action_bundles,
  };
  if (!resps) return { block, responses: null, place };

  const fits =
    resps.Full.length === block.bundles.length &&
    resps.Full.every(([id, records], at) => {
      const bundle = block.bundles[at];
      return id === bundle?.hash && records.length === bundle.actions.length;
    });
  if (!fits)
    throw new InputError("badShape", "resps does not list the block's bundles and actions");
  return { block, responses: resps.Full.map(([, records]) => records), place };
}

/** One line of `replica_cmds`, with its newline, in the official key order. */
export function encodeReplicaLine(
  block: Block,
  responses: readonly (readonly ActionRecord<unknown>[])[] | null,
): string {
  const records = block.bundles.map(({ hash: id }, at) => [
    id,
    responses?.[at]?.map(({ user, res }) => ({ user, res })),
  ]);
  const resps = stringifyJson(responses && { Full: records });
  return `{"abci_block":${blockText(block)},"resps":${resps},"height":${block.height}}\n`;
}

/** The block log and `replica_cmds` ask for the same block, one after the other. */
let lastEncoded: { readonly block: Block; readonly text: string } | null = null;

function blockText(block: Block): string {
  if (lastEncoded?.block === block) return lastEncoded.text;
  const text = stringifyJson({
    time: block.time,
    signed_action_bundles: block.bundles.map((bundle) => [bundle.hash, bundleJson(bundle)]),
    round: block.round,
    parent_round: block.parentRound,
    hardfork: block.hardfork ?? undefined,
    proposer: block.proposer,
  });
  lastEncoded = { block, text };
  return text;
}
