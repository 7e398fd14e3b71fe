// Puts facts that arose elsewhere into a state, outside any block: no fee, no margin check and no
// event. Amounts are the engine's integers, and addresses are lower-case. A fact that the engine
// cannot hold throws an input error and changes nothing. `finish` must come last.
export { marketAt, perpAt } from "../markets.ts";
export { addAgent, addUser, setBalance, setCash, setMode } from "./accounts.ts";
export { finish } from "./finish.ts";
export { putLoan } from "./loans.ts";
export {
  addDex,
  addMarginTable,
  addPair,
  addPerp,
  addToken,
  type DexFacts,
  type PerpFacts,
  type PriceFacts,
  setPrices,
  type TableFacts,
} from "./markets.ts";
export { type OrderFacts, putOrder } from "./orders.ts";
export { netLots, type PositionFacts, putPosition, setLeverage } from "./positions.ts";
