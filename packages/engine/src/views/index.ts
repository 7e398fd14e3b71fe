// The read interface of the engine: `/info` answers as functions of the state. None changes it.
export { clearinghouseState } from "./clearinghouse-state.ts";
export { l2Book } from "./l2-book.ts";
export { allMids, meta, spotMeta } from "./meta.ts";
export { openOrders, userOrders } from "./open-orders.ts";
