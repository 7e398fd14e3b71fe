/** What has been opened so far, to be closed in the opposite order. */
export class Releases {
  readonly #steps: (() => unknown)[] = [];

  add(step: () => unknown): void {
    this.#steps.push(step);
  }

  hold<Resource extends { close(): unknown }>(resource: Resource): Resource {
    this.add(() => resource.close());
    return resource;
  }

  /** Runs every step even if one fails, and then throws the first failure. */
  async close(): Promise<void> {
    const failures: unknown[] = [];
    for (const step of this.#steps.splice(0).reverse()) {
      try {
        await step();
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  /** Closes everything if `open` fails. */
  async unlessOpened<Opened>(open: () => Promise<Opened>): Promise<Opened> {
    try {
      return await open();
    } catch (error) {
      await this.close().catch(() => {});
      throw error;
    }
  }
}
