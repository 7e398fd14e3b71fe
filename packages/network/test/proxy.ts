import { once } from "node:events";
import { connect, createServer } from "node:net";
import { wire } from "@hl-replica/consensus";
import { onTestFinished } from "vitest";
import { encodeFrame, FrameReader, MAX_FRAME_BYTES } from "../src/frames.ts";
import { packet } from "../src/packets.ts";
import { frameOf } from "../src/peer.ts";

const HANDSHAKE_FRAMES = 3;

/**
 * Stands in front of an honest node, and makes a faulty peer of it. `alter` is given each packet that
 * the node sends, and returns a packet, raw bytes or null. It may take its time.
 */
export async function faultyPeer(target, alter) {
  const sockets = new Set();
  const server = createServer((client) => {
    const node = connect(target.port, target.ip);
    for (const [socket, other] of [
      [client, node],
      [node, client],
    ]) {
      sockets.add(socket.setNoDelay(true));
      socket.on("error", () => {}).on("close", () => other.destroy());
    }
    client.pipe(node);
    const reader = new FrameReader(MAX_FRAME_BYTES);
    let frames = 0;
    let turn = Promise.resolve();
    const pass = async (payload) => {
      if (client.destroyed) return;
      if (++frames <= HANDSHAKE_FRAMES) return client.write(encodeFrame(payload));
      const altered = await alter(wire.decode(packet, payload), client);
      if (altered) client.write(Buffer.isBuffer(altered) ? altered : frameOf(altered));
    };
    node.on("data", (bytes) => {
      for (const payload of reader.read(bytes)) turn = turn.then(() => pass(payload));
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return { ip: "127.0.0.1", port: server.address().port };
}

export function onReply(type, alter) {
  return async (sent, client) => {
    if (sent.reply?.type !== type) return sent;
    const altered = await alter(sent.reply, client);
    return altered?.type === type ? { ...sent, reply: altered } : altered;
  };
}

export function rawFrame(flag, length, payload = Buffer.alloc(0)) {
  const head = Buffer.of(0, 0, 0, 0, flag);
  head.writeUInt32BE(length);
  return Buffer.concat([head, payload]);
}

/** 4 MiB of LZ4 that would give a gigabyte: one letter, and then a match that repeats it. */
export function bomb(statedLength) {
  const block = [Buffer.of(0x1f, 0x61, 1, 0), Buffer.alloc(4 << 20, 0xff), Buffer.of(0, 0)];
  const payload = Buffer.concat([Buffer.alloc(4), ...block]);
  payload.writeUInt32LE(statedLength);
  return rawFrame(1, payload.length, payload);
}

/** Each lie, by the name under which it must be refused. */
export const LIES = {
  // Each voter's place is taken by its neighbour's signature.
  BadSignature: onReply("blocks", ({ blocks }) => ({
    type: "blocks",
    blocks: blocks.map((block) => {
      const { votes } = block.proof.grandchildQc;
      const forged = votes.map((vote, at) => ({ ...vote, signature: votes.at(at - 1).signature }));
      const grandchildQc = { ...block.proof.grandchildQc, votes: forged };
      return { ...block, proof: { ...block.proof, grandchildQc } };
    }),
  })),
  FrameTooLarge: onReply("blocks", () => rawFrame(0, 0xffffffff, Buffer.alloc(1 << 20))),
  FrameExpandsTooFar: onReply("blocks", () => bomb(1 << 30)),
  PeerSilent: onReply("blocks", () => new Promise(() => {})),
};

export const wrongChunk = (index) => {
  let count = 0;
  return onReply("chunk", (reply) =>
    count++ < index ? reply : { ...reply, bytes: reply.bytes.map((byte) => byte ^ 1) },
  );
};
