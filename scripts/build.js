// Installs what is missing and builds what is stale. Needs only Node and npm.
// All output goes to standard error, so that a command run afterwards owns standard output.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const PNPM = "pnpm@10.34.10";
const ROOT = fileURLToPath(new URL("..", import.meta.url));

/**
 * @param {string} command
 * @param {string} cwd
 */
function run(command, cwd) {
  const PATH = join(cwd, "node_modules/.bin") + delimiter + process.env.PATH;
  const env = { ...process.env, PATH };
  const { status } = spawnSync(command, { cwd, env, shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) {
    console.error(`The build stopped: \`${command}\` failed.`);
    process.exit(1);
  }
}

/**
 * Runs `step` unless the stamp shows that it already ran on the same inputs.
 * @param {string} stamp
 * @param {string[]} inputs
 * @param {() => void} step
 */
function whenChanged(stamp, inputs, step) {
  const hash = createHash("sha256");
  for (const input of inputs) hash.update(readFileSync(input));
  const digest = hash.digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  step();
  writeFileSync(stamp, digest);
}

const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`hl-replica needs Node 20.19 or later, and this is ${process.version}.`);
  process.exit(1);
}

const lockfile = join(ROOT, "pnpm-lock.yaml");
whenChanged(join(ROOT, "node_modules/.installed"), [lockfile], () => {
  const flags = "--frozen-lockfile --prod=false --config.confirm-modules-purge=false";
  // No dependency needs a script, and the root's `prepare` is this one.
  run(`npx --yes ${PNPM} install ${flags} --ignore-scripts`, ROOT);
});

for (const name of readdirSync(join(ROOT, "native"))) {
  const kernel = join(ROOT, "native", name);
  const assembly = join(kernel, "assembly");
  const sources = readdirSync(assembly).map((file) => join(assembly, file));
  const inputs = [lockfile, join(kernel, "asconfig.json"), ...sources];
  whenChanged(join(kernel, "dist/.compiled"), inputs, () => {
    run("asc --config asconfig.json", kernel);
  });
}

run("tsc --build", ROOT);
run("node scripts/bundle.js", ROOT);
