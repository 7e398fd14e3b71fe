import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";

const ROOT = process.env.HL_REAL_DATA;

/** A test that needs recorded mainnet data. Without it the test is skipped, with the reason. */
export function realTest(name, body) {
  test(name, (context) => {
    context.skip(!ROOT, "HL_REAL_DATA does not name a folder of recorded data");
    return body(context);
  });
}

export const realPath = (path) => join(ROOT, path);
export const realJson = (path) => JSON.parse(readFileSync(realPath(path), "utf8"));
export const realFiles = (folder) =>
  readdirSync(realPath(folder)).map((name) => join(folder, name));

export function realLines(path) {
  return readFileSync(realPath(path), "utf8").trim().split("\n");
}
