// What a newcomer's mistakes are answered with.
import { once } from "node:events";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { tempFolder } from "../../storage/test/temp-folder.ts";
import { EXAMPLES } from "../src/cli/examples.ts";
import { createProgram } from "../src/cli/program.ts";
import { startDevnet } from "../src/library/index.ts";
import { ROOT, run } from "./program.ts";

const COMMANDS = createProgram().commands.map((command) => [command.name(), command]);

/** Reads the arguments in this process, and runs no command. */
async function parse(...args) {
  const program = createProgram();
  const seen = { printed: "", code: "accepted" };
  const write = (text) => {
    seen.printed += text;
  };
  for (const command of [program, ...program.commands]) {
    command.configureOutput({ writeOut: write, writeErr: write });
    if (command !== program) command.action(() => {});
  }
  await program.parseAsync(args, { from: "user" }).catch(({ code }) => {
    seen.code = code;
  });
  return seen;
}

describe.each(COMMANDS)("%s", (name, command) => {
  test("--help describes it, and each argument and flag", async () => {
    const { printed, code } = await parse(name, "--help");
    expect(code).toBe("commander.helpDisplayed");
    expect(printed).toMatch(new RegExp(`^Usage: hl-replica ${name} .*\\n\\n\\w`));
    const parts = [...command.registeredArguments, ...command.createHelp().visibleOptions(command)];
    expect(parts.filter(({ description }) => !description).map((part) => part.name())).toEqual([]);
    for (const example of EXAMPLES[name] ?? []) expect(printed).toContain(`hl-replica ${example}`);
  });

  test("an unknown flag is named, with where to look", async () => {
    const { printed } = await parse(name, "--frobnicate");
    expect(printed).toContain("unknown option '--frobnicate'");
    expect(printed).toContain(`Run \`hl-replica ${name} --help\``);
  });
});

test("the built program prints its help on standard output, and ends with 0", async () => {
  const { code, stdout } = await run("devnet", "--help");
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^Usage: hl-replica devnet /)]);
});

test.each(Object.values(EXAMPLES).flat())("the example `%s` is understood", async (example) => {
  const { code } = await parse(...example.replaceAll("'", "").split(" "));
  expect(code).toBe(example.startsWith("help") ? "commander.help" : "accepted");
});

test.each([
  [["devnet", "--prot", "1"], /Did you mean --port\?/],
  [["devnte"], /Did you mean devnet\?.*\nRun `hl-replica --help`/],
  [["--port", "1", "devnet"], /Flags go after the command/],
  [["devnet", "--port", "http"], /Expected a whole number from 0 to 65535/],
  [["replay"], /missing required argument 'source'\nRun `hl-replica replay --help`/],
])("%j is told what to do", async (args, remedy) => {
  expect((await parse(...args)).printed).toMatch(remedy);
});

/** The home of the only validator of a network, with these files changed. */
async function homeWith(files = {}) {
  const folder = tempFolder();
  const quiet = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  await createProgram()
    .parseAsync(["init", folder, "--validators", "1"], { from: "user" })
    .finally(() => quiet.mockRestore());
  const home = join(folder, "node-0");
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(home, name), JSON.stringify(content));
  }
  return home;
}

const GOSSIP = "override_gossip_config.json";

