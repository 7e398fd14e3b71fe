import { once } from "node:events";
import { request } from "node:http";
import { json } from "node:stream/consumers";
import { InputError, stringifyJson } from "@hl-replica/protocol";

/** Does without `fetch`, which test suites often replace, and keeps no connection open. */
export async function postDev<Answer>(
  url: string,
  body: { readonly type: string },
): Promise<Answer> {
  const text = stringifyJson(body);
  const headers = { "content-type": "application/json" };
  const sent = request(`${url}/dev`, { method: "POST", headers, agent: false }).end(text);
  const [response] = await once(sent, "response");
  const { status, ...answer } = (await json(response)) as Record<string, unknown>;
  if (status === "ok") return answer as Answer;
  throw new InputError("badShape", `${body.type} was refused: ${answer.response}`);
}
