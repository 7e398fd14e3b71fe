// Sees every message and commit, and shares no code with what it judges. It goes by what honest
// validators really sent, and supposes that Byzantine ones have signed everything.

export class Violation extends Error {
  constructor(kind, detail) {
    super(`${kind}: ${detail}`);
    this.kind = kind;
  }
}

export class Monitor {
  /** By hash. */
  headers = new Map();
  #hashOf;
  #byzantine;
  #sets;
  #anchors = new Set();
  #chain = new Map();
  #voters = new Map();
  #signed = new Map();
  #timeouts = new Map();

  constructor(hashOf, chainId, founders, byzantine) {
    this.#hashOf = hashOf;
    this.#byzantine = byzantine;
    this.#sets = [founders];
    this.#anchors.add(chainId);
  }

  get epochs() {
    return this.#sets.length;
  }

  sent(address, message) {
    const { header } = message.block ?? {};
    if (message.type === "proposal") this.headers.set(this.#hashOf(header), header);
    if (this.#byzantine.includes(address)) return;
    if (message.type === "proposal") this.#once("proposal", address, header, this.#hashOf(header));
    if (message.type === "vote") this.#voted(address, message.vote);
    if (message.type === "timeout") {
      const { qc, round } = message.timeout;
      const signers = entry(this.#timeouts, `${qc.epoch} ${round}`, new Map());
      signers.set(address, Math.min(qc.round, signers.get(address) ?? Infinity));
    }
  }

  committed(address, { header }) {
    const hash = this.#hashOf(header);
    const known = this.#chain.get(header.height);
    if (known && known !== hash)
      throw new Violation("fork", `${address} commits another block ${header.height}`);
    if (known) return;
    if (!this.#hasTwoChain(hash))
      throw new Violation("unfounded commit", `${address} at height ${header.height}`);
    this.#chain.set(header.height, hash);
    if (!header.nextSet) return;
    this.#sets.push(header.nextSet);
    this.#anchors.add(hash);
  }

  #voted(address, vote) {
    const { epoch, round, blockHash } = vote;
    if (!this.#once("vote", address, vote, blockHash)) return;
    const timeouts = this.#timeouts.get(`${epoch} ${round}`);
    if (timeouts?.has(address)) throw new Violation("vote after timeout", `${address} in ${round}`);
    entry(this.#voters, blockHash, []).push(address);

    const { qc } = this.headers.get(blockHash);
    if (!this.#anchors.has(qc.blockHash) && !this.#isCertified(qc.blockHash))
      throw new Violation("uncertified parent", `${address} votes in round ${round}`);
    const before = [...(this.#timeouts.get(`${epoch} ${round - 1}`) ?? [])];
    const unlocked = before.filter(([, qcRound]) => qcRound <= qc.round).map(([signer]) => signer);
    if (qc.round !== round - 1 && !this.#isQuorum(epoch, unlocked))
      throw new Violation("broken lock", `${address} votes in round ${round} on ${qc.round}`);
  }

  /** False if it only repeats itself. */
  #once(kind, address, { epoch, round }, hash) {
    const key = `${kind} ${address} ${epoch} ${round}`;
    const known = this.#signed.get(key);
    if (known && known !== hash) throw new Violation("double signing", key);
    this.#signed.set(key, hash);
    return !known;
  }

  #hasTwoChain(hash) {
    const { round } = this.headers.get(hash);
    return [...this.headers].some(([childHash, child]) => {
      if (child.qc.blockHash !== hash) return false;
      const isDirect = child.round === round + 1 && this.#isCertified(childHash);
      return isDirect || this.#hasTwoChain(childHash);
    });
  }

  #isCertified(hash) {
    return this.#isQuorum(this.headers.get(hash).epoch, this.#voters.get(hash) ?? []);
  }

  #isQuorum(epoch, honest) {
    let [given, total] = [0n, 0n];
    for (const { signer, power, standing } of this.#sets[epoch]) {
      if (standing !== "voting") continue;
      total += power;
      if (honest.includes(signer) || this.#byzantine.includes(signer)) given += power;
    }
    return 3n * given > 2n * total;
  }
}

function entry(map, key, fresh) {
  if (!map.has(key)) map.set(key, fresh);
  return map.get(key);
}
