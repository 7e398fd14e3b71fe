// Compares JSON by its keys and types, and not by its values.

/** Objects whose keys are data. */
const DICTIONARY = /^allMids$|\.mids$/;

function typeOf(value) {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  return typeof value === "string" && /^-?\d+\.\d+$/.test(value) ? "decimal" : typeof value;
}

/** Each value inside, with its path. An object's `type` is part of its path, as it decides the keys. */
function* walk(value, place) {
  const type = typeOf(value);
  const path =
    type === "object" && typeof value.type === "string" ? `${place}<${value.type}>` : place;
  const isDictionary = DICTIONARY.test(path);
  yield { path, type, keys: type === "object" && !isDictionary ? Object.keys(value) : null };
  if (type === "array") {
    const isTuple = new Set(value.filter((item) => item !== null).map(typeOf)).size > 1;
    for (const [at, item] of value.entries()) yield* walk(item, `${path}[${isTuple ? at : ""}]`);
  } else if (type === "object") {
    for (const [key, item] of Object.entries(value)) {
      yield* walk(item, `${path}.${isDictionary ? "*" : key}`);
    }
  }
}

/** By path: the types seen there, and the keys that all of its objects have. */
function shapeOf(values, name) {
  const shape = new Map();
  for (const { path, type, keys } of values.flatMap((value) => [...walk(value, name)])) {
    const seen = shape.get(path) ?? { types: new Set(), always: null };
    shape.set(path, seen);
    seen.types.add(type);
    if (keys) seen.always = (seen.always ?? keys).filter((key) => keys.includes(key));
  }
  return shape;
}

/** What one recording has and none of our answers has, or lacks and all of our answers have. */
export function differencesFrom(recording, answers, name) {
  const [theirs, ours] = [shapeOf([recording], name), shapeOf(answers, name)];
  const absent = [...theirs.keys()].filter((path) => !ours.has(path));
  const isInside = (path, outer) =>
    path.startsWith(outer) && /^[.[]/.test(path.slice(outer.length));
  const outermost = absent.filter((path) => !absent.some((outer) => isInside(path, outer)));
  const found = outermost.map((path) => `${path} is never in ours`);
  for (const [path, { types, always }] of theirs) {
    const own = ours.get(path);
    if (!own) continue;
    for (const type of types)
      if (!own.types.has(type)) found.push(`${path} is never ${type} in ours`);
    for (const key of always ? (own.always ?? []) : []) {
      if (!always.includes(key)) found.push(`${path}.${key} is always in ours`);
    }
  }
  return found;
}
