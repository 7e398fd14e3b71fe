import type { VNode } from "preact";
import { evm } from "../evm/rpc.ts";
import { money, shortHex, units } from "../format.ts";
import type { Balance, Clearinghouse, Validator } from "../node/answers.ts";
import { hasDev, isMirror, mode } from "../node/connection.ts";
import { partOf, useAnswer, useInfo, useView } from "../node/hooks.ts";
import { Await, type Fact, Facts, Heading, Note, Panel } from "../parts/layout.tsx";
import { Table } from "../parts/table.tsx";
import { Address, Copyable, Pnl } from "../parts/values.tsx";
import { href } from "../route.ts";
import { Activity } from "./activity.tsx";
import { BALANCE_COLUMNS, POSITION_COLUMNS } from "./columns.tsx";

const REFRESH_MS = 5000;
const ROLES: Readonly<Record<string, string>> = {
  missing: "Not a user of HyperCore",
  agent: "API wallet",
  subAccount: "Sub-account",
  vault: "Vault",
};

interface Role {
  readonly role: string;
  readonly data?: { readonly user?: string; readonly master?: string };
}

interface VaultDetails {
  readonly name: string;
  readonly description: string;
  readonly leader: string;
}

type Dexes = readonly (readonly [dex: string, state: Clearinghouse])[];

export function Account({ user }: { user: string }): VNode {
  return (
    <>
      {isMirror.value ? (
        <>
          <Heading kicker="Account" title={shortHex(user)} />
          <Facts as="rows" facts={[["Address", <Copyable text={user} />]]} />
          <Note>
            A mirror has orders and fills, but no positions or balances: it executes nothing.
          </Note>
        </>
      ) : (
        <>
          <Identity user={user} />
          <Holdings user={user} />
        </>
      )}
      <Activity user={user} />
    </>
  );
}

function Identity({ user }: { user: string }): VNode {
  const role = useInfo<Role>({ type: "userRole", user }, REFRESH_MS).value;
  const settings = useInfo<{ displayName: string | null } | null>(
    { type: "userSettings", user },
    REFRESH_MS,
  ).value;
  const vault = useInfo<VaultDetails | null>(
    role?.role === "vault" ? { type: "vaultDetails", vaultAddress: user } : null,
  ).value;
  const validator = useInfo<Validator[]>({ type: "validatorSummaries" }).value?.find(
    (each) => each.validator === user,
  );
  const onEvm = useAnswer(user, () =>
    Promise.all([evm<string>("eth_getBalance", user), evm<string>("eth_getCode", user)]),
  );
  const [wei, code = "0x"] = onEvm.value ?? [];

  const kind = validator ? "Validator" : code !== "0x" ? "Contract" : ROLES[role?.role ?? ""];
  const owner = role?.data?.user ?? role?.data?.master;
  const description = vault?.description ?? validator?.description;
  return (
    <>
      <Heading
        kicker={kind ?? "Account"}
        title={vault?.name || settings?.displayName || validator?.name || shortHex(user)}
      >
        {hasDev.value && (
          <a class="button" href={href("devnet", undefined, { user })}>
            Fund
          </a>
        )}
      </Heading>
      <Facts
        as="rows"
        facts={[
          ["Address", <Copyable text={user} />],
          !!description && ["Description", <bdi>{description}</bdi>],
          !!vault && ["Leader", <Address of={vault.leader} isWhole />],
          !!owner && ["Belongs to", <Address of={owner} isWhole />],
          ["HyperEVM", wei ? `${units(wei, 18)} HYPE` : (onEvm.error ?? "…")],
        ]}
      />
    </>
  );
}

function Holdings({ user }: { user: string }): VNode {
  const perps = useView<{ clearinghouseStates: Dexes }>({
    type: "allDexsClearinghouseState",
    user,
  });
  const spot = useView<{ spotState: { balances: Balance[] } }>({ type: "spotState", user });
  const dexes = partOf(perps, ({ clearinghouseStates }) => clearinghouseStates);
  const positions = partOf(dexes, (all) =>
    all.flatMap(([, { assetPositions }]) => assetPositions.map(({ position }) => position)),
  );
  return (
    <>
      {mode.value === "follow" && (
        <Note>
          A follower works these out for itself. They can differ from those of the node that it
          follows.
        </Note>
      )}
      {dexes.value && <Facts as="figures" facts={dexes.value.flatMap(figuresOf)} />}
      <Panel title="Positions">
        <Await the={positions}>
          {(rows) => <Table rows={rows} columns={POSITION_COLUMNS} empty="No open positions." />}
        </Await>
      </Panel>
      <Panel title="Spot balances">
        <Await the={spot}>
          {({ spotState }) => (
            <Table rows={spotState.balances} columns={BALANCE_COLUMNS} empty="No tokens." />
          )}
        </Await>
      </Panel>
    </>
  );
}

/** Dexes can have different collateral, so their values are not added up. */
function figuresOf([dex, { marginSummary, withdrawable, assetPositions }]: Dexes[number]): Fact[] {
  const { accountValue, totalMarginUsed } = marginSummary;
  if (dex !== "") return [Number(accountValue) !== 0 && [`Value in ${dex}`, money(accountValue)]];
  const pnl = assetPositions.reduce((sum, { position }) => sum + Number(position.unrealizedPnl), 0);
  return [
    ["Perp account value", money(accountValue)],
    ["Unrealized PnL", <Pnl of={pnl} />],
    ["Margin used", money(totalMarginUsed)],
    ["Withdrawable", money(withdrawable)],
  ];
}
