// The load on a node. An HTTP library costs about as much as the server, and with two cores would
// set the rate of both sides. So the requests are bytes made once, and only their length is parsed.
import { once } from "node:events";
import { connect } from "node:net";
import { WebSocket } from "ws";

interface Load {
  readonly url: string;
  readonly bodies: readonly string[];
}

const CONNECTIONS = 64;

/** Sends the next request on one connection when the last is answered, until `next` gives none. */
function converse(
  url: string,
  next: () => Buffer | undefined,
  onAnswer: (body: Buffer) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const { hostname, port } = new URL(url);
    const socket = connect({ host: hostname, port: Number(port), noDelay: true });
    const send = (): unknown => {
      const request = next();
      return request ? socket.write(request) : socket.end(resolve);
    };
    let held: Buffer | null = null;
    socket.on("connect", send).on("error", reject);
    socket.on("data", (chunk: Buffer) => {
      held = held ? Buffer.concat([held, chunk]) : chunk;
      const start = held.indexOf("\r\n\r\n") + 4;
      const head = held.toString("latin1", 0, start);
      if (start < 4 || held.length < start + Number(/content-length: (\d+)/i.exec(head)?.[1]))
        return;
      if (!head.startsWith("HTTP/1.1 200")) return reject(new Error(`Refused: ${held}`));
      onAnswer(held.subarray(start));
      held = null;
      send();
    });
  });
}

function requestsOf({ url, bodies }: Load): Buffer[] {
  const head = `POST /info HTTP/1.1\r\nhost: ${new URL(url).host}\r\ncontent-type: application/json`;
  return bodies.map((body) =>
    Buffer.from(`${head}\r\ncontent-length: ${body.length}\r\n\r\n${body}`),
  );
}

const sockets: WebSocket[] = [];
const heard = { messages: 0, bytes: 0 };

export const CLIENT_TASKS = {
  /** To each request in turn. */
  async answers(load: Load): Promise<string[]> {
    const requests = requestsOf(load).values();
    const answers: string[] = [];
    await converse(
      load.url,
      () => requests.next().value,
      (body) => answers.push(String(body)),
    );
    return answers;
  },

  async hammer(load: Load & { readonly ms: number }) {
    const requests = requestsOf(load);
    const start = performance.now();
    let [sent, bytes] = [0, 0];
    const next = (): Buffer | undefined =>
      performance.now() - start < load.ms ? requests[sent++ % requests.length] : undefined;
    const count = ({ length }: Buffer): void => {
      bytes += length;
    };
    await Promise.all(Array.from({ length: CONNECTIONS }, () => converse(load.url, next, count)));
    return { answers: sent, bytes, ms: performance.now() - start };
  },

  async subscribe(terms: { url: string; subscription: object; count: number }): Promise<null> {
    while (sockets.length < terms.count) {
      const socket = new WebSocket(`${terms.url.replace("http", "ws")}/ws`);
      await once(socket, "open");
      socket.send(JSON.stringify({ method: "subscribe", subscription: terms.subscription }));
      await once(socket, "message");
      socket.on("message", (data: Buffer) => {
        heard.messages++;
        heard.bytes += data.length;
      });
      sockets.push(socket);
    }
    return null;
  },

  /** By all subscribers so far. */
  heard: async (_: null) => ({ ...heard }),
};

process.on(
  "message",
  async ({ name, terms }: { name: keyof typeof CLIENT_TASKS; terms: never }) => {
    process.send?.({ result: await CLIENT_TASKS[name](terms) });
  },
);
process.on("disconnect", () => process.exit());
