import type { ActionOf, ActionResponse, Address } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { OK, reject } from "../wording.ts";

const MAX_DISPLAY_NAME_CHARS = 20;

export function setDisplayName(
  { state: { accounts } }: BlockContext,
  user: Address,
  { displayName }: ActionOf<"setDisplayName">,
): ActionResponse {
  const profile = accounts.profile(user);
  if (displayName.length > MAX_DISPLAY_NAME_CHARS) {
    return reject("textLength", "Display name", 0, MAX_DISPLAY_NAME_CHARS);
  }
  if ((accounts.displayNames.get(displayName) ?? user) !== user) return reject("nameTaken");

  if (profile.displayName !== null) accounts.displayNames.delete(profile.displayName);
  profile.displayName = displayName || null;
  if (displayName) accounts.displayNames.set(displayName, user);
  return OK;
}

export function toggleDusting(
  { state }: BlockContext,
  user: Address,
  { toggleSpotDusting }: ActionOf<"spotUser">,
): ActionResponse {
  state.accounts.profile(user).keepsDust = toggleSpotDusting.optOut;
  return OK;
}

export function chooseBlockSize(
  { state }: BlockContext,
  user: Address,
  { usingBigBlocks }: ActionOf<"evmUserModify">,
): ActionResponse {
  if (!state.governance.settings.isEvmEnabled) return reject("evmDisabled");
  state.accounts.profile(user).usesBigBlocks = usingBigBlocks;
  return OK;
}
