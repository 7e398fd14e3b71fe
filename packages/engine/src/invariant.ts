/** Something that cannot happen did. The state is no longer trustworthy, so the node must stop. */
export class InvariantError extends Error {
  override readonly name = "InvariantError";
}

export function invariant(condition: unknown, claim: string): asserts condition {
  if (!condition) throw new InvariantError(`Broken invariant: ${claim}.`);
}
