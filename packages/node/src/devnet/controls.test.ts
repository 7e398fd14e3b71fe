import { createState, genesisSchema } from "@hl-replica/engine";
import { parseShape } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { Controls } from "./controls.ts";
import { builtInGenesis } from "./default-genesis.ts";
import { Duties } from "./duties.ts";
import { VALIDATOR_KEY } from "./validator.ts";

/** A tick whose vote for the set of epoch 15 is refused, in a block that leaves this epoch pending. */
function refusedTick(pendingEpoch) {
  const state = createState(parseShape(genesisSchema, builtInGenesis(4)));
  state.bridge.update = { epoch: 15, isSigned: false };
  const send = async () => {
    state.bridge.update = { epoch: pendingEpoch, isSigned: false };
    return { height: 1, res: { status: "err", response: "Refused." } };
  };
  const controls = new Controls(state, { now: 0 }, [{ key: VALIDATOR_KEY, send }]);
  return controls.tick(new Duties(state, VALIDATOR_KEY));
}

test("a refused duty is a failure, unless a later epoch has overtaken it", async () => {
  await expect(refusedTick(15)).rejects.toThrow("Refused.");
  await expect(refusedTick(16)).resolves.toBeUndefined();
});
