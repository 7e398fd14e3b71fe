import type { ActionResponse, Address } from "@hl-replica/protocol";
import { invariant } from "../invariant.ts";
import type { BlockContext } from "./context.ts";

export type Handler<Body> = (ctx: BlockContext, user: Address, body: Body) => ActionResponse;

type VariantHandlers<Whole> = {
  readonly [Key in Exclude<keyof Whole, "type">]-?: Handler<Exclude<Whole[Key], undefined>>;
};

/** The handler of an action, or of a part of one, whose one key says what it does. */
export function byVariant<Whole extends object>(handlers: VariantHandlers<Whole>): Handler<Whole> {
  return (ctx, user, whole) => {
    const [key, body] = Object.entries(whole).find(([name]) => name !== "type") ?? [];
    invariant(key !== undefined, "the schema has checked that there is one variant");
    return Reflect.apply(Reflect.get(handlers, key), undefined, [ctx, user, body]);
  };
}
