export { DataDir, findGenesis } from "./data-dir.ts";
export { History } from "./history/history.ts";
export * from "./replica-files.ts";
export * from "./sources.ts";
