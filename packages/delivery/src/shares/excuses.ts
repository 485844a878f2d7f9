import { shareOf } from '@belfry/protocol';
import { nobody, sampleUnread, type Database, type Endpoint, type Holder } from '@belfry/store';
import { add } from './ledger.ts';
import { amounts, type Amounts, type Pressures } from './resources.ts';

const keptMs = 2_000;
/** A subscriber hoards once this much of a limit waits for it, or its share if that is less. */
const hoardedPart = 1 / 32;
const fewestHoarded = 8;
/** While less of the reserve is used, a hoarder's subscriptions for which nothing waits are spared. */
const sparedWithin = 1 / 4;

interface Survey {
  hoarders: Set<Holder>;
  /** What each sender has sent to hoarders other than itself. */
  excused: Map<Holder, Amounts>;
}

/**
 * A message counts against its sender. But anybody can subscribe to an honest sender and never read,
 * so what waits for such a hoarder does not count when the sender writes to somebody else.
 */
export class Excuses {
  readonly #database: Database;
  #latest: { survey: Promise<Survey>; at: number } | undefined;

  constructor(database: Database) {
    this.#database = database;
  }

  /** What does not count against a sender that has been refused, for its push to this endpoint. */
  async find(
    sender: Holder,
    pressures: Pressures,
    endpoint: () => Promise<Endpoint | undefined>,
  ): Promise<Amounts | undefined> {
    if (!this.#latest || performance.now() - this.#latest.at > keptMs) {
      this.#latest = { survey: this.#survey(pressures), at: performance.now() };
    }
    const { hoarders, excused } = await this.#latest.survey;
    if (!excused.has(sender)) return undefined;
    const { holder = nobody, hasBacklog = false } = (await endpoint()) ?? {};
    const isRoomy = [pressures.messages, pressures.bytes].every(
      ({ used, limit, reserve }) => used < limit + sparedWithin * reserve,
    );
    return !hoarders.has(holder) || (isRoomy && !hasBacklog) ? excused.get(sender) : undefined;
  }

  async #survey(pressures: Pressures): Promise<Survey> {
    const rows = (await sampleUnread(this.#database, pressures.messages.used)).map((row) => ({
      ...row,
      held: amounts({ ...row, receipts: row.receiptsOwed }),
    }));
    const waiting = sumBy('receiver', rows);
    const hoards = (held: Amounts): boolean =>
      held.messages >= fewestHoarded &&
      (['messages', 'bytes'] as const).some(
        (one) => held[one] >= Math.min(shareOf(pressures[one]), hoardedPart * pressures[one].limit),
      );
    const hoarders = new Set(
      [...waiting].flatMap(([holder, held]) => (holder !== nobody && hoards(held) ? holder : [])),
    );
    const toHoarders = rows.filter(
      ({ sender, receiver }) => sender !== receiver && hoarders.has(receiver),
    );
    return { hoarders, excused: sumBy('sender', toHoarders) };
  }
}

function sumBy<Party extends 'sender' | 'receiver'>(
  party: Party,
  rows: readonly (Record<Party, Holder> & { held: Amounts })[],
): Map<Holder, Amounts> {
  const sums = new Map<Holder, Amounts>();
  for (const row of rows) {
    const sum = sums.get(row[party]) ?? amounts();
    add(sum, row.held, 1);
    sums.set(row[party], sum);
  }
  return sums;
}
