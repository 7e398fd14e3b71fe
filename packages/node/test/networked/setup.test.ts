import { cpSync, existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FAULTS, GATES } from "@hl-replica/consensus";
import { LINK_FAULTS } from "@hl-replica/network";
import { fromHex, toHex } from "@hl-replica/protocol";
import { recoverAddress, serializeSignature } from "viem";
import { sign } from "viem/accounts";
import { expect, test } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { freeAddresses } from "../../src/devnet/cluster.ts";
import { Home, readNetworkGenesis } from "../../src/networked/home.ts";
import { readKey, recoverStrictly } from "../../src/signers/key.ts";
import { ROOT, run, wallet } from "../program.ts";
import { openNode } from "../storage/nodes.ts";
import { command, foundNetwork, openPeer, rest, secretIn, until } from "./homes.ts";

const KEY = toHex(wallet(0).getHdKey().privateKey);

test("the manual names every fault and gate", () => {
  const manual = ["consensus", "network"]
    .map((page) => readFileSync(`${ROOT}docs/${page}.md`))
    .join();
  const { Closed, SelfConnection, ...ofLinks } = LINK_FAULTS;
  const names = Object.keys({ ...FAULTS, ...GATES, ...ofLinks });
  expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});

test("consensus signs as viem does, and takes no signature's high twin", async () => {
  const hash = `0x${"42".repeat(32)}`;
  const { r, s, yParity } = await sign({ hash, privateKey: KEY });
  const signature = readKey(KEY).sign(fromHex(hash));
  expect(signature).toBe(`${r}${s.slice(2)}0${yParity}`);
  expect(recoverStrictly(fromHex(hash), signature)).toBe(wallet(0).address.toLowerCase());

  const order = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;
  const high = { r, s: `0x${(order - BigInt(s)).toString(16)}`, yParity: 1 - yParity };
  expect(await recoverAddress({ hash, signature: serializeSignature(high) })).toBe(
    wallet(0).address,
  );
  expect(recoverStrictly(fromHex(hash), `${r}${high.s.slice(2)}0${high.yParity}`)).toBe(null);
});

test("print-address takes the official order of flags, and no error shows a key", async () => {
  const printed = await run("--chain", "Mainnet", `--key=${KEY}`, "print-address");
  expect([printed.code, printed.stdout]).toEqual([0, `${wallet(0).address.toLowerCase()}\n`]);
  const slip = await run("print-address", `--kye=${KEY}`, "--json");
  expect([slip.code, slip.stdout + slip.stderr]).toEqual([
    2,
    expect.not.stringContaining(KEY.slice(2)),
  ]);
  for (const key of [KEY.slice(0, -1), "0".repeat(64), "f".repeat(64)]) {
    const message = "key: expected a secp256k1 private key of 64 hex digits";
    await expect(command("print-address", "--key", key)).rejects.toMatchObject({ message });
  }
});

test("the key commands move stake, and keep a validator's standing unless it moves", async () => {
  const node = await openNode(null);
  const send = async (...args) =>
    JSON.parse(await command(...args, "--key", KEY, "--url", node.url));
  const user = wallet(0).address;
  const [{ validator }] = await node.info.validatorSummaries();
  await send("staking-deposit", "500000000");
  await send("delegate", validator, "300000000");
  await send("staking-withdrawal", "100000000");
  expect(await node.info.delegatorSummary({ user })).toMatchObject({
    delegated: "3.0",
    undelegated: "1001.0",
    totalPendingWithdrawal: "1.0",
  });
  const refused = await send("delegate", validator, "1", "--undelegate");
  expect([refused.response, process.exitCode]).toEqual([expect.stringContaining("lockup"), 1]);

  const asValidator = (fields) =>
    send("send-signed-action", JSON.stringify({ type: "CValidatorAction", ...fields }));
  const own = async () =>
    (await node.info.validatorSummaries()).find((one) => one.validator === user.toLowerCase());
  const profile = { node_ip: { Ip: "127.0.0.1" }, signer: user, name: "A", description: "" };
  await asValidator({ register: { profile, unjailed: true, initial_wei: 0 } });
  await asValidator({ changeProfile: { name: "B" } });
  expect(await own()).toMatchObject({ name: "B", isJailed: false });
  await asValidator({ changeProfile: { node_ip: { Ip: "127.0.0.2" } } });
  expect(await own()).toMatchObject({ isJailed: true });

  await expect(asValidator({ changeProfile: { nme: "C" } })).rejects.toThrow("with the field nme");
  await node.close();
  await expect(send("staking-deposit", "1")).rejects.toThrow(`${node.url} gave no answer`);
});

test("init makes four homes with private keys and one genesis, and overwrites nothing", async () => {
  const folder = tempFolder();
  const printed = await command("init", folder);
  const homes = [0, 1, 2, 3].map((at) => new Home(join(folder, `node-${at}`)));
  expect(printed).toContain(
    `--home ${homes[3].path} --port 3004 --gossip-host 127.0.0.1 --gossip-port 4004`,
  );
  const read = homes.map(({ dataDir }) => readNetworkGenesis(join(dataDir, "genesis.json")));
  expect(new Set(read.map(({ chainId }) => chainId)).size).toBe(1);
  expect(read[0].genesis.validators).toEqual(homes.map((home) => home.node().key.address));
  expect(homes[1].gossip("Testnet").roots.map(({ port }) => port)).toEqual([4001, 4003, 4004]);
  expect(statSync(homes[0].nodeFile).mode & 0o077).toBe(0);

  const secret = secretIn(homes[0].path);
  await expect(command("init", folder, "--validators", "5")).rejects.toThrow("exists already");
  expect([secretIn(homes[0].path), existsSync(join(folder, "node-4"))]).toEqual([secret, false]);
});

