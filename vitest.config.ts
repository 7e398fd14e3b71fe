import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  // Workspace packages resolve to their TypeScript, so a stack trace points at source.
  ssr: { resolve: { conditions: ["source", "node"] } },
  test: {
    include: ["{native,packages}/*/{src,test}/**/*.test.ts"],
    // The default leaves a core free, and on two that makes one worker.
    maxWorkers: Math.min(availableParallelism(), 8),
    // Importing the packages anew for each file would add minutes. So a test undoes its mocks.
    isolate: false,
    // Random play makes much short-lived garbage.
    execArgv: ["--max-semi-space-size=64"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
