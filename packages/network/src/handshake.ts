// The dialler greets and the other answers with its chain, as official nodes do. The rest is this
// project's own: each sends a hello, and then signs both hellos if it has named a key.
import { randomBytes } from "node:crypto";
import { type Domain, type Key, keccak, wire } from "@hl-replica/consensus";
import { type Chain, type Hex, toHex } from "@hl-replica/protocol";
import type { Connection } from "./connection.ts";
import { LinkError } from "./faults.ts";
import { encodeFrame } from "./frames.ts";
import { type Hello, hello, linkProof, PROTOCOL_VERSION } from "./packets.ts";

/** No state, the group of blocks, and no id. */
const GREETING = Buffer.of(0, 0, 0);
const CHAIN_BYTES: Record<Chain, number> = { Testnet: 2, Mainnet: 3 };

export interface Identity extends Pick<Hello, "nodeId" | "publicIp" | "port"> {
  readonly chain: Chain;
  readonly domain: Domain;
  readonly key: Key | null;
}

export function randomId(): Hex {
  return toHex(randomBytes(32));
}

/** `onDone` runs before the next frame is read. A fault closes the connection. */
export function shakeHands(
  connection: Connection,
  own: Identity,
  isDialler: boolean,
  onDone: (peer: Hello) => void,
): void {
  const steps = handshakeSteps(own, isDialler, (payload) => connection.send(encodeFrame(payload)));
  steps.next();
  connection.onPayload = (payload) => {
    const step = steps.next(payload);
    if (step.done) onDone(step.value);
  };
}

/** Each `yield` waits for the peer's next frame. */
function* handshakeSteps(
  { chain, domain, key, nodeId, publicIp, port }: Identity,
  isDialler: boolean,
  send: (payload: Buffer) => void,
): Generator<void, Hello, Buffer> {
  const chainByte = Buffer.of(CHAIN_BYTES[chain]);
  if (isDialler) send(GREETING);
  const first = yield;
  if (isDialler ? first.length !== 1 : !first.equals(GREETING)) throw new LinkError("BadGreeting");
  if (isDialler && !first.equals(chainByte)) throw new LinkError("WrongChain", `not ${chain}`);
  if (!isDialler) send(chainByte);

  const signer = key?.address ?? null;
  const terms = { version: PROTOCOL_VERSION, chainId: domain.chainId, challenge: randomId() };
  const ownBytes = wire.encode(hello, { ...terms, nodeId, signer, publicIp, port });
  send(ownBytes);
  const peerBytes = yield;
  if (peerBytes[0] !== PROTOCOL_VERSION)
    throw new LinkError("WrongVersion", `${peerBytes[0]}, and this node ${PROTOCOL_VERSION}`);
  const peer = wire.decode(hello, peerBytes);
  if (peer.chainId !== domain.chainId) throw new LinkError("WrongChain", "its genesis differs");
  if (peer.nodeId === nodeId) throw new LinkError("SelfConnection");

  const [ownHello, peerHello] = [keccak(ownBytes), keccak(peerBytes)];
  const proof = key && domain.sign({ type: "link", isDialler, ownHello, peerHello }, key);
  send(wire.encode(linkProof, proof));
  const peerProof = wire.decode(linkProof, yield);
  const mirrored = { isDialler: !isDialler, ownHello: peerHello, peerHello: ownHello };
  const proved = peerProof && domain.signerOf({ type: "link", ...mirrored }, peerProof);
  if (proved !== peer.signer) throw new LinkError("BadLinkProof");
  return peer;
}
