import type { ActionOf, ActionResponse, Address } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { OK, reject } from "../wording.ts";

const AGENTS_PER_SUB_ACCOUNT = 2;
const MAX_NAME_CHARS = 16;
const EXPIRY_SUFFIX = /(?:^| )valid_until (\d{1,15})$/;

export function approveAgent(
  { state, rules, now }: BlockContext,
  user: Address,
  { agentAddress: address, agentName = "" }: ActionOf<"approveAgent">,
): ActionResponse {
  const { users, agents } = state.accounts;
  const name = agentName.replace(EXPIRY_SUFFIX, "");
  const expiry = EXPIRY_SUFFIX.exec(agentName)?.[1];
  const validUntil = expiry === undefined ? null : Number(expiry);

  if (name.length > MAX_NAME_CHARS) return reject("agentName");
  if (validUntil !== null && validUntil < now) return reject("agentExpired");
  if (users.has(address)) return reject("agentIsUser");
  const holder = agents.at(address, now);
  if (holder && (holder.user !== user || holder.name !== name)) return reject("agentInUse");
  const otherNamed = agents.of(user, now).filter((agent) => agent.name && agent.name !== name);
  const limit =
    rules.maxNamedAgents + AGENTS_PER_SUB_ACCOUNT * state.accounts.peek(user).subAccounts.length;
  if (name && otherNamed.length >= limit) return reject("tooManyAgents", limit);

  agents.register({ address, user, name, validUntil }, now);
  return OK;
}
