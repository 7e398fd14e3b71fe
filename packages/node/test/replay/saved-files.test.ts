// Files as editors, shells and other tools save them mean what the clean ones mean.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { getAddress } from "viem";
import { expect, test } from "vitest";
import { packLz4 } from "../../../protocol/src/input/lz4.ts";
import { writeFiles } from "../../../storage/test/temp-folder.ts";
import { loadGenesis } from "../../src/genesis-file.ts";
import { Home } from "../../src/networked/home.ts";
import { verify } from "../../src/verify/verify.ts";
import { replayHere, STORED, storedLines } from "./commands.ts";

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
const eachLine = (change) => (text) => text.replace(/.+/g, change);
/** A signature covers the text of these fields, so in another case they are another action. */
const SIGNED_AS_TEXT = /"(?:destination|fromSubAccount)": ?"$|\\"$/;
const checksummed = (text) =>
  text.replace(/0x[0-9a-f]{40}\b/g, (address, at) =>
    SIGNED_AS_TEXT.test(text.slice(at - 24, at)) ? address : getAddress(address),
  );
const pretty = eachLine((line) => JSON.stringify(JSON.parse(line), null, "\t"));

const FORMS = Object.entries({
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "a byte order mark": (text) => `\uFEFF${text}`,
  "UTF-16": utf16,
  "big-endian UTF-16": (text) => utf16(text).swap16(),
  "blank lines": (text) => `\n${text.replaceAll("\n", "\n \n\n")}`,
  "no last newline": (text) => text.trimEnd(),
  "pretty-printing": pretty,
  gzip: gzipSync,
  "checksummed addresses": checksummed,
  "all at once": (text) => gzipSync(utf16(checksummed(pretty(text)).replaceAll("\n", "\r\n"))),
});

test("blocks in every form, and a genesis in all at once, replay to the stored hash", async () => {
  const forms = [...FORMS.map(([, form]) => form), (text) => packLz4(utf16(text))];
  // Five blocks a file, so that each form meets many kinds of action.
  const files = Array.from({ length: STORED.height / 5 }, (_, at) => [
    5 * at + 1,
    forms[at % forms.length](checksummed(storedLines(5 * at + 1, 5 * at + 5))),
  ]);
  const genesis = FORMS.at(-1)[1](JSON.stringify(JSON.parse(readFileSync(STORED.genesis, "utf8"))));
  const folder = writeFiles({ ...Object.fromEntries(files), "genesis.json": genesis });
  expect(checksummed(storedLines(1, 490))).toMatch(/"data":"0x[0-9a-f]*[A-F]\w*"}}/);

  const { json } = await replayHere(folder, "--genesis", join(folder, "genesis.json"));
  expect(json.differences).toEqual([]);
  expect(json).toMatchObject({ blocks: 490, matched: json.actions, appHash: STORED.appHash });
});

test("verify reads them too, and a checksummed signer in a refusal", async () => {
  const unknown = /"user":"(\w+)","res":\{"status":"ok","response":\{"type":"default"\}\}/;
  const refusal =
    '"user":null,"res":{"status":"err","response":"User or API Wallet $1 does not exist."}';
  const clean = storedLines(1, 100).replace(unknown, refusal);
  expect(clean).toContain("API Wallet");
  const checksOf = async (content) =>
    (await verify([join(writeFiles({ blocks: content }), "blocks")], "Testnet")).checks;
  const expected = await checksOf(clean);
  expect(expected.signers.matched).toBe(expected.signers.total);
  expect(await checksOf(packLz4(utf16(checksummed(pretty(clean)))))).toEqual(expected);
});

test.each(FORMS)("a genesis and config files with %s", (_, form) => {
  const key = `0x${"59c6".repeat(16)}`;
  const texts = {
    "genesis.json": JSON.parse(readFileSync(STORED.genesis, "utf8")),
    "visor.json": { chain: "Testnet" },
    "override_gossip_config.json": { root_node_ips: [{ Ip: "127.0.0.2" }], n_gossip_peers: 9 },
    "hl/hyperliquid_data/node_config.json": { key, sentry_ips: ["127.0.0.3"] },
  };
  const files = Object.entries(texts).map(([name, value]) => [
    name,
    form(`${JSON.stringify(value)}\n`),
  ]);
  const home = new Home(writeFiles(Object.fromEntries(files)));
  expect(loadGenesis(join(home.path, "genesis.json"))).toEqual(loadGenesis(STORED.genesis));
  expect(() => home.checkVisor("Mainnet")).toThrow(/it says Testnet/);
  expect(home.gossip("Testnet")).toMatchObject({ roots: [{ ip: "127.0.0.2" }], maxPeers: 9 });
  expect(home.node().sentryIps).toEqual(["127.0.0.3"]);
});
