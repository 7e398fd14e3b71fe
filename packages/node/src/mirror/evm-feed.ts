import {
  atPlace,
  decodeEvmLine,
  type EvmBlock,
  type EvmRecord,
  type Hex,
  InputError,
  parseJson,
} from "@hl-replica/protocol";
import {
  type EvmReader,
  filesReaching,
  LINE_FORMS,
  LineTail,
  mergeEvmFiles,
  type PlacedRecord,
} from "@hl-replica/storage";
import type { Logger } from "pino";
import { chainIdOf, type TokenLinks } from "../evm-files/senders.ts";
import { refuseIfUnsound } from "../evm-files/soundness.ts";
import { EVM_HOURS, type EvmSources } from "./evm-sources.ts";
import { servedBlock } from "./served-block.ts";

/** Blocks and transactions together. Requests wait while so many are read. */
const ITEMS_AT_ONCE = 100;
const PROGRESS_BLOCKS = 10_000;

export interface EvmOptions {
  /** Earlier blocks are left out. */
  readonly from: number;
  readonly links: TokenLinks;
}

/** A block that is parsed only if it is wanted. */
interface Candidate {
  readonly number: number;
  readonly place: string;
  read(): EvmRecord;
}

/** The EVM blocks that history lacks, by rising number, from finished files and growing ones. */
export class EvmFeed {
  readonly #options: EvmOptions;
  readonly #history: EvmReader;
  readonly #log: Logger;
  readonly #tail: LineTail;
  readonly #files: AsyncGenerator<PlacedRecord, void>;
  #nextLine: Candidate | null = null;
  #nextInFiles: Candidate | null = null;
  #last: { readonly number: number; readonly hash: Hex } | null;
  #chainId: number | null;
  #hasMetHistory = false;
  /** It is thrown once the sound blocks before it have been given. */
  #fault: unknown = null;

  constructor({ root, files }: EvmSources, options: EvmOptions, history: EvmReader, log: Logger) {
    const { head = 0, chainId = null } = history.extent() ?? {};
    const hash = history.block(head)?.hash;
    const start = Math.max(head, options.from);
    this.#last = hash ? { number: head, hash } : null;
    this.#chainId = chainId;
    this.#options = options;
    this.#history = history;
    this.#log = log;
    this.#tail = new LineTail(root, EVM_HOURS, start, LINE_FORMS.evmBlocks);
    this.#files = mergeEvmFiles(filesReaching(files, start));
  }

  /** Blocks that follow one another without a hole. None if there is no new one yet. */
  async next(): Promise<EvmBlock[]> {
    if (this.#fault) throw this.#fault;
    const blocks: EvmBlock[] = [];
    try {
      for (let items = 0; items < ITEMS_AT_ONCE; ) {
        const candidate = await this.#peek();
        const isAfterHole = candidate && candidate.number > (this.#last?.number ?? 0) + 1;
        if (!candidate || (isAfterHole && blocks.length > 0)) break;
        if (candidate === this.#nextLine) this.#nextLine = null;
        else this.#nextInFiles = null;
        const block = this.#take(candidate);
        if (!block) continue;
        blocks.push(block);
        items += 1 + block.txs.length;
      }
    } catch (error) {
      if (blocks.length === 0) throw error;
      this.#fault = error;
    }
    return blocks;
  }

  async close(): Promise<void> {
    this.#tail.close();
    await this.#files.return();
  }

  async #peek(): Promise<Candidate | null> {
    this.#nextLine ??= this.#readLine();
    this.#nextInFiles ??= await this.#readFiles();
    const [line, other] = [this.#nextLine, this.#nextInFiles];
    return line && line.number <= (other?.number ?? Infinity) ? line : other;
  }

  #readLine(): Candidate | null {
    const line = this.#tail.next();
    if (!line) return null;
    const { height: number, place, bytes } = line;
    const read = (): EvmRecord => decodeEvmLine(parseJson(bytes.toString().trim()));
    return { number, place, read: () => atPlace(place, read) };
  }

  async #readFiles(): Promise<Candidate | null> {
    const { value } = await this.#files.next();
    if (!value) return null;
    return { number: value.record.header.number, place: value.place, read: () => value.record };
  }

  /** Null for a block that is not wanted, or not new. */
  #take(candidate: Candidate): EvmBlock | null {
    const { number, place } = candidate;
    const last = this.#last;
    if (last && number <= last.number) return this.#passOver(candidate, last);
    if (number < this.#options.from) return null;

    const record = candidate.read();
    refuseIfUnsound(record, place);
    if (last?.number === number - 1 && last.hash !== record.header.parentHash) {
      throw otherChain(candidate);
    }
    const block = atPlace(`${place}: block ${number}`, () => {
      this.#chainId = chainIdOf(record, this.#chainId);
      return servedBlock(record, this.#options.links);
    });
    this.#report(record, block, last?.number ?? null);
    this.#last = { number, hash: block.hash };
    return block;
  }

  /** One repeat shows that the files are of history's chain, and the last that they still are. */
  #passOver(candidate: Candidate, last: { number: number; hash: Hex }): null {
    const isLast = candidate.number === last.number;
    if (this.#hasMetHistory && !isLast) return null;
    const known = isLast ? last.hash : this.#history.block(candidate.number)?.hash;
    if (known && known !== candidate.read().hash) throw otherChain(candidate);
    this.#hasMetHistory ||= known !== undefined;
    return null;
  }

  #report(record: EvmRecord, block: EvmBlock, last: number | null): void {
    const { number } = record.header;
    if (last !== null && number > last + 1) {
      this.#log.warn({ from: last + 1, to: number - 1 }, "no file has these EVM blocks");
    }
    const count = record.systemTxs.length - block.systemTxs.length;
    if (count > 0) {
      this.#log.warn({ number, count }, "left out system transactions that have no receipt");
    }
    if (number % PROGRESS_BLOCKS === 0) this.#log.info({ number }, "read EVM block");
  }
}

function otherChain({ number, place }: Candidate): InputError {
  const cause = `EVM block ${number} does not fit the blocks that history has`;
  const remedy = "Two chains are mixed in the files, or --data-dir is another chain's.";
  return new InputError("badShape", `${place}: ${cause}. ${remedy}`);
}