describe("a busy port", () => {
  const FOR_API = "Choose another with --port or --host.";
  const FOR_PEERS = "Change --gossip-port or --gossip-host.";
  const node = (role) => async (Port) => {
    const roots = { root_node_ips: [{ Ip: "127.0.0.1", Port }] };
    return [`run-${role}`, "--home", await homeWith({ [GOSSIP]: roots })];
  };
  function copyOfChain() {
    const folder = tempFolder();
    cpSync(`${ROOT}fixtures/version-2/chain`, folder, { recursive: true });
    return folder;
  }
  function follower() {
    const chain = copyOfChain();
    const [genesis, own] = [join(chain, "genesis.json"), join(chain, "own")];
    mkdirSync(own);
    return ["run-non-validator", "--follow", chain, "--genesis", genesis, "--data-dir", own];
  }

  test.each([
    ["devnet", () => ["devnet", "--no-bots"], "--port", FOR_API],
    ["--validators", () => ["devnet", "--no-bots", "--validators", "2"], "--port", FOR_API],
    ["mirror", () => ["mirror", copyOfChain()], "--port", FOR_API],
    ["--follow", follower, "--port", FOR_API],
    ["run-validator", node("validator"), "--port", FOR_API],
    ["run-validator", node("validator"), "--gossip-port", FOR_PEERS],
    ["run-non-validator, before it has a peer,", node("non-validator"), "--port", FOR_API],
    ["run-non-validator", node("non-validator"), "--gossip-port", FOR_PEERS],
  ])("ends %s with the port and the flag (%#)", async (_name, makeArgs, flag, remedy) => {
    const occupant = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
    onTestFinished(() => occupant.close());
    await once(occupant, "listening");
    const { port } = occupant.address();
    const args = await makeArgs(port);
    const free = args.includes("--home") ? ["--port", "0", "--gossip-port", "0"] : [];

    const { code, stdout, stderr } = await run(...args, ...free, flag, `${port}`);
    const last = stderr.trim().split("\n").at(-1);
    expect([code, stdout]).toEqual([2, ""]);
    expect(last).toMatch(/^error: .*cannot listen .*address already in use/);
    expect(last).toMatch(new RegExp(`[ :]${port} `));
    expect(last.endsWith(remedy), last).toBe(true);
  });
});

describe("a bad key", () => {
  const BTC = { name: "BTC", szDecimals: 5, marginTableId: 56, px: "1" };

  test.each([
    [{ acounts: [] }, /Unrecognized key: "acounts"\. Remove it, or use one of version, .*accounts/],
    [{ perps: [{ ...BTC, price: "1" }] }, /perps\.0: Unrecognized key: "price"\. .* of name, .*px/],
    [{ staking: { epoch: 1 } }, /staking: Unrecognized key: "epoch"\. .*epochRounds/],
    [{ perps: [{ ...BTC, px: 1 }] }, /perps\.0\.px: expected a decimal number in a string/],
  ])("in the genesis %j", async (sections, remedy) => {
    const file = join(tempFolder(), "markets.json");
    writeFileSync(file, JSON.stringify({ version: 3, ...sections }));
    const message = await startDevnet({ genesis: file }).catch((error) => error.message);
    expect(message).toContain(`${file}: `);
    expect(message).toMatch(remedy);
  });

  test.each([
    [
      GOSSIP,
      { root_node_ips: [], try_peers: true },
      /"try_peers"\. Remove it, or use .*try_new_peers/,
    ],
    [GOSSIP, { root_nodes: [] }, /"root_nodes"\. Remove it, or use one of root_node_ips/],
    [GOSSIP, { root_node_ips: [{ ip: "127.0.0.1" }] }, /root_node_ips\.0: .*"ip".* of Ip, Port/],
    ["visor.json", { network: "Testnet" }, /chain: .*expected one of "Mainnet"\|"Testnet"/],
    [
      "hl/hyperliquid_data/node_config.json",
      { secret: "" },
      /no other fields than key and sentry_ips/,
    ],
    [
      "hl/genesis.json",
      { version: 3, validator: [] },
      /"validator"\. Remove it, or use .*validators/,
    ],
    ["hl/override_public_ip_address", { ip: "127.0.0.1" }, /expected an IP address/],
  ])("in %s: %j", async (name, content, remedy) => {
    const home = await homeWith({ [name]: content });
    const ports = ["--port", "0", "--gossip-port", "0"];
    const { code, stderr } = await run("run-validator", "--home", home, ...ports);
    expect([code, stderr]).toEqual([2, expect.stringContaining(`error: ${join(home, name)}: `)]);
    expect(stderr).toMatch(remedy);
  });
});
