import { z } from "zod";
import { type Caller, type Method, method } from "../declare.ts";
import { logFilter } from "../logs.ts";
import { data as id } from "../params.ts";
import { CODE, RpcError } from "../rpc-error.ts";
import type { Subscriptions } from "../subscriptions.ts";

const subject = z.enum(["newHeads", "logs", "newPendingTransactions"]);

export const WATCHING_METHODS: Record<string, Method> = {
  eth_newFilter: method("Watches logs", { filter: logFilter }, ({ backend, filters }, { filter }) =>
    backend.read((readers) => filters.install(readers, filter)),
  ),
  eth_newBlockFilter: method("Watches blocks", {}, ({ backend, filters }) =>
    backend.read((readers) => filters.install(readers, "blocks")),
  ),
  eth_newPendingTransactionFilter: method("Watches both mempools", {}, ({ backend, filters }) =>
    backend.read((readers) => filters.install(readers, "pending")),
  ),
  eth_getFilterChanges: method("What is new since the last time", { id }, (caller, params) =>
    caller.backend.read((readers) => caller.filters.changes(readers, params.id)),
  ),
  eth_getFilterLogs: method("All logs in the filter's range", { id }, (caller, params) =>
    caller.backend.read((readers) => caller.filters.logs(readers, params.id)),
  ),
  eth_uninstallFilter: method("Ends a filter", { id }, ({ filters }, params) =>
    filters.uninstall(params.id),
  ),
  eth_subscribe: method(
    "On a socket: `newHeads`, `logs` or `newPendingTransactions`",
    { subject, filter: logFilter.prefault({}) },
    (caller, params) =>
      socketOf(caller).add(params.subject === "logs" ? params.filter : params.subject),
  ),
  eth_unsubscribe: method("Ends a subscription", { id }, (caller, params) =>
    socketOf(caller).remove(params.id),
  ),
};

function socketOf({ subscriptions }: Caller): Subscriptions {
  if (subscriptions) return subscriptions;
  throw new RpcError(CODE.method, "notifications not supported over HTTP: open a WebSocket");
}
