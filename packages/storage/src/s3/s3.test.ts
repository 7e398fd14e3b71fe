import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { awsEnv, madeUpBucket, refuse, serve, useAwsEnv } from "../../test/s3-servers.ts";
import { tempFolder } from "../../test/temp-folder.ts";
import { Bucket } from "./bucket.ts";
import { Download } from "./download.ts";
import { parseBucketUrl, replicaObjects } from "./listing.ts";
import { PIECE_BYTES, PieceCache } from "./piece-cache.ts";

async function connect({ url }, options = {}, env = awsEnv()) {
  useAwsEnv(env);
  const retried = [];
  const onRetry = (cause) => retried.push(cause);
  const defaults = { endpoint: url, retries: 2, stallMs: 30_000, onRetry };
  const bucket = await Bucket.open("blocks", { ...defaults, ...options });
  onTestFinished(() => bucket.close());
  return Object.assign(bucket, { retried });
}

async function fetchAll(bucket, cache = null, between = () => {}) {
  const objects = await replicaObjects(bucket, "");
  const download = new Download(bucket, objects, cache);
  between();
  const contents = [];
  for (const object of objects) {
    const pieces = [];
    for await (const piece of download.read(object)) pieces.push(piece);
    contents.push(Buffer.concat(pieces).toString("latin1"));
  }
  return { ...download.cost, contents };
}

describe("listing", () => {
  const KEYS = [
    ...["100", "20", "3"].map((name) => `replica_cmds/a/20260101/${name}.lz4`),
    "replica_cmds/a/notes.txt",
    "replica_cmds_old/7.lz4",
    "node_fills/hourly/20260101/5.lz4",
    "evm/0/6000/6123.rmp.lz4",
  ];
  const open = async () =>
    connect(await madeUpBucket(Object.fromEntries(KEYS.map((key) => [key, "x"]))));

  test.each([
    ["", ["3", "20", "100"]],
    ["replica_cmds", ["3", "20", "100"]],
    ["replica_cmds/a/", ["3", "20", "100"]],
    ["replica_cmds/a/20260101/20.lz4", ["20"]],
    ["replica_cmds/a/20260101/2", []],
    ["node_fills", []],
  ])("%j gives the blocks' files over all pages, by number", async (path, names) => {
    const objects = await replicaObjects(await open(), path);
    expect(objects.map(({ name }) => name)).toEqual(
      names.map((name) => `s3://blocks/replica_cmds/a/20260101/${name}.lz4`),
    );
  });

  test("EVM block files, and a URL without a bucket, are refused by name", async () => {
    await expect(replicaObjects(await open(), "evm")).rejects.toThrow(/holds EVM block files/);
    expect(() => parseBucketUrl("s3:///x")).toThrow(/not of the form s3:\/\/BUCKET/);
  });

  test.each(["s3://AKIA:hunter2/x@blocks", "https://localhost/blocks?X-Amz-Signature=hunter2"])(
    "%s is refused without its secret",
    (url) => {
      expect(() => parseBucketUrl(url)).toThrow(/^(?!.*hunter2).*not of the form/);
    },
  );

  test("a stop that came before the bucket was opened still holds", async () => {
    const signal = AbortSignal.abort(new Error("asked to stop"));
    const bucket = await connect(await madeUpBucket({ 1: "a" }), { signal });
    await expect(bucket.list("")).rejects.toBe(signal.reason);
  });

  test("a bucket in another region is asked there", async () => {
    const server = await madeUpBucket({ 1: "one" });
    server.intercept = ({ headers }, response) => {
      if (headers.authorization.includes("/ap-northeast-1/s3/")) return false;
      refuse(response, 301, "PermanentRedirect", { "x-amz-bucket-region": "ap-northeast-1" });
      return true;
    };
    expect((await fetchAll(await connect(server))).contents).toEqual(["one"]);
  });
});

