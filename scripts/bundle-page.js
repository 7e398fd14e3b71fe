// Builds the page that the node serves at `/`.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";

/**
 * Gives the page's files by name, and the paths of all that went into them.
 * @param {string} root
 */
export async function bundlePage(root) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [
      { in: "packages/page/src/main.tsx", out: "page" },
      { in: "packages/page/src/styles/page.css", out: "page" },
    ],
    outdir: "dist",
    bundle: true,
    minify: true,
    format: "esm",
    target: ["chrome112", "firefox115", "safari16.4"],
    metafile: true,
    write: false,
  });
  /** @type {Map<string, Uint8Array>} */
  const files = new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));
  const fixed = join(root, "packages/page/static");
  for (const name of readdirSync(fixed)) files.set(name, readFileSync(join(fixed, name)));
  return { files, inputs: Object.keys(metafile.inputs) };
}
