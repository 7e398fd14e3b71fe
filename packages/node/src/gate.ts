import { InputError } from "@hl-replica/protocol";

/** Lets changes through one at a time, and queries only between them. */
export class Gate {
  #last: Promise<unknown> = Promise.resolve();

  /** If it fails, what it left cannot be trusted, and the gate refuses all that follows. */
  change<Result>(task: () => Result | Promise<Result>): Promise<Result> {
    const result = this.#last.then(task);
    this.#last = result.catch(() => {
      throw new InputError("unavailable", "The node has halted. Its log has the cause.");
    });
    this.#last.catch(() => {});
    return result;
  }

  /** False once a change has failed. */
  isSound(): Promise<boolean> {
    return this.read(() => true).catch(() => false);
  }

  /** The next change waits for the query's synchronous part only. */
  read<Answer>(query: () => Answer | Promise<Answer>): Promise<Answer> {
    return this.#last.then(query);
  }
}
