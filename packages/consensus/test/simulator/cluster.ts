// Runs real replicas on a made-up network and clock. The seed decides everything.
import { unsafeUniformIntDistribution, xoroshiro128plus } from "pure-rand";
import { CHAIN_ID, keyOf, memberOf, recover } from "../keys.ts";
import { falsify } from "./liar.ts";
import { Monitor, Violation } from "./monitor.ts";

const START = Date.UTC(2026, 0, 1);
const HEALS_AT = START + 2000;
const GIVES_UP_AT = HEALS_AT + 30_000;
const TIMING = { idleInterval: 60, roundTimeout: 80, heartbeatInterval: 250, jailAfter: 1000 };
const BLOCKS_AFTER_HEALING = 5;
/** What repeats, restarts and a change of broadcasters bring about. */
const HARMLESS =
  /^(?:AddTxDuplicate|AddTxCommitted|BlockAlreadyRegistered|TxUnexpectedBroadcaster)$/;

/** `code` is the consensus package. Throws a violation, or says what the run went through. */
export function simulate(code, seed) {
  return new Cluster(code, seed).run();
}

class Cluster {
  now = START;
  /** By time. */
  agenda = new Map();
  seen = { commits: 0, timeouts: 0, restarts: 0, lies: 0, evidence: 0, fetches: 0, synced: 0 };

  constructor(code, seed) {
    const generator = xoroshiro128plus(seed);
    generator.unsafeJump();
    this.random = (min, max) => unsafeUniformIntDistribution(min, max, generator);
    this.code = code;
    this.domain = withDigestsKept(new code.Domain(CHAIN_ID, recover));
    this.lossPercent = this.random(0, 20);
    this.blocksPerSet = this.random(4, 40);

    const count = [4, 4, 4, 5, 7][this.random(0, 4)];
    const liars = this.random(0, 3) === 0 ? 0 : Math.floor((count - 1) / 3);
    this.sets = [0, 1, 2].map(() => this.drawSet(count, liars));
    const indexes = [...Array(count).keys(), ...Array(liars).keys()];
    this.nodes = indexes.map((index) => ({
      key: keyOf(index),
      isHonest: index >= liars,
      side: 0,
      skew: this.random(-20, 20),
      disk: { record: null, held: [], chain: [] },
    }));
    const byzantine = this.nodes.flatMap(({ key, isHonest }) => (isHonest ? [] : key.address));
    this.monitor = new Monitor(code.blockHash, CHAIN_ID, this.sets[0], byzantine);
  }

  /** The first `liars` always hold under a third. */
  drawSet(count, liars) {
    const maxPower = this.random(1, 3);
    const members = Array.from({ length: count }, (_, index) =>
      memberOf(index, this.random(1, maxPower), this.chance(10) ? "jailed" : "voting"),
    );
    const stake = (some) =>
      some.reduce((sum, { power, standing }) => sum + (standing === "voting" ? power : 0n), 0n);
    const isSound = 3n * stake(members.slice(0, liars)) < stake(members);
    return isSound ? members : this.drawSet(count, liars);
  }

  run() {
    for (const node of this.nodes) this.boot(node);
    this.every(100, 500, () => this.partition());
    this.every(100, 700, () => {
      const victims = this.chance(10) ? this.nodes : [this.anyNode()];
      if (!this.isHealed) for (const node of victims) this.crash(node);
    });
    this.every(10, 120, () => this.submit(this.anyNode()));
    this.every(5, 40, () => this.sync(this.anyNode(), this.anyNode()));

    const honest = this.nodes.filter(({ isHonest }) => isHonest);
    let goal = Infinity;
    for (; !honest.every(({ disk }) => hasProgressed(disk.chain, goal)); this.now++) {
      if (this.now === HEALS_AT)
        goal = Math.max(...honest.map(({ disk }) => disk.chain.length)) + BLOCKS_AFTER_HEALING;
      if (this.now > GIVES_UP_AT) throw new Violation("stall", `height ${goal} is never reached`);
      for (const task of this.agenda.get(this.now) ?? []) task();
      this.agenda.delete(this.now);
      for (const node of this.nodes) {
        if (node.replica?.wakeAt <= this.now + node.skew) this.step(node, { type: "tick" });
      }
    }
    const tip = this.code.blockHash(honest[0].disk.chain[goal - 1].header);
    return { ...this.seen, epochs: this.monitor.epochs, tip };
  }

  boot(node) {
    const { code, domain } = this;
    const { record, held, chain } = node.disk;
    const handover = chain.findLast(({ header }) => header.nextSet)?.header;
    const epoch = handover ? code.epochAfter(handover) : code.firstEpoch(CHAIN_ID, this.sets[0]);
    const block = chain.length > 0 ? code.asParent(chain.at(-1).header) : epoch.anchor;
    const terms = { domain, key: node.key, timing: TIMING, hardfork: 3, takesControls: false };
    const recentTxs = chain.flatMap(({ txs }) => txs);
    const executed = this.executed(chain.length);
    node.replica = new code.Replica(terms, {
      tip: { block, epoch },
      executed,
      record,
      held,
      recentTxs,
    });
  }

  /** The made-up application changes its validators every so many blocks. */
  executed(height) {
    const members = this.sets[Math.floor(height / this.blocksPerSet) % this.sets.length];
    return { height, members, broadcasters: new Set(), clockLead: 0, dueTime: Infinity };
  }

