import { createState } from "@hl-replica/engine";
import { expect, test } from "vitest";
import { loadGenesis } from "../../src/genesis-file.ts";
import { executedView } from "../../src/networked/executed.ts";

const NOON = Date.UTC(2026, 0, 1, 12);

test("chain time stops at each hour, and once a second however many timers fall due", () => {
  const state = Object.assign(createState(loadGenesis(null)), { height: 1, time: NOON });
  expect(executedView(state).dueTime).toBe(NOON + 3_600_000);
  for (let ms = 5001; ms <= 6000; ms++)
    state.scheduledCancels.due.add(NOON + ms, `0x${String(ms).padStart(40, "0")}`);
  expect(executedView(state).dueTime).toBe(NOON + 6000);
});
