export type { Backend } from "./backend.ts";
export { DEV_SCHEMAS, type DevRequest } from "./dev.ts";
export { INFO_REQUESTS } from "./info/requests.ts";
export { createServer } from "./server.ts";
