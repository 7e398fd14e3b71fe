import { type EvmBlockKind, type EvmHeader, kindOf, nextBaseFee } from "@hl-replica/protocol";
import { describeHole, type EvmFile, type PlacedRecord, RecentHashes } from "@hl-replica/storage";
import type { Tally } from "./report.ts";

const BIG_BLOCK_SECONDS = 60;
const MAX_NOTED_GAPS = 20;

/** The checks between EVM blocks, which it takes by rising number. */
export class EvmLinks {
  readonly #tally: Tally;
  readonly #recent = new RecentHashes();
  readonly #lastInFile = new WeakMap<EvmFile, number>();
  readonly #lastOfKind = new Map<EvmBlockKind, EvmHeader>();
  #last: number | null = null;
  /** Where the present run without a hole began. */
  #runStart = 0;
  #gaps = 0;

  constructor(tally: Tally) {
    this.#tally = tally;
  }

  add({ record, file, place }: PlacedRecord): void {
    const { hash, header } = record;
    const { number, parentHash } = header;
    const at = `${place}: block ${number}`;
    this.#checkContinuity(file, number, place);

    const seen = this.#recent.at(number);
    if (seen)
      this.#tally.check("repeats", seen === hash, () => `${at} was ${seen} in another place`);
    if (this.#last !== null && number <= this.#last) return;

    const parent = this.#recent.at(number - 1);
    if (parent) {
      const describe = (): string => `${at} states parent ${parentHash}, and follows ${parent}`;
      this.#tally.check("parents", parent === parentHash, describe);
    } else {
      this.#startRun(number);
    }
    this.#checkBaseFee(header, at);
    this.#recent.add(record);
    this.#last = number;
  }

  finish(): void {
    const more = this.#gaps - MAX_NOTED_GAPS;
    if (more > 0) this.#tally.note(`The EVM files have ${more} more holes`);
  }

  #checkContinuity(file: EvmFile, number: number, place: string): void {
    const last = this.#lastInFile.get(file);
    this.#lastInFile.set(file, Math.max(number, last ?? 0));
    if (last === undefined) return;
    const describe = (): string => `${place}: ${describeHole({ from: last + 1, to: number - 1 })}`;
    this.#tally.check("continuity", number <= last + 1, describe);
  }

  #startRun(number: number): void {
    this.#runStart = number;
    if (this.#last === null || ++this.#gaps > MAX_NOTED_GAPS) return;
    this.#tally.note(`EVM ${describeHole({ from: this.#last + 1, to: number - 1 })}`);
  }

  #checkBaseFee(header: EvmHeader, at: string): void {
    const kind = kindOf(header);
    const before = this.#lastOfKind.get(kind);
    this.#lastOfKind.set(kind, header);
    if (!before) return;
    // Big blocks begin a minute, so a hole between those of two minutes hides no other.
    const isNextMinute =
      before.timestamp % BIG_BLOCK_SECONDS === 0 &&
      header.timestamp === before.timestamp + BIG_BLOCK_SECONDS;
    if (before.number < this.#runStart && !(kind === "big" && isNextMinute)) return;
    const due = nextBaseFee(before);
    this.#tally.check("baseFees", header.baseFee === due, () => {
      return `${at} has base fee ${header.baseFee}, and ${kind} block ${before.number} gives ${due}`;
    });
  }
}
