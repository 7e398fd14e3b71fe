import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { realPath, realTest } from "../../../protocol/test/real-data.ts";
import { Hints } from "./hints.ts";
import { Track } from "./track.ts";

const [alice, bob] = ["a", "b"].map((digit) => `0x${digit.repeat(40)}`);
const cloidOf = (oid) => `0x${oid.toString(16).padStart(32, "0")}`;
const statusOf = (user, oid, status) => ({ user, status, order: { oid, cloid: cloidOf(oid) } });
const naming = (oid) =>
  [
    { type: "cancel", cancels: [{ a: 0, o: oid }] },
    { type: "cancelByCloid", cancels: [{ asset: 0, cloid: cloidOf(oid) }] },
    { type: "modify", oid },
    { type: "batchModify", modifies: [{ oid: cloidOf(oid) }] },
  ].map((action) => ({ action }));

test("an action that names a resting order has the hint of the order's user", () => {
  const hints = new Hints();
  hints.learn([statusOf(alice, 4e11, "open"), statusOf(bob, 4e11 + 1, "open")]);
  const ofUser = (user) => Array(4).fill(hints.of({ action: { type: "noop" } }, user));
  expect(naming(4e11).map((signed) => hints.of(signed))).toEqual(ofUser(alice));
  expect(naming(4e11 + 1).map((signed) => hints.of(signed))).toEqual(ofUser(bob));
  expect(ofUser(alice)).not.toEqual(ofUser(bob));
});

test("an order that never rested, or only shares a slot with one, points to nobody", () => {
  const [hints, blank] = [new Hints(), new Hints()];
  hints.learn([statusOf(alice, 7, "open"), statusOf(bob, 8, "badAloPxRejected")]);
  for (const signed of [...naming(8), ...naming(7 + 2 ** 20)])
    expect(hints.of(signed)).toBe(blank.of(signed));
});

realTest("on mainnet, an order's size gives its user away nine times in ten", () => {
  const archive = realPath("node/l4_btc_985148181/by_block_btc_985148182_985148232.tar.gz");
  const member = "hl/data/node_order_statuses_by_block/hourly/20260505/17";
  const lines = String(execFileSync("tar", ["xzOf", archive, member], { maxBuffer: 1e8 }));
  const [hints, tracks, users, hits] = [new Hints(), new Map(), new Map(), []];
  const lookUp = (map, key, fresh) => map.get(key) ?? map.set(key, fresh).get(key);
  for (const [height, line] of lines.trim().split("\n").entries()) {
    const placed = JSON.parse(line).events.filter(({ status }) => /^open$|Rejected$/.test(status));
    // One user's consecutive oids are taken for one action.
    const firsts = placed.filter(
      ({ user, order }, at) =>
        user !== placed[at - 1]?.user || order.oid !== placed[at - 1].order.oid + 1,
    );
    for (const { user, order } of firsts) {
      const hint = hints.of({ action: { type: "order", orders: [{ a: 0, s: order.origSz }] } });
      const [track, signer] = [lookUp(tracks, hint, new Track()), lookUp(users, user, { slot: 0 })];
      const isHit = track.guesses(height).includes(signer);
      if (height >= 10) hits.push(isHit);
      track.note(signer);
    }
  }
  expect(hits.length).toBeGreaterThan(4000);
  expect(hits.filter(Boolean).length / hits.length).toBeGreaterThan(0.9);
});
