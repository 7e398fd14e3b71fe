// Anvil runs another EVM, so it is an oracle for gas, receipts and the call tracer.
import { spawn } from "node:child_process";
import { expect, onTestFinished, test } from "vitest";
import { evmClient, Probe } from "./clients.ts";
import { sharedDevnet } from "./shared-devnet.ts";

const net = sharedDevnet();
const ANVIL = process.env.HL_ANVIL;

async function startAnvil() {
  const anvil = spawn(ANVIL, ["--port", "0", "--hardfork", "cancun", "--chain-id", "998"]);
  onTestFinished(() => anvil.kill("SIGKILL"));
  let output = "";
  return new Promise((resolve) => {
    anvil.stdout.on("data", (chunk) => {
      output += chunk;
      const found = /Listening on (127\.0\.0\.1:\d+)\n/.exec(output);
      if (found) resolve(evmClient(`http://${found[1]}`));
    });
  });
}

/**
 * Without what Anvil does its own way: it numbers logs, keeps those of a failed transaction, leaves
 * the intrinsic gas out of the top frame's limit, and says which kind of "out of gas" it was.
 */
function comparable({ gas, logs, error, ...trace }) {
  const kept = { ...trace, logs: error ? undefined : logs, error: error?.split(":")[0] };
  return JSON.parse(JSON.stringify(kept, (key, value) => (key === "index" ? undefined : value)));
}

async function story(client) {
  const [probe, other] = [await client.deploy(Probe), await client.deploy(Probe)];
  const gas = 1_000_000n;
  const receipts = [
    await client.write(probe, "everything", [other.address], { gas, value: 10n }),
    await client.write(probe, "fail", [], { gas }),
    await client.write(probe, "note", [0n, 0n], { gas, type: "legacy" }),
    await client.write(probe, "note", [1n, 1n], {
      gas,
      type: "eip2930",
      accessList: [{ address: probe.address, storageKeys: [`0x${"0".repeat(64)}`] }],
    }),
    await client.write(probe, "note", [1n, 2n], { gas: 23_000n }),
  ];
  const options = { tracer: "callTracer", tracerConfig: { withLog: true } };
  return Promise.all(
    receipts.map(async ({ transactionHash, status, gasUsed, logsBloom, type }) => ({
      receipt: { status, gasUsed, logsBloom, type },
      trace: comparable(await client.rpc("debug_traceTransaction", transactionHash, options)),
    })),
  );
}

test("receipts and call traces equal Anvil's", async ({ skip }) => {
  skip(!ANVIL, "HL_ANVIL does not name Foundry's anvil program");
  expect(await story(net.evm)).toEqual(await story(await startAnvil()));
});
