import { executeBlock } from "@hl-replica/engine";
import { decodeReplicaLine, encodeReplicaLine } from "@hl-replica/protocol";
import { expect, onTestFinished, test } from "vitest";
import { execute } from "../../../node/src/execute.ts";
import { unstartedEvm } from "../../../node/src/pipeline.ts";
import { SignerPool } from "../../../node/src/signers/pool.ts";
import { CHAIN, startingState, theCast, Workload } from "./index.ts";

const actionsOf = ({ block }) => block.bundles.flatMap(({ actions }) => actions);
const shareOf = (list, isIt) => list.filter(isIt).length / list.length;

function run(state, options, count) {
  const workload = new Workload({ hasEvm: false, ...options });
  const results = workload.take(count).map((next) => executeBlock(state, next.block, next.signers));
  const refused = results.flatMap((r) => r.responses.flat()).filter((r) => r.res.status === "err");
  expect(refused).toEqual([]);
  return { workload, results: results.slice(1) };
}

/** The engine has the quotes and positions that the traders believe they have. */
function expectAgreement(state, { flow }) {
  expect(state.nextOid).toBe(flow.ledger.nextOid);
  const believed = flow.books.map(({ bids, asks, positions }) => [
    [...bids, ...asks].map(({ oid, lots }) => `${oid} ${lots}`).sort(),
    [...positions.values()],
  ]);
  const held = state.perps.markets.map((market) => [
    market.book
      .orders()
      .filter(({ oid }) => oid < state.nextOid)
      .map(({ oid, lots }) => `${oid} ${lots}`)
      .sort(),
    [...flow.books[market.asset].positions.keys()].map((t) => market.participant(t.user).lots),
  ]);
  expect(JSON.stringify(held)).toBe(JSON.stringify(believed));
}

test("blocks have mainnet's mix of actions, its rate, and prices every three seconds", () => {
  const blocks = new Workload({ actionsPerBlock: 100 }).take(85).slice(1);
  const types = blocks.flatMap(actionsOf).map(({ action }) => action.type);
  const counted = { order: 56.7, cancelByCloid: 20.3, cancel: 14.2, noop: 7.4, batchModify: 0.7 };
  for (const [type, percent] of Object.entries(counted)) {
    const share = 100 * shareOf(types, (other) => other === type);
    expect(Math.abs(share - percent), type).toBeLessThan(Math.sqrt(percent) / 4);
  }
  expect(new Set(types).size).toBe(10);
  expect(types).toHaveLength(84 * 100 + 2);
  expect(blocks.at(-1).block.time).toBe("2026-01-26T12:10:06.000000000");
  expect(new Set(blocks.flatMap(({ signers }) => signers.flat())).size).toBeGreaterThan(280);
});

test.each([
  [
    "mainnet",
    { badAloPxRejected: [0.8, 0.9], open: [0.1, 0.2], perpMarginRejected: [0.005, 0.02] },
  ],
  ["trading", { badAloPxRejected: [0.03, 0.12], open: [0.85, 0.97] }],
])("the %s profile has its outcomes, with idle accounts too", (profile, shares) => {
  const state = startingState({ accounts: 101, positions: 176, levels: 500 });
  const books = state.perps.markets.map(({ book }) => book);
  expect(books.flatMap((book) => [...book.levels(true), ...book.levels(false)])).toHaveLength(500);
  expect(state.perps.markets.flatMap(({ holders }) => [...holders])).toHaveLength(176);
  expect(state.accounts.users.size - startingState().accounts.users.size).toBe(101);

  const { workload, results } = run(state, { profile }, 10);
  const statuses = results.flatMap((result) => result.orderStatuses.map(({ status }) => status));
  const firsts = statuses.filter((status) => /^open$|Rejected$/.test(status));
  for (const [status, [min, max]] of Object.entries(shares)) {
    const share = shareOf(firsts, (other) => other === status);
    expect(share, status).toBeGreaterThan(min);
    expect(share, status).toBeLessThan(max);
  }
  expect(results.flatMap(({ fills }) => fills).length).toBeGreaterThan(9);
  expectAgreement(state, workload);
});

test("signed blocks survive a file, recover to their known signers, and run with the EVM", async () => {
  const state = startingState();
  const evm = unstartedEvm(state);
  for (const { owner } of theCast().traders) evm.credit(owner.address, 1000n * 10n ** 8n);
  const blocks = new Workload({ isSigned: true, actionsPerBlock: 30, seed: 2 }).take(16);
  const included = [];
  for (const { block, signers } of blocks) {
    const result = await execute(state, evm, block, signers);
    expect(result.responses.flat().filter(({ res }) => res.status !== "ok")).toEqual([]);
    included.push(...result.evmAdmitted);
  }
  expect(included.length).toBeGreaterThan(0);
  expect(evm.state.account(theCast().validator.address)?.balance).toBeGreaterThan(0n);

  const pool = new SignerPool(1);
  onTestFinished(() => pool.close());
  for (const { block, signers } of blocks) {
    // Of the long first block, the approvals of agents and the vaults.
    const bundles = block.bundles.slice(0, 1);
    const line = JSON.parse(encodeReplicaLine({ ...block, bundles }, null));
    const actions = actionsOf(decodeReplicaLine(line, null, ""));
    expect(await pool.recover(actions, CHAIN)).toEqual(signers[0]);
  }
});