test.each([
  [["--root", "127.0.0.1"], "--root needs --genesis"],
  [["--root", "example.org"], "Expected an address such as"],
  [["--address", "127.0.0.1:70000"], "Expected an address such as"],
  [["--address", "[::1]:4001", "::1"], "needs 2 different addresses"],
])("init refuses %j", async (args, cause) => {
  await expect(command("init", tempFolder(), ...args)).rejects.toThrow(cause);
});

test("the official gossip config is read as it is, also as PowerShell saves it", () => {
  const home = new Home(tempFolder());
  const text =
    '{ "root_node_ips": [{"Ip": "192.0.2.4"}], "try_new_peers": false, "chain": "Testnet",\r\n "reserved_peer_ips": ["192.0.2.8"], "n_gossip_peers": 20 }';
  writeFileSync(home.gossipFile, `\uFEFF${text}`, "utf16le");
  expect(home.gossip("Testnet")).toEqual({
    roots: [{ ip: "192.0.2.4", port: 4001 }],
    triesNewPeers: false,
    maxPeers: 20,
    reservedIps: ["192.0.2.8"],
  });
});

const GOSSIP = "override_gossip_config.json";
const NODE = "hl/hyperliquid_data/node_config.json";

test.each([
  [
    "hl/genesis.json",
    null,
    "The official Mainnet and Testnet cannot be joined; `mirror` follows them",
  ],
  [
    "visor.json",
    '{"chain":"Mainnet"}',
    "visor.json: it says Mainnet, but the genesis says Testnet",
  ],
  [
    GOSSIP,
    '{"root_node_ips":[{"Ip":"seed.example"}]}',
    "root_node_ips.0.Ip: expected an IP address",
  ],
  [GOSSIP, '{"root_node_ips":[],"n_gossip_peers":7}', "n_gossip_peers: Too small"],
  [GOSSIP, '{"root_node_ips":[],"split_client_blocks":true}', "only false is supported"],
  [NODE, null, "node_config.json does not exist"],
  [NODE, `{"key": x${KEY}}`, /node_config.json: not valid JSON. It should read \{"key": "0x…"\}$/],
  [NODE, `{"key":"${KEY}"}`, "names no root"],
  [NODE, `{"key":"${KEY}","sentry_ips":["::1","::1","::1"]}`, "sentry_ips: Too big"],
  [
    "hl/override_public_ip_address",
    "my-host\n",
    "override_public_ip_address: expected an IP address",
  ],
])("a validator does not start with %s as %s", async (file, content, cause) => {
  const [founder] = (await foundNetwork(1)).founders;
  const path = join(founder.home, file);
  if (content === null) rmSync(path);
  else writeFileSync(path, content);
  await expect(openPeer(founder)).rejects.toThrow(cause);
});

test("a validator resumes its chain, but not with another genesis or without its votes", async () => {
  const [founder] = (await foundNetwork(1)).founders;
  const inData = (name) => join(founder.home, "hl", name);
  const node = await openPeer(founder);
  expect([await rest(node.client(wallet(0))), (await node.post("/dev", {})).status]).toEqual([
    1, 404,
  ]);
  await node.close();
  const behind = tempFolder();
  cpSync(inData(""), behind, { recursive: true });

  const later = await openPeer(founder);
  expect(await rest(later.client(wallet(0)))).toBe(2);
  await later.close();
  // As after a crash between a commit and its execution.
  for (const name of ["blocks", "history", "data", "output-marks.json"]) {
    rmSync(inData(name), { recursive: true });
    cpSync(join(behind, name), inData(name), { recursive: true });
  }
  const genesis = JSON.parse(readFileSync(inData("genesis.json"), "utf8"));
  writeFileSync(
    inData("genesis.json"),
    JSON.stringify(Object.fromEntries(Object.entries(genesis).reverse())),
  );
  const resumed = await openPeer(founder);
  expect(await resumed.info.openOrders({ user: wallet(0).address })).toHaveLength(2);
  writeFileSync(new Home(founder.home).gossipFile, "{");
  await until(() => resumed.logs.map(({ msg }) => msg)).toContain("kept the former gossip config");
  await resumed.close();

  rmSync(new Home(founder.home).gossipFile);
  writeFileSync(inData("genesis.json"), JSON.stringify({ ...genesis, hypePx: "41" }));
  await expect(openPeer(founder)).rejects.toThrow("belongs to a chain with another genesis");
  rmSync(inData("consensus"), { recursive: true });
  await expect(openPeer(founder)).rejects.toThrow("has blocks, but no consensus folder");
});

test("validators get different ports, none of which a system would hand out for port 0", async () => {
  const ports = (await freeAddresses(100)).map(({ port }) => port);
  // Linux begins at 32,768, and macOS and Windows at 49,152.
  expect(new Set(ports.filter((port) => port < 32_768)).size).toBe(100);
});
