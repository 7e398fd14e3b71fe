import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { offerInOrder } from "@hl-replica/evm";
import { encodeEvmFile, padded } from "@hl-replica/protocol";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  packed,
  realBlock,
  realBlockFiles,
  realBlockPath,
  unpacked,
} from "../../../protocol/test/evm-files.ts";
import { realPath, realTest } from "../../../protocol/test/real-data.ts";
import { tempFolder, writeFiles } from "../../../storage/test/temp-folder.ts";
import { servedBlock } from "../../src/mirror/served-block.ts";
import { verify } from "../../src/verify/verify.ts";
import { run } from "../program.ts";
import { BOB, block, bucket, chain, emptyChain, HOURS, lines, sent } from "./made-up-blocks.ts";

const all = (total) => ({ matched: total, total });
const check = (files) => verify([writeFiles(files)], "Mainnet");
const faults = async (files) =>
  (await check(files)).mismatches.map((one) => `${one.check} ${one.detail}`);

realTest("all real files of both forms pass", async () => {
  const paths = ["evm/blocks", "evm/retyped"].map(realPath);
  const { checks, given, notes } = await verify(paths, "Mainnet");
  expect(given).toEqual({ "evm.systemTxs": 5 });
  expect(checks).toEqual({
    "evm.forms": all(29),
    "evm.blockHashes": all(29),
    "evm.transactionsRoots": all(29),
    "evm.receiptsRoots": all(29),
    "evm.blooms": all(29),
    "evm.gasUsed": all(29),
    "evm.signatures": all(212),
    "evm.order": all(16),
    "evm.parents": all(16),
    "evm.baseFees": all(16),
  });
  expect(notes).toContain("EVM blocks 302262 to 302291 are missing");
});

realTest(
  "the block builder gives each mainnet block its order from shuffled transactions",
  async () => {
    const blocks = realBlockFiles(["mainnet"]).map(({ record }) => servedBlock(record, null));
    let placed = 0;
    for (const { txs, header } of blocks.filter((one) => one.txs.length > 0)) {
      const shuffles = fc.shuffledSubarray(txs, { minLength: txs.length });
      for (const pool of fc.sample(shuffles, { seed: 6, numRuns: 5 })) {
        const at = (from, nonce) => pool.find((one) => one.from === from && one.tx.nonce === nonce);
        const order = [];
        const firsts = pool.filter(({ from, tx }) => !at(from, tx.nonce - 1n));
        await offerInOrder(firsts, header.baseFee, async ({ from, tx, hash }) => {
          order.push(hash);
          return at(from, tx.nonce + 1n);
        });
        expect(order).toEqual(txs.map(({ hash }) => hash));
      }
      placed += txs.length;
    }
    expect(placed).toBe(204);
  },
);

realTest(
  "a changed byte in a header, transaction or receipt is a mismatch of that block",
  async () => {
    const file = `${tempFolder()}/302293.rmp.lz4`;
    const content = unpacked(readFileSync(realBlockPath(302_293)));
    // The optional keys are passed over: with another name they are absent, which says the same.
    const isOptional = (at) =>
      ["withdrawals\x90", "system_txs"].some((key) => {
        const start = content.indexOf(key, 0, "latin1");
        return at >= start && at < start + key.length;
      });
    const places = fc.sample(fc.nat(content.length - 1), { seed: 6, numRuns: 150, unbiased: true });
    const missed = [];
    for (const at of places.filter((place) => !isOptional(place))) {
      const changed = Buffer.from(content);
      changed[at] ^= 1;
      writeFileSync(file, packed(changed));
      const [first] = (await verify([file], "Mainnet")).mismatches;
      if (!first?.detail.startsWith(`${file}: block `)) missed.push(at);
    }
    expect(missed).toEqual([]);
  },
);

realTest(
  "the program exits with 1 for a changed byte, packed or not, and a cut is an error",
  async () => {
    const real = readFileSync(realBlockPath(5_000_037));
    const { tx } = realBlock(5_000_037).txs[2];
    const r = Buffer.from(padded(tx.r, 32).slice(2), "hex");
    const flipped = (bytes) =>
      bytes.map((byte, at) => (at === bytes.indexOf(r) + 9 ? byte ^ 1 : byte));
    const line = lines([realBlock(5_000_037)]).replace('"success":true', '"success":false');
    const dir = writeFiles({
      "a/5000037.rmp.lz4": packed(flipped(unpacked(real))),
      "b/5000037.rmp.lz4": real.map((byte, at) => (at === 50 ? byte ^ 1 : byte)),
      "c/5000037.rmp.lz4": real.subarray(0, -8),
      "saved.jsonl": line,
    });
    const changed = await run("verify", `${dir}/a`, `${dir}/b`, `${dir}/saved.jsonl`);
    expect(changed.code).toBe(1);
    expect(changed.stdout).toContain(
      `${dir}/a/5000037.rmp.lz4: block 5000037 states transactionsRoot`,
    );
    expect(changed.stdout).toContain(
      `${dir}/b/5000037.rmp.lz4: block 5000037: its LZ4 frame is damaged`,
    );
    expect(changed.stdout).toContain(`${dir}/saved.jsonl:1: block 5000037 states receiptsRoot`);
    await expect(verify([`${dir}/c`], "Mainnet")).rejects.toThrow(/5000037.rmp.lz4: .*cut off/);
  },
);

