import type { Transaction } from "../node/answers.ts";
import type { Column } from "../parts/table.tsx";
import { Address, Badge, Height, ToAction } from "../parts/values.tsx";
import { ActionDetail, typeOf } from "./action-summary.tsx";

export const BLOCK: Column<Transaction> = ["Block", ({ block }) => <Height of={block} />, "wide"];

export const USER: Column<Transaction> = ["User", ({ user }) => <Address of={user} />, "wide"];

export const ACTION: Column<Transaction> = [
  "Action",
  ({ hash, action, error }) => (
    <>
      <ToAction hash={hash}>{typeOf(action)}</ToAction>
      <ActionDetail of={action} error={error} />
    </>
  ),
  "text",
];

export const RESPONSE: Column<Transaction> = [
  "Response",
  ({ error }) => (error === null ? <Badge tone="good">ok</Badge> : <Badge tone="bad">error</Badge>),
  "number",
];
