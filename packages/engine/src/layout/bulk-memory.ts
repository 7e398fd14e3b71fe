/**
 * Zeroed memory for what is large in all. V8 answers every 64 MB of new array buffers with a full
 * collection, which at mainnet's size takes over a second. It does not count shared ones, and frees
 * them with the next collection that the heap itself asks for. Nothing here shares them.
 */
export function bulkMemory(bytes: number): ArrayBufferLike {
  return new SharedArrayBuffer(bytes);
}
