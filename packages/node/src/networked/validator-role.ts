import { closedGate, GATES, type Key, type Notice } from "@hl-replica/consensus";
import { GOSSIP_PORT, isLoopback, type PeerNetwork } from "@hl-replica/network";
import { type Action, type Millis, messageOf, SECOND } from "@hl-replica/protocol";
import type { Logger } from "pino";
import { Duties } from "../devnet/duties.ts";
import type { Voice } from "../devnet/voice.ts";
import type { Pipeline } from "../pipeline.ts";
import type { Sequencer } from "../sequencer.ts";
import type { Driver } from "./driver.ts";

/** A node whose last block is older is catching up, and what is due in its state is past. */
const MAX_STATE_AGE: Millis = 10 * SECOND;
/** Between two lines of one kind, so that a faulty validator cannot fill the log. */
const LOG_INTERVAL: Millis = SECOND;

export interface RoleParts {
  readonly key: Key;
  readonly voice: Voice;
  readonly pipeline: Pipeline;
  readonly sequencer: Sequencer;
  readonly driver: Driver;
  readonly network: PeerNetwork;
  readonly appHashInterval: number;
  readonly log: Logger;
}

/** What a validator does beside voting on blocks. */
export class ValidatorRole {
  readonly #parts: RoleParts;
  readonly #duties: Duties;
  readonly #loggedAt = new Map<string, Millis>();
  #epoch = -1;

  constructor(parts: RoleParts) {
    const { pipeline, key, appHashInterval, driver } = parts;
    this.#parts = parts;
    this.#duties = new Duties(pipeline.state, key, appHashInterval);
    pipeline.addReader((result) => {
      this.#duties.watch(result);
      if (result.block.height % appHashInterval === 0) this.#sendDuties();
    });
    driver.listen((notice) => this.#onNotice(notice));
  }

  /** Between two blocks. */
  tick(): void {
    const { pipeline, network, driver, key, log } = this.#parts;
    this.#sendDuties();
    for (const [{ profile }] of pipeline.state.staking.voters) {
      const ip = profile.nodeIp;
      if (ip && !isLoopback(ip)) network.learn({ ip, port: GOSSIP_PORT, isValidator: true });
    }
    const { number: epoch, set } = driver.replica.tip.epoch;
    if (epoch === this.#epoch) return;
    this.#epoch = epoch;
    const gate = closedGate(set, key.address);
    if (gate) log.warn({ epoch, gate, cause: GATES[gate] }, "not voting in this epoch");
    else log.info({ epoch, validators: set.voters.length }, "voting in this epoch");
  }

  #sendDuties(): void {
    const { sequencer, pipeline } = this.#parts;
    const { now } = sequencer;
    if (now - pipeline.state.time > MAX_STATE_AGE) return;
    for (const action of this.#duties.due(now)) this.#send(action);
  }

  #onNotice(notice: Notice): void {
    const { log } = this.#parts;
    if (notice.type === "doubleSigned") {
      log.error(notice.evidence, "a validator has signed twice; voting to jail it");
      this.#send({ type: "voteJail", validator: notice.evidence.validator });
    } else if (notice.type === "unresponsive") {
      log.warn({ validator: notice.validator }, "a validator is silent or slow; voting to jail it");
      this.#send({ type: "voteJail", validator: notice.validator });
    } else if (notice.type === "timedOut") {
      const { round, suspect } = notice;
      if (this.#mayLog(notice.type)) log.warn({ round, suspect }, "round timed out");
    } else if (notice.type === "gated") {
      const { round, gate } = notice;
      if (this.#mayLog(gate)) log.info({ round, gate, cause: GATES[gate] }, "did not sign");
    } else if (!/^AddTx(?:Duplicate|Committed)$/.test(notice.code) && this.#mayLog(notice.code)) {
      log.warn({ from: notice.from, fault: notice.code, cause: notice.message }, "message refused");
    }
  }

  #send(action: Action): void {
    const { voice, log } = this.#parts;
    voice.send(action).catch((error: unknown) => {
      this.#duties.forgetSent();
      log.warn({ action: action.type, cause: messageOf(error) }, "a vote found no block");
    });
  }

  #mayLog(kind: string): boolean {
    const now = performance.now();
    if (now - (this.#loggedAt.get(kind) ?? -Infinity) < LOG_INTERVAL) return false;
    this.#loggedAt.set(kind, now);
    return true;
  }
}
