import type { ExchangeState } from "./state.ts";

/**
 * Lets go of the objects of the users who are no longer in use, once enough have woken. It changes
 * nothing that can be seen. Whoever calls it must hold no profile, account, position or balance.
 */
export function restIdleUsers({ accounts, fees }: ExchangeState): void {
  const { awakeLimit } = accounts;
  accounts.profiles.rest(awakeLimit);
  accounts.nonces.signers.rest(awakeLimit);
  fees.accounts.rest(awakeLimit);
}
