import { field } from "@hl-replica/protocol";
import { declare, type InfoRequest } from "./declare.ts";

const user = field.address;

/** Mainnet answers these from services outside the chain. Here each has a fixed, neutral answer. */
export const OFF_CHAIN_REQUESTS: Record<string, InfoRequest> = {
  gossipRootIps: declare("Off-chain: no peers", {}, () => []),
  isVip: declare("Off-chain: `false`", { user }, () => false),
  legalCheck: declare("Off-chain: allowed, with no restrictions", { user }, () => {
    return { acceptedTerms: true, userAllowed: true, restrictions: "n" };
  }),
  usdcRouting: declare("Off-chain: the bridge, both ways", {}, () => {
    return { depositRoute: "bridge", withdrawalRoute: "bridge" };
  }),
};
