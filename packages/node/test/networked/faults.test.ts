import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { listSnapshots } from "@hl-replica/storage";
import { privateKeyToAccount } from "viem/accounts";
import { expect, test } from "vitest";
import { faultyPeer, LIES, wrongChunk } from "../../../network/test/proxy.ts";
import { loadTip, saveTip } from "../../src/chain/snapshots.ts";
import { Home } from "../../src/networked/home.ts";
import { wallet } from "../program.ts";
import { catchesUp, foundNetwork, openPeer, rest, secretIn, setRoots, until } from "./homes.ts";

const SNAPSHOTS = ["--snapshot-interval", "5"];
const said = (text) => expect.objectContaining({ msg: expect.stringContaining(text) });

test("a node that meets every kind of liar names each, and gets the chain from an honest peer", async () => {
  const { founders, newHome } = await foundNetwork(2);
  const [honest] = await Promise.all(
    founders.map((founder) => openPeer({ ...founder, flags: SNAPSHOTS })),
  );
  await until(() => honest.logs).toContainEqual(said("signed a snapshot"));
  const unstreamed = (lie) => (sent) => (sent.type === "block" ? null : lie(sent));
  // Its link may outlast the transfer, and must not then bring the true blocks.
  const spoil = wrongChunk(9);
  const first = unstreamed(async (sent) => LIES.BadSignature(await spoil(sent)));
  const { home } = newHome([await faultyPeer(honest.address, first)]);
  const logs = [];
  const opening = openPeer({ home, logs });
  await until(() => logs.map(({ fault }) => fault)).toContain("SnapshotChunkHash");

  // These hand over the snapshot, and lie about the blocks after it.
  const liars = await Promise.all(
    Object.values(LIES).map((lie) => faultyPeer(honest.address, unstreamed(lie))),
  );
  setRoots(home, liars);
  const node = await opening;
  await until(node.faults).toEqual(expect.arrayContaining(Object.keys(LIES)));

  setRoots(home, [...liars.slice(0, 3), honest.address]);
  const oid = await rest(honest.client(wallet(1)));
  await catchesUp(node, honest);
  expect(await node.info.openOrders({ user: wallet(1).address })).toMatchObject([{ oid }]);
  expect(node.halts).toEqual([]);
});

test("a node whose app hash a quorum contradicts dumps its state, stops, and does not start again", async () => {
  const { founders, newHome } = await foundNetwork(1);
  const validator = await openPeer(founders[0]);
  const { home } = newHome([validator.address]);
  const sound = await openPeer({ home, flags: SNAPSHOTS });
  await until(() => sound.logs).toContainEqual(said("wrote a snapshot"));
  await sound.close();

  const { path } = listSnapshots(join(home, "hl/data")).at(-1);
  const tip = loadTip(path);
  tip.state.nextOid += 1000;
  saveTip(path, tip);
  const node = await openPeer({ home });
  await rest(validator.client(wallet(0)));
  await until(() => node.halts.length).toBeGreaterThan(0);
  const verdict =
    /a quorum has voted for the app hash 0x\w+ at block \d+0, .* The state is in (\S+)\./;
  const [, dump] = verdict.exec(node.halts[0].message);
  expect(readFileSync(dump, "utf8")).toContain(wallet(0).address.toLowerCase());
  expect((await node.post("/info", { type: "meta" })).status).toBe(503);
  await node.close();
  await expect(openPeer({ home })).rejects.toThrow(verdict);
  expect(validator.halts).toEqual([]);
});

test("three validators jail a silent fourth, which follows the chain when it is back", async () => {
  const { founders } = await foundNetwork(4);
  const [first] = await Promise.all(
    founders.slice(0, 3).map((one) => openPeer({ ...one, jailAfter: 2000 })),
  );
  const jailed = async () =>
    (await first.info.validatorSummaries()).flatMap((one) => (one.isJailed ? one.validator : []));
  await until(jailed).toEqual([founders[3].signer]);
  await until(first.health).toMatchObject({ epoch: 1 });

  const back = await openPeer(founders[3]);
  await until(() => back.logs).toContainEqual(expect.objectContaining({ gate: "Jailed" }));
  expect(await rest(back.client(wallet(0)))).toBe(1);
  expect(await back.health()).toMatchObject({ isVoting: false });
});

