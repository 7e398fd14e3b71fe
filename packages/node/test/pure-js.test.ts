import { expect, onTestFinished, test, vi } from "vitest";
import { ROOT, run } from "./program.ts";

test("with no kernel and no libsecp256k1, a stored chain replays to its app hash", async () => {
  vi.stubEnv("HL_REPLICA_PURE_JS", "1");
  onTestFinished(() => vi.unstubAllEnvs());
  const { code, json, stderr } = await run("replay", `${ROOT}fixtures/version-3/chain`, "--json");
  expect(stderr).toContain('"recovery":"noble","lthash":"noble"');
  const appHash = "0x934fd4ecca649f1daa70d278154bc456e3c8d4adf20ba27c23dd2b3838fcb477";
  expect([code, json]).toMatchObject([0, { height: 44, matched: json.actions, appHash }]);
});
