/** V8 forgets a shape that no object has. */
const specimens: object[] = [];

/**
 * V8 takes a field for a small integer until it meets a large one. It must then rebuild each object
 * of that shape at its next use, which for mainnet's orders takes seconds. A field that has once
 * held null takes any number as it is. The specimen is of no use afterwards.
 */
export function settleShape(specimen: object): void {
  for (const [field, value] of Object.entries(specimen)) {
    if (typeof value === "number") Reflect.set(specimen, field, null);
  }
  specimens.push(specimen);
}
