import { InputError } from "@hl-replica/protocol";

const DEFAULT_PORT = 6379;

export interface RedisAddress {
  /** For messages: the URL without user and password. */
  readonly name: string;
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly usesTls: boolean;
  readonly username: string | undefined;
  readonly password: string | undefined;
}

/** The text may hold a password, so no error quotes it. `password` serves if it has none. */
export function parseRedisUrl(text: string, password?: string): RedisAddress {
  const url = URL.canParse(text) ? new URL(text) : null;
  const isPlain =
    url?.hostname && !url.search && !url.hash && /^(?:\/\d{0,4})?$/.test(url.pathname);
  if (!isPlain || !/^rediss?:$/.test(url.protocol)) throw notAnAddress();
  const port = Number(url.port || DEFAULT_PORT);
  const db = Number(url.pathname.slice(1));
  return {
    name: `${url.protocol}//${url.hostname}:${port}/${db}`,
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port,
    db,
    usesTls: url.protocol === "rediss:",
    username: decoded(url.username),
    password: decoded(url.password) ?? (password || undefined),
  };
}

function decoded(part: string): string | undefined {
  try {
    return decodeURIComponent(part) || undefined;
  } catch {
    throw notAnAddress();
  }
}

function notAnAddress(): InputError {
  const form = "redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS";
  return new InputError("badShape", `Expected ${form}. Percent-encode the password's signs.`);
}
