import { commitmentsIn, type EvmRecord, InputError } from "@hl-replica/protocol";

/** What is served or passed on must at least be what its hash stands for. */
export function refuseIfUnsound(record: EvmRecord, place: string): void {
  const fault = commitmentsIn(record).find(({ recorded, computed }) => recorded !== computed);
  if (!fault) return;
  const cause = `block ${record.header.number} does not have the ${fault.name} that it states`;
  throw new InputError("badShape", `${place}: ${cause}. Fetch the file again.`);
}