test("an action passes through two non-validators, and around a peer that swallows it", async () => {
  const { founders, newHome } = await foundNetwork(1);
  const validator = await openPeer({ ...founders[0], flags: SNAPSHOTS });
  const relay = await openPeer({ ...newHome([validator.address]), flags: SNAPSHOTS });
  await until(() => relay.logs).toContainEqual(said("signed a snapshot"));

  // A node that hears nothing from its only root, but claims to be a validator.
  const muted = await faultyPeer(validator.address, () => null);
  const stray = await openPeer({ ...newHome([muted]), takesSnapshot: false });
  const boast = (sent) => (sent.status ? { ...sent, status: { ...sent.status, hops: 0 } } : sent);
  const swallower = await faultyPeer(stray.address, boast);

  const { home } = newHome([relay.address]);
  const node = await openPeer({ home });
  expect(node.logs).toContainEqual(said("took a snapshot"));
  setRoots(home, [relay.address, swallower]);
  await until(node.health).toMatchObject({ peers: 2 });
  expect(await rest(node.client(wallet(0)))).toBe(1);
  // A validator passes a block on before it has executed it.
  await until(() => validator.info.openOrders({ user: wallet(0).address })).toHaveLength(1);
});

test("a validator with sentries serves nobody else, and one on the wrong address is refused", async () => {
  const { founders, newHome } = await foundNetwork(2);
  const config = { key: secretIn(founders[0].home), sentry_ips: ["127.0.0.2"] };
  writeFileSync(new Home(founders[0].home).nodeFile, JSON.stringify(config));
  const [guarded, other] = await Promise.all(founders.map(openPeer));
  const stranger = await openPeer({ ...newHome([guarded.address]), takesSnapshot: false });
  await until(() => JSON.stringify(stranger.logs)).toContain("it says NotSentry");
  await until(async () => (await other.health()).height).toBeGreaterThan(0);
  expect(await stranger.health()).toMatchObject({ height: 0 });

  const own = other.client(privateKeyToAccount(secretIn(founders[1].home)));
  const kept = { name: null, description: null, disable_delegations: null, commission_bps: null };
  const changeProfile = { ...kept, node_ip: { Ip: "127.0.0.3" }, unjailed: true, signer: null };
  own.cValidatorAction({ changeProfile }).catch(() => {});
  await until(guarded.faults).toContain("ValidatorIPMismatch");
});

test("retention takes the proofs with the blocks, and a late node starts from what is left", async () => {
  const { founders, newHome } = await foundNetwork(1);
  const flags = [...SNAPSHOTS, "--retain-size", "1KB"];
  const pruning = await openPeer({ ...founders[0], flags });
  // Blocks go only after a snapshot has gone, and a node that came sooner would get them all.
  const oldest = () => listSnapshots(join(founders[0].home, "hl/data"))[0]?.height ?? 0;
  await until(oldest).toBeGreaterThan(10);
  // If it went on pruning, a snapshot's next blocks could go before a slow node asks for them.
  await pruning.close();
  const validator = await openPeer({ ...founders[0], flags: SNAPSHOTS });
  const { home } = newHome([validator.address]);
  const stranded = await openPeer({ home, takesSnapshot: false });
  await until(() => stranded.logs).toContainEqual(said("no peer keeps the next blocks"));
  await stranded.close();

  const node = await openPeer({ home });
  expect(await rest(node.client(wallet(0)))).toBe(1);
  expect(readdirSync(join(home, "hl"))).not.toContain("snapshot-transfer");
});