  step(node, event) {
    const { replica, disk } = node;
    if (!replica) return;
    const effects = replica.step(event, this.now + node.skew);
    const mayCrash = effects.record && !this.isHealed;
    if (mayCrash && this.chance(1)) return this.crash(node);
    disk.record = effects.record ?? disk.record;
    disk.held.push(...effects.held);
    disk.chain.push(...effects.committed);
    // What is on disk counts as signed, even if the crash keeps it from the wire.
    const sends = effects.sends.map((send) => this.tamper(node, send));
    for (const { message } of sends) this.monitor.sent(node.key.address, message);
    if (node.isHonest) this.watch(node, event, effects);
    if (mayCrash && this.chance(1)) return this.crash(node);

    for (const { to, message } of sends) {
      const event = { type: "message", from: node.key.address, message };
      for (const other of this.nodes.filter(({ key }) => to.includes(key.address)))
        this.deliver(node, other, () => this.step(other, event));
    }
    if (effects.committed.length === 0) return;
    const height = disk.chain.length;
    node.executesAt = Math.max(node.executesAt ?? 0, this.now) + this.random(1, 8);
    this.after(node.executesAt - this.now, () => {
      if (node.replica === replica)
        this.step(node, { type: "executed", executed: this.executed(height) });
    });
  }

  watch(node, event, { committed, notices, refusal }) {
    if (refusal && event.type === "synced") throw new Violation("unprovable commit", refusal.code);
    for (const block of committed) this.monitor.committed(node.key.address, block);
    this.seen.commits += committed.length;
    if (event.type === "synced") this.seen.synced += committed.length;
    if (event.message?.type === "fetched") this.seen.fetches++;
    for (const notice of notices) {
      if (notice.type === "timedOut") this.seen.timeouts++;
      const isHonest = (address) =>
        this.nodes.some((other) => other.key.address === address && other.isHonest);
      if (notice.type === "refused" && isHonest(notice.from) && !HARMLESS.test(notice.code))
        throw new Violation("honest message refused", notice.code);
      if (notice.type !== "doubleSigned") continue;
      this.seen.evidence++;
      const { validator } = notice.evidence;
      if (isHonest(validator)) throw new Violation("double signing", validator);
    }
  }

  tamper({ isHonest, key }, { to, message }) {
    if (isHonest || message.type !== "proposal" || this.chance(40)) return { to, message };
    const { code, domain, random, monitor } = this;
    this.monitor.sent(key.address, message);
    const lie = falsify(code, { domain, key, random, headers: monitor.headers }, message);
    if (lie !== message) this.seen.lies++;
    return { to, message: lie };
  }

  deliver(from, to, arrive) {
    if (this.isHealed) return this.after(this.random(1, 10), arrive);
    if (from.side !== to.side || this.chance(this.lossPercent)) return;
    this.after(this.chance(10) ? this.random(20, 300) : this.random(1, 15), arrive);
    if (this.chance(2)) this.after(this.random(1, 300), arrive);
  }

  /** What the network's range requests do. */
  sync(node, source) {
    const blocks = source.disk.chain.slice(node.disk.chain.length);
    if (blocks.length === 0 || !source.replica) return;
    this.deliver(source, node, () => {
      for (const block of blocks) {
        const isNext = block.header.height === node.disk.chain.length + 1;
        if (isNext) this.step(node, { type: "synced", block });
      }
    });
  }

  submit(node) {
    const tx = this.code.sealTx(this.domain, node.key, this.now, this.code.bodyOf([]));
    this.step(node, { type: "tx", tx });
  }

  partition() {
    const isSplit = this.chance(50);
    for (const node of this.nodes) node.side = isSplit && this.chance(35) ? 1 : 0;
  }

  crash(node) {
    if (!node.replica) return;
    node.replica = null;
    this.seen.restarts++;
    this.after(this.chance(50) ? 1 : this.random(1, 400), () => this.boot(node));
  }

  get isHealed() {
    return this.now >= HEALS_AT;
  }

  anyNode() {
    return this.nodes[this.random(0, this.nodes.length - 1)];
  }

  chance(percent) {
    return this.random(1, 100) <= percent;
  }

  after(delay, task) {
    const time = this.now + delay;
    this.agenda.set(time, [...(this.agenda.get(time) ?? []), task]);
  }

  every(min, max, task) {
    this.after(this.random(min, max), () => {
      task();
      this.every(min, max, task);
    });
  }
}

/** Far enough, and with a bundle that was sent after the network healed. */
function hasProgressed(chain, goal) {
  const isLate = ({ txs }) => txs.some(({ nonce }) => nonce >= HEALS_AT);
  return chain.length >= goal && chain.some(isLate);
}

/** Every node hashes the same statements, and Keccak would be most of the run. */
function withDigestsKept(domain) {
  const digests = new Map();
  const compute = domain.digest.bind(domain);
  domain.digest = (statement) => {
    const { type, epoch, round, blockHash, qcRound, nonce, bodyHash } = statement;
    const key = `${type} ${epoch ?? nonce} ${round} ${blockHash ?? qcRound ?? bodyHash}`;
    if (!digests.has(key)) digests.set(key, compute(statement));
    return digests.get(key);
  };
  return domain;
}
