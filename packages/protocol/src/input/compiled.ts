import { z } from "zod";

/**
 * Gives the schema with zod's generated parser in front, which is made on first use. What that
 * parser refuses goes to the ordinary one, so the errors are the same.
 */
export function compiledOnUse<Schema extends z.ZodType>(schema: Schema): () => Schema {
  let compiled: Schema | undefined;
  return () => {
    compiled ??= z.compile(schema);
    return compiled;
  };
}
