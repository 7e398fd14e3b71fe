// S3 on loopback: MinIO, a proxy that breaks connections, and a made-up server for odd answers.
import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { tempFolder } from "./temp-folder.ts";

/** Where HL_MINIO names the program, its absence is a failure. */
const MINIO = process.env.HL_MINIO ?? "minio";
const credentials = { accessKeyId: "replay-test", secretAccessKey: "replay-test-secret" };

/** All that the SDK may know. Nothing of this machine's own AWS settings is in it. */
export function awsEnv() {
  const nowhere = join(tempFolder(), "none");
  return {
    AWS_ACCESS_KEY_ID: credentials.accessKeyId,
    AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
    AWS_CONFIG_FILE: nowhere,
    AWS_SHARED_CREDENTIALS_FILE: nowhere,
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
  };
}

/** Gives this process those settings in place of its own, until the test ends. */
export function useAwsEnv(env = awsEnv()) {
  const own = () => Object.entries(process.env).filter(([name]) => name.startsWith("AWS_"));
  const replace = (entries) => {
    for (const [name] of own()) delete process.env[name];
    for (const [name, value] of entries) if (value !== undefined) process.env[name] = value;
  };
  const before = own();
  onTestFinished(() => replace(before));
  replace(Object.entries(env));
}

export async function serve(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}

export async function startMinio(context) {
  const isMissing = MINIO === "minio" && spawnSync(MINIO, ["--version"]).error !== undefined;
  context.skip(isMissing, "MinIO is not installed, and HL_MINIO does not name it");
  const { url, close } = await serve(() => {});
  close();
  const home = tempFolder();
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    MINIO_ROOT_USER: credentials.accessKeyId,
    MINIO_ROOT_PASSWORD: credentials.secretAccessKey,
    MINIO_UPDATE: "off",
    MINIO_BROWSER: "off",
    MINIO_CALLHOME_ENABLE: "off",
    MINIO_API_ODIRECT: "off",
  };
  const args = ["server", "--quiet", "--address", new URL(url).host, join(home, "data")];
  const child = spawn(MINIO, args, { env, stdio: ["ignore", "ignore", "pipe"] });
  let log = "";
  child.stderr.on("data", (chunk) => {
    log += chunk;
  });
  await once(child, "spawn");
  const ended = once(child, "close");
  onTestFinished(() => child.kill("SIGKILL") && ended);
  while (!(await fetch(`${url}/minio/health/cluster`).catch(() => null))?.ok) {
    if (child.exitCode !== null) throw new Error(`MinIO ended: ${log}`);
    await sleep(50);
  }

  useAwsEnv();
  const { S3 } = await import("@aws-sdk/client-s3");
  const client = new S3({ endpoint: url, region: "us-east-1", forcePathStyle: true, credentials });
  onTestFinished(() => client.destroy());
  async function fill(Bucket, objects) {
    await client.createBucket({ Bucket });
    const waiting = Object.entries(objects).values();
    const upload = async () => {
      for (const [Key, Body] of waiting) await client.putObject({ Bucket, Key, Body });
    };
    await Promise.all(Array.from({ length: 8 }, upload));
  }
  return { url, fill };
}

/** `proxy.fault(seen)` may give "drop", which cuts the body in half, or "hold", which never answers. */
export async function startProxy(target) {
  const proxy = { requests: [], fault: () => null };
  const { url } = await serve((incoming, outgoing) => {
    const { method, headers } = incoming;
    const { pathname, searchParams } = new URL(incoming.url, target);
    const key = decodeURIComponent(pathname).replace(/^\/[^/]*\/?/, "");
    const seen = { method, headers, key, query: searchParams, sent: 0 };
    proxy.requests.push(seen);
    const fault = proxy.fault(seen);
    if (fault === "hold") return;
    const onward = request(target + incoming.url, { method, headers }, async (answer) => {
      const body = Buffer.concat(await answer.toArray().catch(() => []));
      seen.sent = fault === "drop" ? body.length >> 1 : body.length;
      outgoing.writeHead(answer.statusCode, answer.headers);
      if (fault !== "drop") outgoing.end(body);
      else
        outgoing.write(body.subarray(0, seen.sent), () => setTimeout(() => outgoing.destroy(), 50));
    });
    onward.on("error", () => outgoing.destroy()).end();
  });
  return Object.assign(proxy, { url });
}

export function refuse(response, status, code, headers = {}) {
  response.writeHead(status, headers);
  response.end(`<Error><Code>${code}</Code><Message>Said ${code}</Message></Error>`);
}

/** Lists two keys a page. `bucket.intercept(request, response)` answers instead if it returns true. */
export async function madeUpBucket(objects) {
  const etagOf = (key) => `"${createHash("md5").update(objects[key]).digest("hex")}"`;
  const bucket = { objects, reads: [], intercept: () => false };
  function list(query, response) {
    const start = Number(query.get("continuation-token"));
    const keys = Object.keys(objects).filter((key) => key.startsWith(query.get("prefix") ?? ""));
    const entries = keys
      .sort()
      .slice(start, start + 2)
      .map((key) => {
        const fields = `<Size>${objects[key].length}</Size><ETag>${etagOf(key)}</ETag>`;
        return `<Contents><Key>${key}</Key>${fields}</Contents>`;
      });
    const more = `<IsTruncated>${start + 2 < keys.length}</IsTruncated>`;
    const token = `<NextContinuationToken>${start + 2}</NextContinuationToken>`;
    response.end(`<ListBucketResult>${entries.join("")}${more}${token}</ListBucketResult>`);
  }
  const { url } = await serve((incoming, response) => {
    const [path, search] = incoming.url.split("?");
    const key = decodeURIComponent(path).replace(/^\/[^/]*\/?/, "");
    const { range } = incoming.headers;
    if (range) bucket.reads.push(`${key} ${range}`);
    if (bucket.intercept(incoming, response)) return;
    if (key === "") return list(new URLSearchParams(search), response);
    if (!Object.hasOwn(objects, key)) return refuse(response, 404, "NoSuchKey");
    const etag = incoming.headers["if-match"];
    if (etag && etag !== etagOf(key)) return refuse(response, 412, "PreconditionFailed");
    const content = Buffer.from(objects[key]);
    const headers = { etag: etagOf(key), "content-length": content.length };
    if (!range) return response.writeHead(200, headers).end(content);
    const [first, last] = range.match(/\d+/g).map(Number);
    headers["content-length"] = last - first + 1;
    headers["content-range"] = `bytes ${first}-${last}/${content.length}`;
    response.writeHead(206, headers).end(content.subarray(first, last + 1));
  });
  return Object.assign(bucket, { url });
}
