/** Joins entries that came oldest first to a list that is newest first. None is there twice. */
export function newest<Entry extends { readonly hash: string }>(
  added: readonly Entry[],
  known: readonly Entry[],
  heightOf: (entry: Entry) => number,
  count: number,
): Entry[] {
  const entries = [...added.slice(-count).reverse(), ...known];
  const distinct = [...new Map(entries.map((entry) => [entry.hash, entry])).values()];
  return distinct.sort((a, b) => heightOf(b) - heightOf(a)).slice(0, count);
}
