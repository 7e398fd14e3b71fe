import type { Address, Millis, Px } from "@hl-replica/protocol";
import { allPerps } from "../../markets.ts";
import { knownPerp } from "../../snapshot/references.ts";
import type { Section } from "../../snapshot/section.ts";
import type { Ema } from "./ema.ts";
import type { PriceFeed, VotedPrice } from "./price-feed.ts";

interface VotesRecord {
  readonly median: Px | null;
  readonly votes: readonly {
    readonly validator: Address;
    readonly px: Px;
    readonly time: Millis;
  }[];
}

interface FeedRecord {
  readonly asset: number;
  readonly submitted: PriceFeed["submitted"];
  readonly spot: VotesRecord;
  readonly external: VotesRecord;
  readonly mark: VotesRecord;
  readonly basis: Ema;
  readonly local: Ema;
  readonly minuteMarks: readonly Px[];
  readonly hyperpMean: number;
  readonly oracleChanges: readonly { readonly since: Millis; readonly px: Px }[];
}

export const priceFeeds: Section<FeedRecord> = {
  *save(state) {
    for (const { asset, feed } of allPerps(state)) {
      yield {
        asset,
        submitted: feed.submitted,
        spot: votesRecord(feed.spot),
        external: votesRecord(feed.external),
        mark: votesRecord(feed.mark),
        basis: feed.basis,
        local: feed.local,
        minuteMarks: [...feed.minuteMarks],
        hyperpMean: feed.hyperpMean,
        oracleChanges: [...feed.oracleHistory.changes],
      };
    }
  },
  load(state, record) {
    const { feed } = knownPerp(state, record.asset);
    feed.submitted = record.submitted;
    restoreVotes(feed.spot, record.spot);
    restoreVotes(feed.external, record.external);
    restoreVotes(feed.mark, record.mark);
    feed.basis = record.basis;
    feed.local = record.local;
    feed.minuteMarks = [...record.minuteMarks];
    feed.hyperpMean = record.hyperpMean;
    feed.oracleHistory.changes = [...record.oracleChanges];
  },
};

function votesRecord({ median, votes }: VotedPrice): VotesRecord {
  return {
    median,
    votes: [...votes].map(([validator, { px, time }]) => ({ validator, px, time })),
  };
}

function restoreVotes(price: VotedPrice, { median, votes }: VotesRecord): void {
  price.median = median;
  for (const { validator, px, time } of votes) price.votes.set(validator, { px, time });
}