test("files are found by content, and one fills a hole in another", async () => {
  const blocks = emptyChain(1, 7);
  const { checks, mismatches } = await check({
    "x.gz": gzipSync(lines([blocks[0], blocks[1], blocks[0], blocks[1], blocks[4]])),
    renamed: encodeEvmFile(blocks[2]),
    "4.rmp": unpacked(encodeEvmFile(blocks[3])),
    [`${HOURS}/5`]: "",
    ...bucket(blocks.slice(5)),
  });
  expect([checks["evm.parents"], checks["evm.repeats"]]).toEqual([all(6), all(2)]);
  expect(mismatches).toEqual([
    { check: "evm.continuity", detail: expect.stringMatching(/x.gz:5: blocks 3 to 4 are missing/) },
  ]);
});

test("a wrong parent, and a repeat that is another block, are mismatches", async () => {
  const [one, two] = emptyChain(1, 2);
  expect(await faults(bucket([one, block(2)]))).toEqual([
    expect.stringMatching(/^evm.parents .*block 2 states parent/),
  ]);
  expect(await faults({ saved: lines([one, two, block(2)]) })).toEqual([
    expect.stringMatching(/^evm.repeats .*saved:3: block 2 was/),
  ]);
});

test("each kind of block has its own base fee, and a hole ends what is known", async () => {
  // A full block raises the fee by an eighth.
  const full = async (gasUsed) => [await sent({}, { gasUsed })];
  const big = { gasLimit: 30_000_000 };
  const blocksWith = async (smallFee, bigFee) =>
    chain(1, [
      { txs: await full(3_000_000) },
      { txs: await full(15_000_000), header: { ...big, baseFee: 800_000_000n } },
      { header: { baseFee: smallFee } },
      { header: { ...big, baseFee: bigFee } },
    ]);
  const right = await check(bucket(await blocksWith(112_500_000n, 800_000_000n)));
  expect([right.checks["evm.baseFees"], right.mismatches]).toEqual([all(2), []]);
  const wrong = await blocksWith(112_500_001n, 112_500_000n);
  expect(await faults(bucket(wrong))).toEqual([
    expect.stringMatching(/block 3 has base fee 112500001, and small block 1 gives 112500000/),
    expect.stringMatching(/block 4 has base fee 112500000, and big block 2 gives 800000000/),
  ]);
  expect(await faults(bucket([wrong[0], wrong[3], wrong[2]]))).toEqual([]);
});

test("transactions out of order, and a signature that recovers nobody, are mismatches", async () => {
  const [cheap, second] = [await sent(), await sent({ nonce: 1 })];
  const dear = await sent({ gasPrice: 200_000_000n }, { signer: BOB });
  const unsigned = { ...cheap, tx: { ...cheap.tx, r: 0n } };
  const lists = [[dear, cheap, second], [cheap, dear], [second, cheap], [unsigned]];
  expect(
    await faults(
      bucket(
        chain(
          1,
          lists.map((txs) => ({ txs })),
        ),
      ),
    ),
  ).toEqual([
    expect.stringMatching(/^evm.order .*block 2: transaction 1 belongs in place 0/),
    expect.stringMatching(/^evm.order .*block 3: transaction 1 belongs in place 0/),
    expect.stringMatching(/^evm.signatures .*block 4, transaction 0/),
  ]);
});

test("a precompile's gas is one of its known prices, and within the call's limit", async () => {
  const address = padded(0x80e, 20);
  const call = (gas_used, gasLimit = 9000) => {
    return {
      address,
      input: padded(1, 32),
      gasLimit,
      result: { Ok: { gas_used, bytes: padded(1, 64) } },
    };
  };
  const calls = [
    call(4168),
    call(8240),
    call(6160),
    call(4169),
    call(4168, 4167),
    { ...call(0), result: "Error" },
  ];
  const { checks, given } = await check(
    bucket([block(1, { precompileCalls: new Map([[address, calls]]) })]),
  );
  expect(checks["evm.precompileGas"]).toEqual({ matched: 3, total: 5 });
  expect(given).toEqual({ "evm.failedPrecompileCalls": 1 });
});

test("a cut line is an error, and LZ4 of another kind of file is not taken for a block", async () => {
  const cut = lines(emptyChain(1, 2)).slice(0, -30);
  await expect(check({ [`${HOURS}/5`]: cut })).rejects.toThrow(/5:2: the file is cut off/);
  await expect(check({ "1.lz4": packed(Buffer.from("{}\n")) })).rejects.toThrow(
    /of no kind that verify knows/,
  );
});
