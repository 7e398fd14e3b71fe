import { once } from "node:events";
import { onTestFinished } from "vitest";
import WebSocket from "ws";

/** A bare client of `/ws` that keeps all it is sent. It ends with the test. */
export async function connect(url) {
  const socket = new WebSocket(`${url.replace("http", "ws")}/ws`);
  onTestFinished(() => socket.terminate());
  const received = [];
  let [taken, isClosed, wake] = [0, false, () => {}];
  socket.on("message", (text) => {
    received.push(JSON.parse(text));
    wake();
  });
  const closed = new Promise((resolve) => {
    socket.once("close", (code, reason) => {
      isClosed = true;
      resolve({ code, reason: String(reason) });
      wake();
    });
  });
  await once(socket, "open");

  const send = (request) =>
    socket.send(typeof request === "string" ? request : JSON.stringify(request));
  /** The first message that no earlier call has given. */
  async function next() {
    while (taken === received.length) {
      if (isClosed) throw new Error(`The socket closed: ${JSON.stringify(await closed)}`);
      await new Promise((resolve) => {
        wake = resolve;
      });
    }
    return received[taken++];
  }
  function ask(request) {
    send(request);
    return next();
  }
  return {
    socket,
    received,
    closed,
    send,
    next,
    ask,
    subscribe: (subscription) => ask({ method: "subscribe", subscription }),
    unsubscribe: (subscription) => ask({ method: "unsubscribe", subscription }),
    /** Reads on to the first message that passes. */
    async until(isWanted) {
      for (let message = await next(); ; message = await next()) {
        if (isWanted(message)) return message;
      }
    },
  };
}
