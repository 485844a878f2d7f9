import type { Pressure } from '@belfry/protocol';
import {
  foldTallies,
  noteCensus,
  readNetworkTallies,
  readTallies,
  takeCensus,
} from '@belfry/store';
import type { Census, Tally } from '@belfry/store';
import type { Stop } from '@belfry/tasks';
import type { Context } from '../context.ts';
import { Admission } from './admission.ts';
import { pressuresOf, type Resource } from './resources.ts';

/** Beside a small message's 500 bytes, this leaves room for large ones and for subscriptions. */
const defaultBytesPerMessage = 2 * 1024;
const leastDefaultBytes = 1024 ** 3;

/** The limits on the whole store, and how near it is to them. */
export class Capacity {
  readonly admission: Admission;
  /**
   * Lowers the bound on bytes below `--max-stored-bytes`. It is asked at each reading of the
   * tallies, about once a second or more, and must answer at once.
   */
  byteCeiling: (whole: Tally) => number = () => Infinity;
  readonly #context: Context;
  readonly #stops: Stop[];
  #census: Census | undefined;

  constructor(context: Context) {
    const { database, chores } = context;
    this.#context = context;
    this.admission = new Admission({
      read: (holders) => readTallies(database, holders),
      readNetworks: (holders) =>
        readNetworkTallies(
          database,
          holders.filter((holder) => context.holders.hasNetworks(holder)),
        ),
      pressuresOf: (whole) => this.pressuresOf(whole),
      isResting: () => database.rest.resting,
    });
    this.#stops = [
      chores.add({
        name: 'fold tallies',
        pauseMs: 1_000,
        // Each run writes, even with nothing to fold.
        restingMs: 60_000,
        run: () => foldTallies(database).then(() => ({})),
      }),
      chores.add<Census>({
        name: 'census',
        pauseMs: 1_000,
        run: async () => {
          this.#census = await this.admission.observe(() => takeCensus(database));
          return { result: this.#census };
        },
        hear: (census) => {
          this.#census = census;
          noteCensus(database, census);
          this.admission.hear(census, database.watch.clock.now() - census.at);
        },
      }),
    ];
  }

  /** The latest count, if there has been one. */
  get census(): Census | undefined {
    return this.#census;
  }

  pressuresOf(whole: Tally): Record<Resource, Pressure> {
    const { maxStored, maxReceiptSubscriptions, maxStoredBytes } = this.#context.limits;
    const set = maxStoredBytes ?? Math.max(leastDefaultBytes, maxStored * defaultBytesPerMessage);
    const bytes = Math.max(0, Math.floor(Math.min(set, this.byteCeiling(whole))));
    return pressuresOf(whole, { maxStored, maxReceiptSubscriptions, maxStoredBytes: bytes });
  }

  readonly stop: Stop = async () => {
    await Promise.all(this.#stops.map((stop) => stop()));
  };
}
