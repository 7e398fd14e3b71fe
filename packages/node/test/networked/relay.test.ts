import { expect, test, vi } from "vitest";
import { domain, NOW, txOf } from "../../../consensus/test/chain.ts";
import { keyOf } from "../../../consensus/test/keys.ts";
import { Relay } from "../../src/networked/relay.ts";

test("a broadcaster holds 16 MiB of its peers' actions, and has room again once they are bundled", async () => {
  const step = vi.fn(() => null);
  const driver = { isVoting: true, replica: { isBroadcaster: () => true }, step };
  const relay = new Relay({ domain, key: keyOf(0), takesControls: false, driver });
  // Each is 2 MB, and so a bundle of its own.
  const { body } = txOf(1, NOW, [{ type: "evmRawTx", data: `0x${"00".repeat(1_000_000)}` }]);
  const receive = () => relay.receive({}, { type: "actions", hopsLeft: 1, body });

  for (let count = 0; count < 12; count++) receive();
  await expect.poll(() => step.mock.calls.length, { timeout: 60_000 }).toBeGreaterThan(0);
  expect(step).toHaveBeenCalledTimes(8);
  receive();
  await expect.poll(() => step.mock.calls.length, { timeout: 60_000 }).toBe(9);
});
