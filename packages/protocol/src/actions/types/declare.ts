// The order of a declaration's fields is the order in which the server serialises them, and
// therefore the order that signatures cover.
import { z } from "zod";
import { chain, quantity } from "../../input/fields.ts";

export interface ActionFacts {
  /** What its effect rests on: recorded data, the official documentation, or this project's choice. */
  readonly basis: "observed" | "documented" | "assumed";
  /** Whom `vaultAddress` may name. Without this the action takes none. */
  readonly onBehalfOf?: "subAccount" | "vault" | "either";
  /** Set on an L1 action that no agent may sign. */
  readonly needsOwnKey?: true;
}

const FACTS = new Map<string, ActionFacts>();

export function factsOf(type: string): ActionFacts | undefined {
  return FACTS.get(type);
}

type Declared<Type extends string, Shape extends z.ZodRawShape> = z.ZodObject<
  { type: z.ZodLiteral<Type> } & Shape
>;

export function declare<Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  summary: string,
  facts: ActionFacts,
  shape: Shape,
): Declared<Type, Shape> {
  FACTS.set(type, facts);
  return z.object({ type: z.literal(type), ...shape }).describe(summary);
}

type Optional<Shape extends z.ZodRawShape> = { [Key in keyof Shape]: z.ZodOptional<Shape[Key]> };

/** An object that has exactly one of these keys. */
export function oneOf<Shape extends z.ZodRawShape>(variants: Shape): z.ZodObject<Optional<Shape>> {
  return z.object(variants).partial().check(hasOneKeyOf(variants));
}

function hasOneKeyOf(variants: z.ZodRawShape): z.core.$ZodCheck<object> {
  const names = Object.keys(variants);
  return z.refine((value) => names.filter((name) => name in value).length === 1, {
    error: `expected exactly one of ${names.join(", ")}`,
  });
}

/** An action whose one key beside `type` says what it does. */
export function declareVariants<Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  summary: string,
  facts: ActionFacts,
  variants: Shape,
): Declared<Type, Optional<Shape>> {
  const declared = declare(type, summary, facts, oneOf(variants).shape);
  return declared.check(hasOneKeyOf(variants)).describe(summary);
}

export const DOCUMENTED: ActionFacts = { basis: "documented" };
export const ASSUMED: ActionFacts = { basis: "assumed" };

/** The fields that every user-signed action starts with. */
export const userSigned = { signatureChainId: quantity, hyperliquidChain: chain };

/** Handlers have their own, lower limits, which they refuse in words. */
export const shortText = z.string().max(100);
export const longText = z.string().max(2000);
export const percent = z
  .string()
  .regex(/^\d{1,9}(?:\.\d{1,18})?%$/, 'expected a text such as "1.5%"');
export const ip = z.union([z.ipv4(), z.ipv6()], { error: "expected an IP address" });

/** A field that is signed as null when it is left out. */
export function orNull<Schema extends z.ZodType>(
  schema: Schema,
): z.ZodDefault<z.ZodNullable<Schema>> {
  return schema.nullable().default(null);
}
