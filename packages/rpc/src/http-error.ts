/** Ends a request with this status and body. */
export class HttpError extends Error {
  override readonly name = "HttpError";
  readonly status: number;
  readonly body: string | null;

  /** `cause` goes to the log, for where the answer has to be mainnet's and says less. */
  constructor(status: number, body: string | null, cause: string = body ?? "") {
    super(cause);
    this.status = status;
    this.body = body;
  }
}

export function undeserializable(cause: string): HttpError {
  return new HttpError(422, "Failed to deserialize the JSON body into the target type", cause);
}

export function notSupported(feature: string): HttpError {
  return new HttpError(501, `Not supported by hl-replica: ${feature}.`);
}
