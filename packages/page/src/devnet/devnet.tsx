import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { markets } from "../node/catalog.ts";
import { terms } from "../node/connection.ts";
import { Heading, Panel } from "../parts/layout.tsx";
import { route } from "../route.ts";
import { Control, type DevAnswer, DevForm, Field, type Fields, Select } from "./control.tsx";
import { Explanations } from "./explanations.tsx";
import { Faults } from "./faults.tsx";

const TIME_UNITS = [
  ["3600000", "hours"],
  ["1000", "seconds"],
  ["60000", "minutes"],
  ["86400000", "days"],
] as const;

const FIRST_VOTE = '{"type":"voteGlobal","setBridge2WithdrawFee":2000000}';

/** Outlives the view, since people look around before they revert. */
const lastSnapshot = signal<number | undefined>(undefined);

export function Devnet(): VNode {
  const { options } = route.value;
  const perps = markets.value.filter(({ place, isDelisted }) => place && !isDelisted);
  const coins = perps.map(({ coin }) => [coin, coin] as const);
  const firstUser = options.get("user") ?? terms.value.testAccounts[0];
  const remember = ({ id }: DevAnswer): void => {
    lastSnapshot.value = id;
  };
  return (
    <>
      <Heading title="Devnet controls" />
      <div class="controls">
        <Control
          title="Fund an account"
          help="Credits any address, known or new."
          buttons={["Fund"]}
          request={fund}
        >
          <Field label="Address" name="user" takes="address" first={firstUser} />
          <Field label="Perp USDC" name="usd" takes="amount" first="10000" isOptional />
          <Field label="EVM HYPE" name="evm" takes="amount" isOptional />
          <Field label="Spot token" name="token" takes="name" first="USDC" />
          <Field label="Spot amount" name="amount" takes="amount" isOptional />
        </Control>
        <Control
          title="Set a price"
          help="Moves a perp's oracle and mark, and holds them there. Stops and liquidations fire."
          buttons={["Set price"]}
          request={(field) => ({ type: "setOracle", coin: field("coin"), px: field("px") })}
        >
          <Select label="Market" name="coin" choices={coins} first={options.get("coin")} />
          <Field label="Price" name="px" takes="amount" />
        </Control>
        <Control
          title="Advance time"
          help="Runs all that falls due on the way, such as funding, TWAPs and unstaking."
          buttons={["Advance"]}
          request={(field) => ({
            type: "advanceTime",
            ms: Math.round(Number(field("length")) * Number(field("unit"))),
          })}
        >
          <Field label="By" name="length" takes="amount" first="1" />
          <Select label="Unit" name="unit" choices={TIME_UNITS} />
        </Control>
        <Control
          title="Make a block"
          help="Makes a block now, with a small or a big EVM block."
          buttons={["Small block", "Big block"]}
          request={(field) => ({ type: "mine", big: field("button") === "Big block" || undefined })}
        />
        <Panel title="Snapshot and revert">
          <DevForm
            help="Saves the whole chain until the node stops."
            buttons={["Take a snapshot"]}
            request={() => ({ type: "snapshot" })}
            onDone={remember}
          />
          <DevForm
            help="Takes back the state, the clock and history."
            buttons={["Revert"]}
            request={(field) => ({ type: "revert", id: Number(field("id")) })}
          >
            <Field
              key={lastSnapshot.value}
              label="Snapshot"
              name="id"
              takes="count"
              first={lastSnapshot.value?.toString()}
            />
          </DevForm>
        </Panel>
        <Faults />
        <Control
          title="Release a price"
          help="Lets the bots move a price that was set, from where it stands."
          buttons={["Release"]}
          request={(field) => ({ type: "releaseOracle", coin: field("coin") })}
        >
          <Select label="Market" name="coin" choices={coins} first={options.get("coin")} />
        </Control>
        <Control
          title="Deposit over the bridge"
          help="Credits USDC by the validators' vote, as a real deposit does."
          buttons={["Deposit"]}
          request={(field) => ({ type: "deposit", user: field("user"), usd: field("usd") })}
        >
          <Field label="Address" name="user" takes="address" first={firstUser} />
          <Field label="USDC" name="usd" takes="amount" first="10000" />
        </Control>
        <Control
          title="Delist a perp"
          help="Cancels its orders and settles its positions. Only a revert brings it back."
          buttons={["Delist"]}
          request={(field) => ({ type: "delist", coin: field("coin") })}
        >
          <Field label="Market" name="coin" takes="name" />
        </Control>
        <Control
          title="Vote"
          help="Has the validators send a governance action."
          buttons={["Send the vote"]}
          request={(field) => ({ type: "vote", action: JSON.parse(field("action") ?? "") })}
        >
          <Field label="Action, as JSON" name="action" takes="json" first={FIRST_VOTE} />
        </Control>
      </div>
      <Explanations />
    </>
  );
}

function fund(field: Fields): object {
  const [token = "", amount] = [field("token"), field("amount")];
  const tokens = amount && { [token]: amount };
  return { type: "fund", user: field("user"), usd: field("usd"), tokens, evm: field("evm") };
}
