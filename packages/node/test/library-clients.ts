import { ExchangeClient, HttpTransport, InfoClient } from "@nktkas/hyperliquid";
import { privateKeyToAccount } from "viem/accounts";

/** The SDK's clients for a devnet of the library. `settings` go to the transport. */
export function clientsOf({ url, accounts }, settings = {}) {
  const transport = new HttpTransport({ apiUrl: url, rpcUrl: url, isTestnet: true, ...settings });
  return {
    transport,
    info: new InfoClient({ transport }),
    trader: (at) =>
      new ExchangeClient({ transport, wallet: privateKeyToAccount(accounts[at].privateKey) }),
  };
}
