export type { Backend } from "./backend.ts";
export { DEV_SCHEMAS, type DevRequest } from "./dev.ts";
export { INFO_REQUESTS } from "./info/answer.ts";
export { createServer } from "./server.ts";
