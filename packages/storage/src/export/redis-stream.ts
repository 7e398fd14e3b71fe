// One connection to one stream. It never reconnects or resends: after a failure nobody knows what
// arrived, so the caller opens another and asks where the stream ends.
import { isIP } from "node:net";
import { InputError, type Millis, messageOf, SECOND } from "@hl-replica/protocol";
import type { Redis } from "ioredis";
import { z } from "zod";
import type { Entry, EntryId } from "./entries.ts";
import type { RedisAddress } from "./redis-address.ts";

const TIMEOUT: Millis = 10 * SECOND;

const READ_INFO = `
local info = { ['last-generated-id'] = '0-0' }
if redis.call('EXISTS', KEYS[1]) == 1 then
  local list = redis.call('XINFO', 'STREAM', KEYS[1])
  for at = 1, #list, 2 do info[list[at]] = list[at + 1] end
end`;

/** The newest entry may have been deleted, but the stream remembers its id. */
const READ_END = `${READ_INFO}
local last = info['last-entry']
if not last then return cjson.encode({ id = info['last-generated-id'] }) end
local fields = {}
for at = 1, #last[2], 2 do fields[last[2][at]] = string.sub(last[2][at + 1], 1, 100) end
return cjson.encode({ id = info['last-generated-id'], last = { id = last[1], fields = fields } })`;

/** The id that must be the last, the length to keep, then each entry's count of words and its words. */
const APPEND = `${READ_INFO}
if info['last-generated-id'] ~= ARGV[1] then return 0 end
local at = 3
while at <= #ARGV do
  local last = at + tonumber(ARGV[at])
  redis.call('XADD', KEYS[1], 'MAXLEN', ARGV[2], unpack(ARGV, at + 1, last))
  at = last + 1
end
return 1`;

const entryId = z.string().transform((text): EntryId => {
  const [reverts = 0, height = 0] = text.split("-").map(Number);
  return { reverts, height };
});
const streamEnd = z.object({
  id: entryId,
  last: z.object({ id: entryId, fields: z.record(z.string(), z.string()) }).optional(),
});

/** `last` is the newest entry that is still there, with its values cut short. */
export type StreamEnd = z.output<typeof streamEnd>;

export class RedisStream {
  readonly #client: Redis;
  readonly #address: RedisAddress;
  readonly #key: string;
  /** The client tells the cause of a failure apart from the command that it fails. */
  #cause: unknown = null;

  /** It is not connected yet. */
  static async create(address: RedisAddress, key: string): Promise<RedisStream> {
    const { Redis } = await import("./redis-client.ts");
    const { host, port, db, username, password, usesTls } = address;
    const client = new Redis({
      ...{ host, port, db, username, password },
      tls: usesTls ? { servername: isIP(host) ? undefined : host } : undefined,
      protocol: 2,
      lazyConnect: true,
      enableOfflineQueue: false,
      enableReadyCheck: false,
      retryStrategy: () => null,
      connectTimeout: TIMEOUT,
      commandTimeout: TIMEOUT,
      disconnectTimeout: 0,
    });
    return new RedisStream(client, address, key);
  }

  private constructor(client: Redis, address: RedisAddress, key: string) {
    this.#client = client;
    this.#address = address;
    this.#key = key;
    client.on("error", (error: unknown) => {
      this.#cause ??= error;
    });
  }

  connect(): Promise<void> {
    return this.#explained(async () => {
      await this.#client.connect();
      // The client would go on in database 0 if it could not select the one named.
      await this.#client.ping();
      if (this.#cause) throw this.#cause;
    });
  }

  end(): Promise<StreamEnd> {
    return this.#explained(async () => {
      return streamEnd.parse(JSON.parse(String(await this.#client.eval(READ_END, 1, this.#key))));
    });
  }

  /** False, with nothing added, if the stream does not end at `after`. */
  append(after: EntryId, entries: readonly Entry[], maxLength: number): Promise<boolean> {
    const words = entries.flatMap(({ id, fields }) => {
      const own = [textOf(id), ...Object.entries(fields).flat()];
      return [own.length, ...own];
    });
    return this.#explained(async () => {
      const args = [this.#key, textOf(after), maxLength, ...words];
      return (await this.#client.eval(APPEND, 1, ...args)) === 1;
    });
  }

  /** Fails what is under way. */
  close(): void {
    this.#client.disconnect();
  }

  async #explained<Result>(task: () => Promise<Result>): Promise<Result> {
    try {
      return await task();
    } catch (error) {
      const { name, password } = this.#address;
      const fault = this.#cause ?? error;
      // A refused connection to a host with several addresses has only their errors.
      const text = messageOf(fault instanceof AggregateError ? fault.errors[0] : fault);
      // A server quotes the arguments of a command that it does not know.
      const [cause = ""] = text.split(", with args beginning with");
      throw new InputError(
        "unavailable",
        `${name}: ${password ? cause.replaceAll(password, "…") : cause}`,
      );
    }
  }
}

function textOf({ reverts, height }: EntryId): string {
  return `${reverts}-${height}`;
}
