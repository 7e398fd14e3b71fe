// The page's address is all in the hash, so that the node serves one path and links can be shared.
import { signal } from "@preact/signals";

export interface Route {
  readonly view: string;
  /** A height, hash, address or coin. */
  readonly subject: string;
  readonly options: URLSearchParams;
}

export function readRoute(hash: string): Route {
  const [, view = "", subject = "", query] = /^#?\/?([^/?]*)\/?([^?]*)\??(.*)$/.exec(hash) ?? [];
  return { view, subject: decoded(subject), options: new URLSearchParams(query) };
}

export const route = signal(readRoute(location.hash));

addEventListener("hashchange", () => {
  route.value = readRoute(location.hash);
});

export function href(
  view: string,
  subject?: string | number,
  options?: Record<string, string>,
): string {
  const path = subject === undefined ? view : `${view}/${encodeURIComponent(subject)}`;
  return options ? `#/${path}?${new URLSearchParams(options)}` : `#/${path}`;
}

/** The present address with one option changed. */
export function withOption(name: string, value: string): string {
  const { view, subject, options } = route.value;
  return href(view, subject || undefined, { ...Object.fromEntries(options), [name]: value });
}

/** The address's value for the option if it is among the choices, and otherwise the first of them. */
export function optionOf<Choice extends string>(
  name: string,
  choices: readonly [Choice, ...Choice[]],
): Choice {
  return choices.find((choice) => choice === route.value.options.get(name)) ?? choices[0];
}

export const isHeight = (text: string): boolean => /^\d{1,15}$/.test(text);
export const isAddress = (text: string): boolean => /^0x[\da-f]{40}$/i.test(text);
export const isHash = (text: string): boolean => /^0x[\da-f]{64}$/i.test(text);

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // Typed by hand, with a bare percent sign.
    return text;
  }
}
