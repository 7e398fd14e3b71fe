export type { Backend, Books, Control, ControlResult, EventReaders, Listener } from "./backend.ts";
export { DEV_SCHEMAS, type DevRequest } from "./dev.ts";
export { booksOf } from "./engine-books.ts";
export { EVM_METHODS } from "./evm/json-rpc.ts";
export { EXPLORER_REQUESTS } from "./explorer.ts";
export { writeJsonList } from "./file-snapshot.ts";
export { INFO_REQUESTS } from "./info/answer.ts";
export { createServer, type ServerOptions } from "./server.ts";
export { FEEDS } from "./ws/feeds.ts";