describe("failures", () => {
  test.each([
    [403, "AccessDenied", /^s3:\/\/blocks\/replica_cmds\/: access is denied. .*s3:ListBucket/],
    [404, "NoSuchBucket", /there is no such bucket/],
    [403, "SignatureDoesNotMatch", /does not accept the credentials/],
    [400, "constructor", /the server refuses it \(HTTP 400: Said constructor\)/],
  ])("%i %s is named, and not tried again", async (status, code, message) => {
    const bucket = await connect(await serve((_, response) => refuse(response, status, code)));
    await expect(fetchAll(bucket)).rejects.toThrow(message);
    expect(bucket.retried).toEqual([]);
  });

  test("a server that is busy is tried again, and one that stays so is given up", async () => {
    const server = await madeUpBucket({ 1: "one" });
    let busyFor = 2;
    server.intercept = (_, response) => busyFor-- > 0 && !refuse(response, 503, "SlowDown");
    const bucket = await connect(server);
    expect((await fetchAll(bucket)).contents).toEqual(["one"]);
    busyFor = 3;
    await expect(fetchAll(bucket)).rejects.toThrow(/gave up after 3 tries .*503: Said SlowDown/);
  });

  test("a read that stalls goes on from its byte, more often than the retries allow in a row", async () => {
    const server = await madeUpBucket({ 1: "abcd" });
    server.intercept = ({ headers: { range } }, response) => {
      const at = Number(range?.[6] ?? 3);
      if (at === 3) return false;
      response.writeHead(206, { "content-range": `bytes ${at}-3/4`, "content-length": 4 - at });
      return response.write("abcd"[at]) || true;
    };
    const [object] = await replicaObjects(await connect(server), "1");
    const bucket = await connect(server, { stallMs: 400 });
    expect(String(await bucket.read(object, 0, 4))).toBe("abcd");
    expect([...new Set(server.reads)]).toEqual([0, 1, 2, 3].map((at) => `1 bytes=${at}-3`));
    expect(bucket.retried[0]).toBe("s3://blocks/1: nothing came for 400 ms");
  });

  test("an object that changes after the listing is not read, whatever the server checks", async () => {
    const server = await madeUpBucket({ 1: "one" });
    const change = () => Object.assign(server.objects, { 1: `${Number(server.objects[1]) + 1}00` });
    await expect(fetchAll(await connect(server), null, change)).rejects.toThrow(/has changed/);
    server.objects[1] = "1";
    server.intercept = ({ headers }) => !delete headers["if-match"];
    await expect(fetchAll(await connect(server), null, change)).rejects.toThrow(/another version/);
  });

  test("a server that ignores the range is not believed", async () => {
    const server = await madeUpBucket({ 1: "abcd" });
    const bucket = await connect(server);
    const [object] = await replicaObjects(bucket, "1");
    server.intercept = (_, response) => response.end("abcd");
    await expect(bucket.read(object, 2, 2)).rejects.toThrow(/the server ignores the range/);
  });

  test.each([
    [undefined, false],
    ["false", true],
  ])(
    "with no credentials and AWS_EC2_METADATA_DISABLED=%s, a metadata service is asked: %s",
    async (setting, isAsked) => {
      let requests = 0;
      const service = await serve((_, response) => response.writeHead(404).end(`${requests++}`));
      const env = {
        ...awsEnv(),
        AWS_ACCESS_KEY_ID: undefined,
        AWS_DEFAULTS_MODE: "auto",
        AWS_EC2_METADATA_DISABLED: setting,
        AWS_EC2_METADATA_SERVICE_ENDPOINT: service.url,
      };
      const bucket = await connect(await madeUpBucket({ 1: "one" }), {}, env);
      await expect(fetchAll(bucket)).rejects.toThrow(/no AWS credentials.* AWS_ACCESS_KEY_ID/);
      expect(requests > 0).toBe(isAsked);
    },
  );
});

