// Headless Chromium, and what a reader of the page sees in it.
// biome-ignore-all lint/performance/useDomNodeTextContent: What is rendered is what is tested.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, beforeEach, expect, onTestFinished } from "vitest";

const PATIENCE_MS = 60_000;
const FLAGS = `--disable-gpu --disable-quic --no-first-run --disable-background-networking
  --disable-component-update --disable-sync`.split(/\s+/);

/** Where HL_CHROMIUM names the program, its absence is a failure. */
const CHROMIUM =
  process.env.HL_CHROMIUM ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);

export const hasChromium = CHROMIUM !== undefined;

export const until = (read) => expect.poll(read, { timeout: PATIENCE_MS, interval: 50 });

/** Gives the file's tests one browser, and returns what opens a node's page in it. */
export function useBrowser() {
  let [browser, context] = [];
  beforeAll(async () => {
    if (!hasChromium) return;
    browser = await chromium.launch({ executablePath: CHROMIUM, args: FLAGS });
    context = await browser.newContext();
  });
  beforeEach(({ skip }) => skip(!hasChromium, "chromium is not installed"));
  afterAll(() => browser?.close());
  return async (url, path = "") => openTab(await context.newPage(), url, path);
}

/** The test fails if the page asks another host or logs an error that `tolerate` has not named. */
async function openTab(page, url, path) {
  const [requests, errors] = [[], []];
  // A loaded machine can make a node lag, which it tells with 503.
  const tolerated = [/503.*\/health$/];
  page.setDefaultTimeout(PATIENCE_MS);
  page.on("request", (request) => requests.push(new URL(request.url())));
  page.on("websocket", (socket) => requests.push(new URL(socket.url())));
  page.on("pageerror", (error) => errors.push(error.stack));
  page.on("console", (line) => {
    if (line.type() === "error") errors.push(`${line.text()} ${line.location().url}`);
  });
  onTestFinished(async () => {
    await page.close();
    expect(new Set(requests.map(({ host }) => host))).toEqual(new Set([new URL(url).host]));
    expect(errors.filter((text) => !tolerated.some((kind) => kind.test(text)))).toEqual([]);
  });
  await page.addInitScript(keepNotices);
  await page.goto(`${url}/#/${path}`);

  const panel = (name) => page.getByRole("region", { name, exact: true });
  return {
    page,
    panel,
    tolerate: (kind) => tolerated.push(kind),
    requestsTo: (route) => requests.filter(({ pathname }) => pathname === route).length,
    go: (to) => page.evaluate((hash) => location.assign(hash), `#/${to}`),
    path: () => new URL(page.url()).hash.slice(2),
    text: () => page.locator("main").innerText(),
    title: async () => (await page.locator("h1").allInnerTexts())[0],
    notices: () => page.evaluate(() => window.notices),
    /** Each row of the panel's table, with a bar between its cells. */
    rows: (name) =>
      page.locator(`[aria-label="${name}"] .table tbody tr:has(td)`).evaluateAll((rows) =>
        rows.map(({ innerText }) =>
          innerText
            .trim()
            .replace(/\s*\t\s*/g, " | ")
            .replace(/\s+/g, " "),
        ),
      ),
    /** The named values of the view, or of the status strip. */
    facts: async (within = "main") => {
      const pairs = await page
        .locator(`${within} dt`)
        .evaluateAll((names) =>
          names.map((name) => [name.innerText, name.nextSibling.innerText.replace(/\s*Copy$/, "")]),
        );
      return Object.fromEntries(pairs);
    },
    async search(query) {
      await page.keyboard.press("/");
      await page.keyboard.insertText(query);
      await page.keyboard.press("Enter");
    },
    /** Fills in a devnet control's fields by their labels, and presses a button. */
    async control(name, fields, button) {
      for (const [label, value] of Object.entries(fields)) {
        const field = panel(name).getByLabel(label);
        const isList = await field.evaluate(({ tagName }) => tagName === "SELECT");
        await (isList ? field.selectOption(value) : field.fill(value));
      }
      const has = page.getByRole("button", { name: button, exact: true });
      await has.click();
      const outcome = () => page.locator("form", { has }).locator("output bdi").innerText();
      await until(outcome).not.toBe("Sending…");
      return outcome();
    },
  };
}

/** Runs in the page. A notice can come and go between two looks of a slow test. */
function keepNotices() {
  window.notices = [];
  new MutationObserver(() => {
    const text = document.querySelector(".notice")?.textContent;
    if (text && text !== window.notices.at(-1)) window.notices.push(text);
  }).observe(document, { subtree: true, childList: true, characterData: true });
}
