import { ExchangeClient } from "@nktkas/hyperliquid";
import { signL1Action } from "@nktkas/hyperliquid/signing";
import { concat, encodeFunctionData, pad, parseAbi, toHex } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { limit, wallet } from "../program.ts";
import { HOUR } from "./trading.ts";

export const TRADERS = [0, 1, 2, 3].map((index) =>
  privateKeyToAccount(toHex(wallet(index).getHdKey().privateKey)),
);

export const HYPE_GATE = `0x${"2".repeat(40)}`;

const TO_CORE = { to: HYPE_GATE, value: 10n ** 16n };
const BID = [1, 1, 3000e8, 1e6, 0, 2, 0].map((field) => pad(toHex(field)));
const ORDER_BY_CORE_WRITER = {
  to: `0x${"3".repeat(40)}`,
  data: encodeFunctionData({
    abi: parseAbi(["function sendRawAction(bytes)"]),
    args: [concat(["0x01000001", ...BID])],
  }),
};

/** Whole numbers from `min` to `max`, by mulberry32. */
export function seeded(seed) {
  let state = seed;
  return (min, max) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return min + (((mixed ^ (mixed >>> 14)) >>> 0) % (max - min + 1));
  };
}

export const actionId = ({ signature, nonce }) => `${BigInt(signature.r)} ${nonce}`;

/** Works one run of a node until it dies, and notes all that the node has promised. */
export class Load {
  /** Responses by action, and what `/health` gave. */
  kept = promises();
  reverted = promises();
  /** Made since a snapshot. If a revert was sent and not answered, all or none of them hold. */
  open = null;
  isReverting = false;
  reverts = 0;
  requests = 0;
  /** Called before each request, with its number and type. */
  onRequest = () => {};
  #node;
  #int;
  #usesEvm;
  #traders;

  constructor(node, seed, usesEvm) {
    this.#node = node;
    this.#usesEvm = usesEvm;
    this.#int = seeded(seed);
    this.#traders = TRADERS.map((account) => {
      const transport = { isTestnet: true, request: (_, signed) => this.#send(signed) };
      const client = new ExchangeClient({ transport, wallet: account });
      return { account, client, int: seeded(this.#int(0, 2 ** 30)), oids: [] };
    });
  }

  /** Ends with the first request that fails. */
  async run() {
    for (;;) {
      await this.#round();
      if (this.#int(1, 3) > 1) continue;
      const { id } = await this.#dev({ type: "snapshot" });
      this.open = promises();
      await this.#round();
      this.isReverting = true;
      await this.#dev({ type: "revert", id });
      for (const [key, answer] of this.open.actions) this.reverted.actions.set(key, answer);
      [this.open, this.isReverting] = [null, false];
      this.reverts++;
    }
  }

  /** Nothing is under way between rounds, so each promise is on one side of a snapshot. */
  async #round() {
    const tasks = [...this.#traders.map((trader) => this.#trade(trader)), this.#control()];
    const failure = (await Promise.allSettled(tasks)).find(({ reason }) => reason);
    if (failure) throw failure.reason;
  }

  async #trade(trader) {
    for (let turn = 0; turn < 3; turn++) {
      await this.#act(trader).catch((error) => {
        // A refusal is an answer too, and has been noted.
        if (error.name !== "ApiRequestError") throw error;
      });
      const health = await this.#node.health();
      (this.open ?? this.kept).hashes.push(health);
    }
  }

  async #act({ account, client, int, oids }) {
    const kind = int(1, this.#usesEvm ? 13 : 10);
    if (kind === 13)
      return client.spotSend({ destination: HYPE_GATE, token: "HYPE", amount: "0.01" });
    if (kind > 10) return this.#sendOnEvm(account, kind === 11 ? TO_CORE : ORDER_BY_CORE_WRITER);
    if (kind === 1) {
      return client.usdSend({ destination: TRADERS[int(0, 3)].address, amount: `${int(1, 99)}` });
    }
    if (kind <= 3 && oids.length > 0) return client.cancel({ cancels: [{ a: 1, o: oids.pop() }] });
    const [side, sz] = [int(0, 1) ? "buy" : "sell", String(int(1, 30) / 100)];
    const order = limit(side, sz, String(int(2990, 3010)), kind === 10 ? "Ioc" : "Gtc");
    const [{ resting }] = (await client.order(order)).response.data.statuses;
    if (resting) oids.push(resting.oid);
  }

  /** Through `/exchange`, so that its answer is noted like any other. */
  async #sendOnEvm(wallet, call) {
    const request = {
      id: 1,
      method: "eth_getTransactionCount",
      params: [wallet.address, "pending"],
    };
    const { body } = await this.#node.post("/evm", request);
    const terms = {
      chainId: 998,
      nonce: Number(body.result ?? 0),
      gas: 80_000n,
      maxFeePerGas: 10n ** 9n,
    };
    const action = { type: "evmRawTx", data: await wallet.signTransaction({ ...call, ...terms }) };
    const nonce = Date.now();
    await this.#send({
      action,
      nonce,
      signature: await signL1Action({ wallet, action, nonce, isTestnet: true }),
    });
  }

  async #control() {
    const kind = this.#int(1, 4);
    if (kind === 2) await this.#dev({ type: "mine" });
    if (kind === 1) await this.#dev({ type: "advanceTime", ms: this.#int(HOUR / 4, 3 * HOUR) });
    if (kind > 2)
      await this.#dev({ type: "setOracle", coin: "ETH", px: `${this.#int(2980, 3020)}` });
  }

  #dev(request) {
    this.onRequest(++this.requests, request.type);
    return this.#node.dev(request);
  }

  async #send(signed) {
    this.onRequest(++this.requests, signed.action.type);
    const answer = await this.#node.transport.request("exchange", signed);
    (this.open ?? this.kept).actions.set(actionId(signed), structuredClone(answer));
    return answer;
  }
}

function promises() {
  return { actions: new Map(), hashes: [] };
}
