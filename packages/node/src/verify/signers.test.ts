import { padded } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { ROOT } from "../../test/program.ts";
import { Report } from "./report.ts";
import { SignerCheck } from "./signers.ts";
import { verify } from "./verify.ts";

test("an EVM transaction's user is its sender, not the node that signed the action", async () => {
  const { checks } = await verify([`${ROOT}fixtures/version-3/chain/data/replica_cmds`], "Testnet");
  expect(checks.signers).toEqual({ matched: 40, total: 40 });
});

test("a validator's votes may be signed by the key that it has named, and by no other", () => {
  const [validator, key, stranger] = [1, 2, 3].map((count) => padded(count, 20));
  const report = new Report();
  const check = new SignerCheck(null, "Testnet", report.scope(""));
  const res = { status: "ok", response: { type: "default" } };
  const steps = [
    [validator, { type: "CValidatorAction", changeProfile: { signer: key } }],
    [key, { type: "voteAppHash" }],
    [stranger, { type: "voteAppHash" }],
  ];
  for (const [at, [signer, action]] of steps.entries()) {
    const block = { height: at + 1, bundles: [{ actions: [{ action }] }] };
    check.block({ block, responses: [[{ user: validator, res }]], place: "file" }, [[signer]]);
  }
  expect(report.checks.signers).toEqual({ matched: 2, total: 3 });
  expect(report.mismatches).toMatchObject([{ detail: expect.stringContaining(stranger) }]);
});
