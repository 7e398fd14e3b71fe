import { units } from "../format.ts";
import type { Column } from "../parts/table.tsx";
import { Address, Badge, HexLink } from "../parts/values.tsx";
import type { EvmTx } from "./rpc.ts";

export const hype = (wei: string): string => `${units(wei, 18)} HYPE`;
export const gwei = (wei: string): string => `${units(wei, 9)} gwei`;
export const whole = (quantity: string): string => units(quantity, 0);

export const TX_COLUMNS: Column<EvmTx>[] = [
  ["Hash", ({ hash }) => <HexLink view="evm-tx" hex={hash} />],
  ["From", ({ from }) => <Address of={from} />, "wide"],
  ["To", ({ to }) => (to ? <Address of={to} /> : <Badge>deployment</Badge>)],
  [
    "Selector",
    ({ to, input }) => to && input !== "0x" && <span class="hex">{input.slice(0, 10)}</span>,
    "wide",
  ],
  ["HYPE", ({ value }) => units(value, 18), "number"],
];
