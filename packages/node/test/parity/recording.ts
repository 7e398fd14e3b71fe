// Chains that the engine's scenarios record, and their replay with the signers given.
import { closeBlock, openBlock, settleEvmBlock } from "@hl-replica/engine";
import { decodeReplicaLine, encodeReplicaLine, parseJson } from "@hl-replica/protocol";
import { Scenario } from "../../../engine/test/scenario.ts";
import { Parity } from "../../src/parity/parity.ts";

/** From now on each block of the scenario is added to the list, as a file would hold it. */
export function record(ex) {
  const chain = [];
  ex.block = (entries = []) => {
    const responses = Scenario.prototype.block.call(ex, entries);
    const line = parseJson(encodeReplicaLine(ex.last.block, ex.last.responses));
    chain.push({
      line,
      signers: Object.assign([entries.map(([signer]) => signer)], { fromEvm: entries.fromEvm }),
      result: ex.last,
    });
    return responses;
  };
  return chain;
}

/** The recorded `{user, res}` of a block's actions, to be changed. */
export const responsesAt = (chain, height) => chain[height - 1].line.resps.Full[0][1];

const decoded = ({ line }) => decodeReplicaLine(line, null, `file:${line.height}`);

/** Core alone, as a scenario runs it. */
function pipelineOn(state) {
  return {
    state,
    head: { height: state.height, appHash: "0x" },
    async apply(block, signers, hooks) {
      const open = openBlock(state, block, signers, null, hooks);
      const nothing = { deposits: [], written: [], nextBaseFee: state.evmLink.nextBaseFee };
      if (signers.fromEvm) settleEvmBlock(open.ctx, { ...nothing, ...signers.fromEvm });
      return closeBlock(open);
    },
  };
}

export async function replayOn(state, chain, options = {}, afterBlock = () => {}) {
  const parity = new Parity(pipelineOn(state), options);
  for (const item of chain) afterBlock(await parity.apply(decoded(item), item.signers), item);
  return Object.assign(parity.report(), { saved: JSON.parse(JSON.stringify(parity.save())) });
}

export const placing = (...orders) => ({ type: "order", orders, grouping: "na" });
export const cancelling = (...oids) => ({
  type: "cancel",
  cancels: oids.map((o) => ({ a: 1, o })),
});
