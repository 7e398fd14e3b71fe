export {
  Accumulators,
  type HashCategory,
  type HashScheme,
  type SavedAccumulator,
} from "./app-hash.ts";
export { LTHASH_BACKEND, LtHash } from "./lthash.ts";
export { NobleSum } from "./noble-sum.ts";
