const MAX_NAMED = 8;

/** What a fork could not take as it is, by cause. */
export class Gaps {
  readonly #subjects = new Map<string, Set<string>>();

  add(cause: string, subject: string): void {
    this.#subjects.set(cause, (this.#subjects.get(cause) ?? new Set()).add(subject));
  }

  lines(): string[] {
    return [...this.#subjects].map(([cause, subjects]) => {
      const named = [...subjects].slice(0, MAX_NAMED).join(", ");
      const more = subjects.size > MAX_NAMED ? ` and ${subjects.size - MAX_NAMED} more` : "";
      return `${cause}: ${named}${more}`;
    });
  }
}
