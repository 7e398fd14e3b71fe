/** Whether two values would be the same JSON, whatever the order of keys and case of addresses. */
export function isSameJson(a: unknown, b: unknown): boolean {
  return isSame(a, b, undefined);
}

/** The same, but a null stands for an absent key: releases of the node differ in which they write. */
export function isSameEvent(a: unknown, b: unknown): boolean {
  return isSame(a, b, null);
}

// Written out because it runs for every action, where `isDeepStrictEqual` is several times slower.
function isSame(a: unknown, b: unknown, absent: null | undefined): boolean {
  if (a === b) return true;
  if (typeof a === "string" && typeof b === "string") return unchecksummed(a) === unchecksummed(b);
  if (!isObject(a) || !isObject(b)) return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    if (!Array.isArray(a) || !Array.isArray(b) || a.length !== b.length) return false;
    for (let at = 0; at < a.length; at++) if (!isSame(a[at], b[at], absent)) return false;
    return true;
  }
  let keys = 0;
  for (const key in a) {
    const value = a[key];
    if (value === undefined || value === absent) continue;
    if (key === "__proto__" || !isSame(value, b[key], absent)) return false;
    keys++;
  }
  for (const key in b) if (b[key] !== undefined && b[key] !== absent) keys--;
  return keys === 0;
}

function unchecksummed(text: string): string {
  return text.replace(/0x[0-9a-fA-F]{40}\b/g, (address) => address.toLowerCase());
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
