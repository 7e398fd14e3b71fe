// Joins the compiled packages and their libraries into dist/. Without a bundle, Node spends most of
// a start finding and linking some 700 modules.
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { bundlePage } from "./bundle-page.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const DIST = join(ROOT, "dist");
const LIBRARY = "packages/node/dist/library";
/** Each is also in the `imports` of the root's package.json, and of the package that starts it. */
const WORKERS = {
  "call-worker": "packages/rpc/dist/evm/calls/worker.js",
  "recovery-worker": "packages/node/dist/signers/worker.js",
};

/** @param {string} folder */
const manifestIn = (folder) => JSON.parse(readFileSync(join(ROOT, folder, "package.json"), "utf8"));

/**
 * The licences of the libraries that are copied into the bundle.
 * @param {string[]} inputs
 */
function notices(inputs) {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  return [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = manifestIn(folder);
    const texts = readdirSync(join(ROOT, folder))
      .filter((file) => /^(?:licen[cs]e|notice)/i.test(file))
      .map((file) => readFileSync(join(ROOT, folder, file), "utf8"));
    return [`== ${name} ${version} (${license}) ==`, ...texts].join("\n\n");
  });
}

/** The library's declarations as one file, which a user can check with no other package's types. */
function declarations() {
  /** @param {string} name */
  const read = (name) => readFileSync(join(ROOT, LIBRARY, `${name}.d.ts`), "utf8");
  return read("types") + read("index").replace(/^.* from "\.\/types\.ts";\n/gm, "");
}

/**
 * What is unchanged is left alone, because another process may be starting from it.
 * @param {string} folder
 * @param {ReadonlyMap<string, Uint8Array>} files
 */
function writeFolder(folder, files) {
  const missing = new Map(files);
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(folder)) {
    const wanted = files.get(name);
    if (wanted && readFileSync(join(folder, name)).equals(wanted)) missing.delete(name);
    else rmSync(join(folder, name), { recursive: true });
  }
  for (const [name, contents] of missing) writeFileSync(join(folder, name), contents);
}

/**
 * Zod's `z` holds its messages in some fifty languages, and only English is used.
 * @type {import("esbuild").Plugin}
 */
const englishOnly = {
  name: "english-only",
  setup({ onLoad }) {
    const contents = 'export { default as en } from "./en.js";';
    onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({ contents }));
  },
};

/**
 * All copies of zod in a process share their settings, and the library's user may have one.
 * @type {import("esbuild").Plugin}
 */
const ownZodSettings = {
  name: "own-zod-settings",
  setup({ onLoad }) {
    onLoad({ filter: /zod[\\/]v4[\\/]core[\\/](?:core|registries)\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll("__zod_global", "__hl_replica_zod_global"),
    }));
  },
};

const { outputFiles, metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints: { main: "packages/node/dist/main.js", index: `${LIBRARY}/index.js`, ...WORKERS },
  outdir: DIST,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  // The root depends only on what must stay outside: native code, or files that are found by path.
  external: Object.keys(manifestIn(".").dependencies),
  banner: {
    js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);',
  },
  plugins: [englishOnly, ownZodSettings],
  legalComments: "none",
  // It starts a tenth sooner. Names stay, so a stack trace can still be read.
  minifyWhitespace: true,
  lineLimit: 400,
  metafile: true,
  write: false,
});

/** @type {Map<string, Uint8Array>} */
const files = new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));
for (const name of readdirSync(join(ROOT, "native"))) {
  files.set(`${name}.wasm`, readFileSync(join(ROOT, "native", name, "dist", `${name}.wasm`)));
}
files.set("index.d.ts", Buffer.from(declarations()));
const page = await bundlePage(ROOT);
for (const [name, contents] of page.files) files.set(name, contents);
const inputs = [...Object.keys(metafile.inputs), ...page.inputs];
files.set("NOTICES.txt", Buffer.from(notices(inputs).join("\n\n")));
// The pool would load an ES module with `require`, in the middle of which Node 20 cannot end a thread.
for (const name of Object.keys(WORKERS)) {
  const entry = `module.exports = import("./${name}.js").then((worker) => worker.default);\n`;
  files.set(`${name}.cjs`, Buffer.from(entry));
}

writeFolder(DIST, files);
// For a node that runs from the packages, as in tests and benchmarks.
writeFolder(join(ROOT, "packages/page/dist/site"), page.files);
chmodSync(join(DIST, "main.js"), 0o755);
