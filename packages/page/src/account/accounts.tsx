import type { VNode } from "preact";
import { compact, money, percent } from "../format.ts";
import type { Clearinghouse, Validator, Vault } from "../node/answers.ts";
import { terms } from "../node/connection.ts";
import { useAnswer, useInfo } from "../node/hooks.ts";
import type { Socket } from "../node/socket.ts";
import { Await, Heading, Panel } from "../parts/layout.tsx";
import { type Column, Table } from "../parts/table.tsx";
import { Address, Badge } from "../parts/values.tsx";
import { href } from "../route.ts";

const REFRESH_MS = 5000;
const HYPE_WEI = 1e8;

interface TestAccount extends Clearinghouse {
  readonly index: number;
  readonly user: string;
}

const TEST_COLUMNS: Column<TestAccount>[] = [
  ["Index", ({ index }) => index],
  ["Address", ({ user }) => <Address of={user} isWhole />, "wide"],
  ["Account", ({ user }) => <Address of={user} />, "narrow"],
  ["Positions", ({ assetPositions }) => assetPositions.length, "wide number"],
  ["Perp value", ({ marginSummary }) => money(marginSummary.accountValue), "number"],
];

const VAULT_COLUMNS: Column<Vault>[] = [
  [
    "Name",
    ({ name, vaultAddress, isClosed }) => (
      <>
        <Named name={name} user={vaultAddress} /> {isClosed && <Badge>closed</Badge>}
      </>
    ),
    "text",
  ],
  ["Leader", ({ leader }) => <Address of={leader} />, "wide"],
  ["Value", ({ tvl }) => money(tvl), "number"],
];

const VALIDATOR_COLUMNS: Column<Validator>[] = [
  ["Name", ({ name, validator }) => <Named name={name} user={validator} />, "text"],
  ["Commission", ({ commission }) => percent(Number(commission)), "wide number"],
  ["Stake", ({ stake }) => `${compact(stake / HYPE_WEI)} HYPE`, "number"],
  ["Status", standingOf, "number"],
];

export function Accounts(): VNode {
  const { testAccounts } = terms.value;
  const funded = useAnswer(testAccounts, statesOf, () => REFRESH_MS);
  const vaults = useInfo<Vault[]>({ type: "vaultSummaries" });
  const validators = useInfo<Validator[]>({ type: "validatorSummaries" }, REFRESH_MS);
  return (
    <>
      <Heading title="Accounts" />
      {testAccounts.length > 0 && (
        <Panel
          title="Test accounts"
          tools={<span class="muted">Of the mnemonic “test test … junk”</span>}
        >
          <Await the={funded}>
            {(rows) => <Table rows={rows} columns={TEST_COLUMNS} empty="None." />}
          </Await>
        </Panel>
      )}
      <Panel title="Vaults">
        <Await the={vaults}>
          {(rows) => <Table rows={rows} columns={VAULT_COLUMNS} empty="No vaults." />}
        </Await>
      </Panel>
      <Panel title="Validators">
        <Await the={validators}>
          {(rows) => <Table rows={rows} columns={VALIDATOR_COLUMNS} empty="No validators." />}
        </Await>
      </Panel>
    </>
  );
}

function statesOf(users: readonly string[], socket: Socket): Promise<TestAccount[]> {
  const ask = (user: string): Promise<Clearinghouse> =>
    socket.info({ type: "clearinghouseState", user });
  return Promise.all(users.map(async (user, index) => ({ index, user, ...(await ask(user)) })));
}

function Named({ name, user }: { name: string; user: string }): VNode {
  return (
    <a href={href("account", user)}>
      <bdi>{name.trim() || user}</bdi>
    </a>
  );
}

function standingOf({ isJailed, isActive }: Validator): VNode {
  if (isJailed) return <Badge tone="bad">jailed</Badge>;
  return isActive ? <Badge tone="good">active</Badge> : <Badge>inactive</Badge>;
}
