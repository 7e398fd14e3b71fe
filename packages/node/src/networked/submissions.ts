import { setTimeout as sleep } from "node:timers/promises";
import { actionText } from "@hl-replica/consensus";
import {
  type BlockResult,
  type BlockSigners,
  type Hex,
  InputError,
  type Millis,
  outerSigner,
  SECOND,
  type SignedAction,
} from "@hl-replica/protocol";
import { MAX_WAITING_ACTIONS, MAX_WAITING_BYTES } from "../devnet/producer.ts";
import type { Pipeline } from "../pipeline.ts";
import type { Receipt, Sequencer } from "../sequencer.ts";
import { type Dispatch, MAX_ACTION_BYTES, type Relay } from "./relay.ts";

const MAX_WAIT: Millis = 30 * SECOND;
/** A copy does no harm: its nonce is used by then. */
const RESEND_AFTER: Millis = 5 * SECOND;
const POLL: Millis = 10;

interface Waiting {
  readonly text: string;
  readonly r: Hex;
  readonly since: Millis;
  sentAt: Millis;
  /** Null while the relay has it. */
  dispatch: Dispatch | null;
  resolve(receipt: Receipt): void;
  reject(error: InputError): void;
}

/** The actions that this node's clients wait for. It knows them again in whoever's block. */
export class Submissions implements Sequencer {
  readonly #pipeline: Pipeline;
  readonly #relay: Relay;
  /** By a part of the signature, which is quicker to look up than the text. */
  readonly #waiting = new Map<Hex, Set<Waiting>>();
  #count = 0;
  #bytes = 0;
  #isStopped = false;

  constructor(pipeline: Pipeline, relay: Relay) {
    this.#pipeline = pipeline;
    this.#relay = relay;
    pipeline.addReader((result, signers) => this.#answer(result, signers));
  }

  get now(): Millis {
    const { clockLead, time } = this.#pipeline.state;
    return Math.max(Date.now() + clockLead, time);
  }

  async submit(signed: SignedAction): Promise<Receipt> {
    const text = actionText(signed);
    if (this.#isStopped) throw new InputError("unavailable", "The node is shutting down.");
    if (Buffer.byteLength(text) > MAX_ACTION_BYTES)
      throw new InputError("tooLarge", `the action is over ${MAX_ACTION_BYTES} bytes long`);
    if (this.#count >= MAX_WAITING_ACTIONS || this.#bytes + text.length > MAX_WAITING_BYTES)
      throw new InputError("unavailable", "Too many actions are waiting. Try again.");

    return new Promise((resolve, reject) => {
      const { r } = signed.signature;
      const since = performance.now();
      const waiting = { text, r, since, sentAt: since, dispatch: null, resolve, reject };
      this.#waiting.set(r, (this.#waiting.get(r) ?? new Set()).add(waiting));
      this.#count++;
      this.#bytes += text.length;
      this.#send(waiting);
    });
  }

  /** The validators make blocks unasked, so it only waits for them. */
  async mine(): Promise<number> {
    const pipeline = this.#pipeline;
    const goal = this.now;
    let { height } = pipeline.head;
    for (
      let waited = 0;
      (await pipeline.gate.read(() => pipeline.state.time)) < goal;
      waited += POLL
    ) {
      if (pipeline.head.height > height) waited = 0;
      height = pipeline.head.height;
      if (this.#isStopped || waited > MAX_WAIT)
        throw new InputError("unavailable", "The validators make no blocks.");
      await sleep(POLL);
    }
    return pipeline.head.height;
  }

  tick(): void {
    const now = performance.now();
    for (const waiting of this.#all) {
      const { dispatch, since, sentAt } = waiting;
      if (now - since > MAX_WAIT) {
        this.#fail(
          waiting,
          `No block took the action within ${MAX_WAIT / SECOND} s. One still may.`,
        );
      } else if (dispatch === "noRoute") {
        this.#send(waiting);
      } else if (dispatch === "mempool") {
        if (!this.#relay.hasMempool && now - sentAt >= RESEND_AFTER) this.#send(waiting);
      } else if (dispatch !== null && typeof dispatch !== "string") {
        if (dispatch.connection.isOpen && now - sentAt < RESEND_AFTER) continue;
        this.#relay.distrust(dispatch);
        this.#send(waiting);
      }
    }
  }

  stop(): void {
    this.#isStopped = true;
    for (const waiting of this.#all)
      this.#fail(waiting, "The node is shutting down. The action may still reach a block.");
  }

  #send(waiting: Waiting): void {
    waiting.dispatch = null;
    waiting.sentAt = performance.now();
    const onDispatch = (to: Dispatch): void => {
      waiting.dispatch = to;
      if (to === "refused") this.#fail(waiting, "The mempool takes no more now. Try again.");
    };
    this.#relay.send({ text: waiting.text, onDispatch });
  }

  #answer({ block, responses }: BlockResult, signers: BlockSigners): void {
    if (this.#count === 0) return;
    for (const [bundle, { actions }] of block.bundles.entries()) {
      for (const [at, signed] of actions.entries()) {
        const alike = this.#waiting.get(signed.signature.r);
        const text = alike && actionText(signed);
        const waiting = alike && [...alike].find((other) => other.text === text);
        const result = responses[bundle]?.[at];
        if (!waiting || !result) continue;
        this.#remove(waiting);
        const signer = outerSigner(signers[bundle]?.[at]);
        waiting.resolve({ ...result, height: block.height, signer });
      }
    }
  }

  #fail(waiting: Waiting, cause: string): void {
    this.#remove(waiting);
    waiting.reject(new InputError("unavailable", cause));
  }

  #remove(waiting: Waiting): void {
    const alike = this.#waiting.get(waiting.r);
    if (!alike?.delete(waiting)) return;
    if (alike.size === 0) this.#waiting.delete(waiting.r);
    this.#count--;
    this.#bytes -= waiting.text.length;
  }

  get #all(): Waiting[] {
    return [...this.#waiting.values()].flatMap((alike) => [...alike]);
  }
}
