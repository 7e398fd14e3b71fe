import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { toHex } from "viem";
import { expect, onTestFinished, test } from "vitest";
import { faultyPeer, onReply } from "../../../network/test/proxy.ts";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { freeAddresses } from "../../src/devnet/cluster.ts";
import { launchNode, limit, MAIN, run, wallet } from "../program.ts";
import { appHashesIn, catchesUp, command, rest, secretIn, setRoots, until } from "./homes.ts";

const FLAGS = [
  "--snapshot-interval",
  "25",
  "--app-hash-interval",
  "20",
  "--round-timeout",
  "700ms",
];
const STAKE = 10_000 * 1e8;

const start = (args) => launchNode(onTestFinished, FLAGS, [process.execPath, MAIN, ...args]);
/** Without a last line that has only partly arrived. */
const logsOf = ({ log }) =>
  log
    .split("\n")
    .slice(0, -1)
    .flatMap((line) => (line[0] === "{" ? JSON.parse(line) : []));

/** Two traders who fill each other through different nodes, for as long as the test runs. */
function startLoad(nodes) {
  const load = { filled: 0, oids: [], isOn: true };
  const traders = nodes.map(async (node, at) => {
    const client = node.client(wallet(at));
    while (load.isOn) {
      // While the chain stands still, the SDK gives up on its answer.
      const answer = await client
        .order(limit(at === 0 ? "buy" : "sell", "0.01", "3000"))
        .catch(() => null);
      const [status] = answer?.response.data.statuses ?? [];
      if (status) load.oids.push([at, (status.resting ?? status.filled).oid]);
      if (status?.filled) load.filled++;
      await sleep(300);
    }
  });
  load.goesOn = (count) => until(() => load.oids.length).toBeGreaterThan(load.oids.length + count);
  load.stop = () => {
    load.isOn = false;
    return Promise.all(traders);
  };
  onTestFinished(load.stop);
  return load;
}

