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

/** The answer as it is on the wire. */
export async function post({ url }, route, body) {
  const headers = { "content-type": "application/json" };
  const response = await fetch(url + route, {
    method: "POST",
    headers,
    body: JSON.stringify(body),
  });
  return { status: response.status, text: await response.text() };
}
