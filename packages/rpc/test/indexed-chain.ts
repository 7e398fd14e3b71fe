import { explore, History } from "@hl-replica/storage";
import { onTestFinished } from "vitest";
import { views } from "../../engine/src/index.ts";
import { Gate } from "../../node/src/gate.ts";
import { tempFolder } from "../../storage/test/temp-folder.ts";
import { booksOf, EXPLORER_REQUESTS, INFO_REQUESTS } from "../src/index.ts";

/** An engine `Scenario` with a history index, as a backend. Blocks are indexed by `settle`. */
export async function indexedChain(ex) {
  const history = await History.open(tempFolder());
  onTestFinished(() => history.close());
  const { state } = ex;
  const [gate, listeners, unindexed] = [new Gate(), [], []];
  const readers = () => ({ state, books: booksOf(state), history: history.reader });

  // A scenario makes many blocks before one is indexed, so values are taken as each one ends.
  const execute = ex.block.bind(ex);
  ex.block = (entries) => {
    const responses = execute(entries);
    const users = [...state.accounts.users];
    const worth = new Map(users.map((user) => [user, views.accountValue(state, user)]));
    const appraiser = {
      account: (user) => worth.get(user) ?? views.accountValue(state, user),
      tokens: (name, amount) => views.tokenValue(state, name, amount),
    };
    const { height, time } = state;
    unindexed.push({ height, time, events: ex.last, explored: explore(ex.last), appraiser });
    return responses;
  };

  const settle = () =>
    gate.change(async () => {
      for (const addition of unindexed.splice(0)) {
        const news = await history.add(addition);
        for (const listener of listeners) listener.onNews(readers(), news);
      }
    });

  return {
    history,
    settle,
    /** Indexes events that no engine made, as a block of their own. */
    inject(time, events) {
      unindexed.push({ height: state.height, time, events });
    },
    /** An `/info` or explorer answer, as a client would get it. */
    async ask(body) {
      await settle();
      const request = INFO_REQUESTS.get(body.type) ?? EXPLORER_REQUESTS.get(body.type);
      return JSON.parse(JSON.stringify(await request.answer(readers(), body)));
    },
    backend: {
      read: (query) => gate.read(() => query(readers())),
      listen: (listener) => listeners.push(listener),
      measure() {},
      submit: null,
      control: null,
    },
  };
}