describe("prefetch", () => {
  test.each([
    ["small objects", 1, 16],
    ["pieces of a large one", 100 * PIECE_BYTES, 4],
  ])("asks for few %s ahead", async (_, size, ahead) => {
    const server = await madeUpBucket({});
    server.intercept = () => true;
    const objects = Array.from({ length: 50 }, (_, at) => ({ key: `${at}`, size, etag: "e" }));
    const download = new Download(await connect(server), objects, null);
    const first = download.read(objects[0]).next();
    await vi.waitFor(() => expect(server.reads).toHaveLength(ahead), 30_000);
    await sleep(100);
    expect(server.reads).toHaveLength(ahead);
    await Promise.all([expect(first).rejects.toThrow(/was stopped/), download.close()]);
  });

  test("an object that is left early does not disturb the next", async () => {
    const bucket = await connect(await madeUpBucket({ 1: "a".repeat(PIECE_BYTES + 1), 2: "two" }));
    const objects = await replicaObjects(bucket, "");
    const download = new Download(bucket, objects, null);
    for await (const _ of download.read(objects[0])) break;
    expect(String((await download.read(objects[1]).next()).value)).toBe("two");
  });
});

describe("the cache", () => {
  const filesIn = (folder) =>
    readdirSync(folder, { recursive: true })
      .map((name) => join(folder, name))
      .filter((path) => statSync(path).isFile());

  async function cached(objects, maxBytes = 1e9) {
    const [server, root, warnings] = [await madeUpBucket(objects), tempFolder(), []];
    const bucket = await connect(server);
    const folder = join(root, "a", "b", "cache");
    const again = (between) => {
      server.reads.length = 0;
      const cache = new PieceCache(folder, maxBytes, (text) => warnings.push(text));
      return fetchAll(bucket, cache, between);
    };
    await again();
    return { server, root, folder, warnings, again };
  }

  test("spares a second download, but not that of a changed object", async () => {
    const large = `${"a".repeat(PIECE_BYTES)}bc`;
    const { server, again } = await cached({ 1: large, 2: "two" });
    server.objects[2] = "TWO";
    const { contents, ...cost } = await again();
    expect([contents[0] === large, contents[1]]).toEqual([true, "TWO"]);
    expect(cost).toEqual({ objects: 1, bytes: 3, cachedBytes: PIECE_BYTES + 2 });
    expect(server.reads).toEqual(["2 bytes=0-2"]);
  });

  test("never gives a piece that is cut, changed or another's", async () => {
    const { folder, warnings, again } = await cached({ 1: "one", 2: "two", 3: "six", 4: "ten" });
    const [cut, changed, swapped, whole] = filesIn(folder);
    truncateSync(cut, 5);
    writeFileSync(changed, readFileSync(changed).fill("!", 6));
    writeFileSync(swapped, readFileSync(whole));
    expect((await again()).contents).toEqual(["one", "two", "six", "ten"]);
    expect(warnings).toEqual(Array(2).fill(expect.stringMatching(/damaged, and is downloaded/)));
    expect(await again()).toMatchObject({ bytes: 0, cachedBytes: 12 });
  });

  test("keeps to its size, and to what it has said that the user pays", async () => {
    const objects = Object.fromEntries(Array.from({ length: 40 }, (_, at) => [at, "x".repeat(96)]));
    const { server, folder, again } = await cached(objects, 1000);
    writeFileSync(join(folder, "s3-pieces-v1", "mine.txt"), "");
    const { bytes, cachedBytes } = await again();
    expect([bytes, cachedBytes, server.reads.length]).toEqual([30 * 96, 10 * 96, 30]);
    expect(filesIn(folder).reduce((sum, path) => sum + statSync(path).size, 0)).toBe(1000);
    expect(filesIn(folder).filter((path) => path.endsWith("mine.txt"))).toHaveLength(1);
  });

  test("a key's text is in no path", async () => {
    const { root, again } = await cached({ "../../../1": "one", "/x\\..\\ %2e?#/2": "two" });
    expect(await again()).toMatchObject({ contents: ["one", "two"], bytes: 0 });
    const form = expect.stringMatching(/\/a\/b\/cache\/s3-pieces-v1\/[0-9a-f]{64}-0$/);
    expect(filesIn(root)).toEqual([form, form]);
  });
});
