import { DAY, field, HOUR, InputError, MINUTE, SECOND } from "@hl-replica/protocol";
import { type Command, InvalidArgumentError, Option } from "commander";

export function chainOption(description: string): Option {
  return new Option("--chain <name>", description).choices(field.chain.options);
}

export function spotMetaOption(): Option {
  const purpose = "a saved spotMeta answer, for the senders of EVM system transactions";
  return new Option("--spot-meta <file>", purpose);
}

export function forwardOption(description: string): Option {
  return new Option("--forward <url>", description).argParser(readUrl);
}

function readUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (url && /^https?:$/.test(url.protocol) && !url.search && !url.hash && !url.username)
    return url;
  throw new InvalidArgumentError("Expected an http or https URL, with no query or user name.");
}

/** Those of the options that the user has typed. */
export function givenFlags(command: Command, options: readonly Option[]): string[] {
  return options
    .filter((option) => command.getOptionValueSource(option.attributeName()) === "cli")
    .flatMap(({ long }) => long ?? []);
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`);
  };
}

export function notSupported(feature: string): InputError {
  return new InputError("unsupported", `${feature} is not supported by this release.`);
}

export const readAge = amountIn({ m: MINUTE, h: HOUR, d: DAY }, "90m, 48h or 7d");
export const readSpan = amountIn({ ms: 1, s: SECOND, m: MINUTE, h: HOUR }, "500ms, 30s or 2m");
export const readSize = amountIn({ kb: 1e3, mb: 1e6, gb: 1e9, tb: 1e12 }, "500MB or 2TB");

function amountIn(units: Record<string, number>, examples: string): (text: string) => number {
  return (text) => {
    const [, count, name = ""] =
      /^(\d{1,9}(?:\.\d{1,9})?) ?([a-z]{1,2})$/.exec(text.toLowerCase()) ?? [];
    const unit = units[name];
    if (unit === undefined)
      throw new InvalidArgumentError(`Expected an amount such as ${examples}.`);
    return Number(count) * unit;
  };
}