test("four validators and a non-validator survive kills, and a fifth joins from a snapshot", async () => {
  const folder = tempFolder();
  const genesis = { version: 3, staking: { validatorStake: "10000", epochRounds: 20 } };
  writeFileSync(join(folder, "genesis.json"), JSON.stringify(genesis));
  const addresses = await freeAddresses(4);
  const names = addresses.map(({ ip, port }) => `${ip}:${port}`);
  const init = async (...args) => {
    const printed = await command("init", ...args, "--json");
    return JSON.parse(printed).nodes;
  };
  const founders = await init(
    folder,
    "--genesis",
    join(folder, "genesis.json"),
    "--address",
    ...names,
  );
  // Founders that tried new peers would dial the late joiner, and serve it past the faulty one.
  for (const [at, { home }] of founders.entries()) setRoots(home, addresses.toSpliced(at, 1));
  const joining = ["--genesis", join(founders[0].home, "hl/genesis.json"), "--root", names[0]];
  const [reader] = await init(join(folder, "reader"), ...joining);
  const validators = await Promise.all(founders.map((founder) => start(founder.run)));
  const follower = await start([...reader.run, "--from-genesis", "--serve-info"]);
  const load = startLoad([follower, validators[1]]);
  await load.goesOn(6);

  await validators[3].stop("SIGKILL");
  await load.goesOn(10);

  await validators[2].stop("SIGKILL");
  const { round } = await validators[0].health();
  const answered = rest(validators[0].client(wallet(2))).catch(() => "no answer");
  expect(await Promise.race([answered, sleep(4000, "no answer")])).toBe("no answer");
  // Votes that were on their way can still end a round or two.
  expect((await validators[0].health()).round).toBeLessThanOrEqual(round + 2);

  validators.splice(2, 2, ...(await Promise.all([2, 3].map((at) => start(founders[at].run)))));
  await load.goesOn(6);

  // The official node's commands, as its manual has them.
  const [late] = await init(join(folder, "late"), ...joining);
  const send = async (key, ...args) => {
    const printed = await command(
      ...args,
      "--chain",
      "Testnet",
      "--key",
      key,
      "--url",
      follower.url,
    );
    expect(JSON.parse(printed)).toMatchObject({ status: "ok" });
  };
  const coldKey = toHex(wallet(5).getHdKey().privateKey);
  const profile = {
    node_ip: { Ip: "127.0.0.1" },
    signer: late.signer,
    name: "Late",
    description: "",
  };
  const register = { type: "CValidatorAction", register: { profile, initial_wei: STAKE } };
  await send(coldKey, "staking-deposit", String(STAKE));
  await send(coldKey, "delegate", founders[0].signer, String(500 * 1e8));
  await send(coldKey, "send-signed-action", JSON.stringify(register));
  const summary = async () =>
    (await follower.info.validatorSummaries()).find(({ name }) => name === "Late");
  await until(summary).toMatchObject({ isActive: true, isJailed: true, commission: "1.0" });
  await until(async () => (await follower.health()).epoch).toBeGreaterThan(0);
  // The handover is committed, and may not be executed yet.
  const { height, lag } = await follower.health();
  const changedAt = height + lag;
  const signed = () => logsOf(validators[0]).findLast(({ msg }) => /signed a snapshot/.test(msg));
  await until(() => signed()?.height ?? 0).toBeGreaterThan(changedAt);

  let chunks = 0;
  const cutOnce = onReply("chunk", (reply, client) =>
    ++chunks === 59 ? void client.destroy() : reply,
  );
  setRoots(late.home, [await faultyPeer(addresses[0], cutOnce)]);
  const joiner = await start(["run-validator", ...late.run.slice(1)]);
  const told = (text) => logsOf(joiner).filter(({ msg }) => msg === text);
  await until(() => told("took a snapshot")).toHaveLength(1);
  expect(told("fetching a snapshot")).toMatchObject([
    { chunks: 64, held: 0 },
    { chunks: 64, held: 58 },
  ]);
  const [took] = told("took a snapshot");
  expect([chunks, took.height > changedAt, took.epoch > 0]).toEqual([65, true, true]);

  // Once it votes, five less one founder are a quorum only with it.
  setRoots(late.home, addresses);
  await send(
    secretIn(late.home),
    "send-signed-action",
    '{"type":"CSignerAction","unjailSelf":null}',
  );
  await until(joiner.health).toMatchObject({ isVoting: true });
  await catchesUp(validators[3], joiner);
  await validators[3].stop();
  await load.goesOn(6);
  await load.stop();

  const running = [...validators.slice(0, 3), follower, joiner];
  // Only this one is sure to have executed all that it has answered.
  for (const node of running) await catchesUp(node, validators[1]);
  for (const [at, oid] of load.oids) {
    const { status } = await follower.info.orderStatus({ user: wallet(at).address, oid });
    expect(status).toBe("order");
  }
  expect(load.filled).toBeGreaterThan(5);
  expect(await Promise.all(running.map((node) => node.stop()))).toEqual([0, 0, 0, 0, 0]);

  const [first, ...others] = await Promise.all(
    [...founders, reader, late].map(({ home }) => appHashesIn(home)),
  );
  for (const hashes of others) {
    const shared = [...hashes].filter(([height]) => first.has(height));
    expect(shared).toEqual(shared.map(([height]) => [height, first.get(height)]));
    expect(shared.at(-1)[0]).toBeGreaterThan(took.height);
  }
  expect(others.map((hashes) => Math.min(...hashes.keys()))).toEqual([1, 1, 1, 1, took.height + 1]);
  const { json } = await run("replay", join(reader.home, "hl"), "--json");
  expect(json).toMatchObject({ matched: json.actions, height: others[3].size });

  const lines = running.flatMap(logsOf);
  expect(lines.filter(({ level }) => level === "error")).toEqual([]);
  expect(lines.filter(({ msg }) => /signed another snapshot/.test(msg))).toEqual([]);
  const text = running.map(({ log, output }) => log + output).join();
  for (const { home } of [...founders, late]) expect(text).not.toContain(secretIn(home).slice(2));
}, 600_000);
