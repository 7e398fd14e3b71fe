// The fixture was written by the release that introduced the format, and is never regenerated.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { checkSnapshot, Domain, firstEpoch } from "@hl-replica/consensus";
import { createState } from "@hl-replica/engine";
import { ExchangeClient } from "@nktkas/hyperliquid";
import { expect, onTestFinished, test, vi } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { devnetSecret } from "../../src/devnet/validator.ts";
import { ConsensusLog } from "../../src/networked/consensus-log.ts";
import { membersOf } from "../../src/networked/executed.ts";
import { Home, readNetworkGenesis } from "../../src/networked/home.ts";
import { writeHome } from "../../src/networked/write-home.ts";
import { recoverStrictly } from "../../src/signers/key.ts";
import { ROOT, wallet } from "../program.ts";
import { catchesUp, openPeer, rest } from "./homes.ts";

function homeOf(roots) {
  const home = tempFolder();
  const content = { chain: "Testnet", genesis: { version: 3 }, secret: devnetSecret(0), roots };
  writeHome(new Home(home), content);
  return home;
}

test("a consensus log of version 1 opens, its signatures hold, and its validator goes on", async () => {
  const home = homeOf([]);
  cpSync(`${ROOT}fixtures/consensus-1`, join(home, "hl"), { recursive: true });
  const { genesis, chainId } = readNetworkGenesis(join(home, "hl/genesis.json"));
  const epoch = firstEpoch(chainId, membersOf(createState(genesis)));
  const log = await ConsensusLog.open(join(home, "hl/consensus"), epoch);
  const { tip, record, held, snapshots } = log;
  await log.close();
  const { height, round, time } = tip.block;
  expect([tip.epoch.number, record.lastVotedRound, held.size]).toEqual([1, round + 1, 1]);
  checkSnapshot(new Domain(chainId, recoverStrictly), tip.epoch, snapshots.get(16));

  // Or the validator would first make blocks for each hour since then.
  const clock = vi.spyOn(Date, "now");
  const offset = time - Math.floor(performance.now());
  clock.mockImplementation(() => offset + Math.floor(performance.now()));
  onTestFinished(() => clock.mockRestore());
  const validator = await openPeer({ home, isValidator: true, appHashInterval: 2000 });
  // The SDK's own nonces never go back, and other tests in this process have used today's.
  const terms = {
    transport: validator.transport,
    wallet: wallet(0),
    nonceManager: () => Date.now(),
  };
  expect(await rest(new ExchangeClient(terms))).toBe(3);
  const follower = await openPeer({ home: homeOf([validator.address]), takesSnapshot: false });
  await catchesUp(follower, validator);
  expect(await follower.info.openOrders({ user: wallet(0).address })).toHaveLength(3);
  expect([(await follower.health()).height > height, follower.faults()]).toEqual([true, []]);
});
