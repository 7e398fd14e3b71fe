// HyperEVM's JSON-RPC. Quantities stay in hex, because wei does not fit a number.
import type { Action } from "../node/answers.ts";
import { post } from "../node/http.ts";
import { socketUrl } from "../node/socket.ts";

const RECONNECT_MS = 5000;

export interface EvmHeader {
  readonly number: string;
  readonly hash: string;
  readonly timestamp: string;
  readonly gasUsed: string;
  readonly gasLimit: string;
  readonly baseFeePerGas: string;
}

export interface EvmBlock extends EvmHeader {
  readonly transactions: readonly EvmTx[];
}

export interface EvmTx {
  readonly hash: string;
  /** Null in a mempool. */
  readonly blockNumber: string | null;
  readonly blockTimestamp: string | null;
  readonly from: string;
  readonly to: string | null;
  readonly value: string;
  readonly nonce: string;
  readonly gas: string;
  readonly input: string;
}

export interface Receipt {
  readonly status: string;
  readonly gasUsed: string;
  readonly effectiveGasPrice: string;
  readonly contractAddress: string | null;
  readonly logs: readonly Log[];
}

export interface Log {
  readonly address: string;
  readonly topics: readonly string[];
  readonly data: string;
}

export interface CoreOutcome {
  readonly action: Action;
  readonly status: "delayed" | "executed" | "refused";
  readonly error: string | null;
  readonly l1: { readonly height: number };
}

interface Reply<Result> {
  readonly result: Result;
  readonly error?: { readonly message: string };
}

export const quantity = (number: number): string => `0x${number.toString(16)}`;

const call = (method: string, params: unknown[], id = 1): object => ({
  jsonrpc: "2.0",
  id,
  method,
  params,
});

export async function evm<Result>(method: string, ...params: unknown[]): Promise<Result> {
  const { result, error } = await post<Reply<Result>>("evm", call(method, params));
  if (error) throw new Error(error.message);
  return result;
}

/** Leaves out those that the node does not give. `error` is why, if it said. */
export async function evmBlocks(
  numbers: readonly number[],
): Promise<{ blocks: EvmBlock[]; error: string | undefined }> {
  const batch = numbers.map((number) =>
    call("eth_getBlockByNumber", [quantity(number), true], number),
  );
  const replies = await post<Reply<EvmBlock | null>[]>("evm", batch);
  const blocks = replies.flatMap(({ result }) => result ?? []);
  return { blocks, error: replies.find(({ error }) => error)?.error?.message };
}

interface HeadWatcher {
  /** Each time that the subscription begins. */
  onStart(): void;
  onHead(header: EvmHeader): void;
  onLoss(cause: string): void;
}

/** Returns what ends it. */
export function watchHeads({ onStart, onHead, onLoss }: HeadWatcher): () => void {
  let socket: WebSocket;
  let timer: number | undefined;
  const open = (): void => {
    socket = new WebSocket(socketUrl("evm"));
    socket.onopen = () => socket.send(JSON.stringify(call("eth_subscribe", ["newHeads"])));
    socket.onmessage = ({ data }) => {
      const { params, error } = JSON.parse(data);
      if (params) onHead(params.result);
      else if (error) socket.close();
      else onStart();
    };
    socket.onclose = () => {
      onLoss("the socket to /evm was closed");
      timer = setTimeout(open, RECONNECT_MS);
    };
  };
  open();
  return () => {
    clearTimeout(timer);
    socket.onclose = null;
    // Browsers log an error for a socket that is closed before it has opened.
    if (socket.readyState === WebSocket.CONNECTING) socket.onopen = () => socket.close();
    else socket.close();
  };
}
