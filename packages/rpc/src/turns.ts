/** Starts tasks in the order that they came, and only so many at once. */
export class Turns {
  #free: number;
  readonly #waiting: (() => void)[] = [];

  constructor(atOnce: number) {
    this.#free = atOnce;
  }

  async run<Result>(task: () => Result | Promise<Result>): Promise<Result> {
    await new Promise<void>((start) => {
      if (this.#free-- > 0) start();
      else this.#waiting.push(start);
    });
    try {
      return await task();
    } finally {
      this.#free++;
      this.#waiting.shift()?.();
    }
  }
}
