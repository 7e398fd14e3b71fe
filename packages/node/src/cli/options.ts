import { field, InputError } from "@hl-replica/protocol";
import { InvalidArgumentError, Option } from "commander";

export function chainOption(description: string): Option {
  return new Option("--chain <name>", description).choices(field.chain.options);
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
