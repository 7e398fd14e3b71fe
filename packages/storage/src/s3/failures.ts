// What a failed request to S3 means, and whether another try can help.
import { InputError, isRecord, messageOf } from "@hl-replica/protocol";

const WRONG_KEYS = "the server does not accept the credentials. Check the key and its secret";
const CHANGED = "it has changed since it was listed. Run the command again";
const CAUSES = new Map([
  [
    "CredentialsProviderError",
    "found no AWS credentials, and the requester pays. Set AWS_ACCESS_KEY_ID and " +
      "AWS_SECRET_ACCESS_KEY, or AWS_PROFILE, or for an EC2 role AWS_EC2_METADATA_DISABLED=false",
  ],
  ["InvalidAccessKeyId", WRONG_KEYS],
  ["SignatureDoesNotMatch", WRONG_KEYS],
  ["ExpiredToken", "the credentials have expired. Renew them"],
  [
    "AccessDenied",
    "access is denied. The credentials need s3:ListBucket and s3:GetObject here, and more to write an archive",
  ],
  ["NoSuchBucket", "there is no such bucket. Check its name and --s3-endpoint"],
  ["NoSuchKey", CHANGED],
  ["PreconditionFailed", CHANGED],
]);

/** The error to end with, or null for a failure that may pass. */
export function finalFailure(what: string, error: unknown): InputError | null {
  if (error instanceof InputError) return error;
  const name = error instanceof Error ? error.name : "";
  const status = Number(responseOf(error).statusCode ?? 0);
  const known = CAUSES.get(status === 412 ? "PreconditionFailed" : name);
  if (known) return new InputError("unavailable", `${what}: ${known} (${causeOf(error)}).`);
  const mayPass = status < 300 || status >= 500 || status === 408 || status === 429;
  if (mayPass || name === "RequestTimeout") return null;
  return new InputError("unavailable", `${what}: the server refuses it (${causeOf(error)}).`);
}

export function causeOf(error: unknown): string {
  const { statusCode } = responseOf(error);
  // A refused connection to a host with several addresses has a code, and no message.
  const message = messageOf(error) || (isRecord(error) ? String(error.code) : "");
  const [firstLine = ""] = message.slice(0, 300).split("\n");
  return statusCode === undefined ? firstLine : `HTTP ${statusCode}: ${firstLine}`;
}

/** S3 tells a client that asks in the wrong region where the bucket is. */
export function regionNamedIn(error: unknown): string | null {
  const { headers } = responseOf(error);
  const region = isRecord(headers) ? headers["x-amz-bucket-region"] : null;
  return typeof region === "string" && /^[a-z0-9-]{1,40}$/.test(region) ? region : null;
}

function responseOf(error: unknown): Record<string, unknown> {
  return isRecord(error) && isRecord(error.$response) ? error.$response : {};
}
