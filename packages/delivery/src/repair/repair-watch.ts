import { reportSplit, type Present } from '@belfry/store';
import type { Context } from '../context.ts';
import type { HeardRound } from './ticks.ts';

const stalledAfterMs = 10_000;
/** Checks are a second apart. After a longer gap this node was too busy, or frozen, to judge. */
const pausedAfterMs = 3_000;
/** Not in a row: each side of a split hears the rounds that its own nodes run. */
const missedIn = { least: 4, of: 10 };
const splitHoldsMs = 1_500;
/** The latest rounds may still be on their way. */
const roundsUnderWay = 2;

/** Reports when rounds of repair stop, and when they go on without reaching this node. */
export class RepairWatch {
  readonly #context: Context;
  /** Whether each recent round reached this node in time. One that is excused has no entry. */
  readonly #reached = new Map<number, boolean>();
  /** The round that is next to finish, and since when. */
  #round = -1;
  #advancedAt = performance.now();
  #checkedAt = performance.now();
  /** When this node last had a fault of its own, which is reported elsewhere. */
  #excusedAt = performance.now();
  /** The first round after that fault, once it is known. */
  #judgeFrom: number | undefined;
  #splitAt = -Infinity;

  constructor(context: Context) {
    this.#context = context;
    context.bus.onResumed(() => this.#excuse());
    context.database.watch.on('reconnected', () => {
      this.#excuse();
      this.#reached.clear();
    });
  }

  /** Since a round last finished, as far as this node knows. */
  get ageSeconds(): number {
    return (performance.now() - this.#advancedAt) / 1000;
  }

  /** To be called every second. */
  check(): void {
    const { bus, database, tasks } = this.#context;
    const now = performance.now();
    // No round is due at rest.
    if (database.rest.resting) this.#advancedAt = now;
    const paused = now - this.#checkedAt > pausedAfterMs;
    if (paused || !bus.whole || !database.health.up) this.#excuse();
    this.#checkedAt = now;
    const repair = tasks.named('repair');
    if (now - this.#advancedAt < stalledAfterMs) repair.set('rounds', undefined);
    else if (now - this.#excusedAt >= stalledAfterMs) {
      repair.set('rounds', `No round has finished for ${stalledAfterMs / 1000} s`);
    }
  }

  heard({ number, reached, split }: HeardRound): void {
    if (number > this.#round) this.#advanceTo(number);
    if (reached && !this.#reached.has(number)) this.#reached.set(number, true);
    this.#noteSplit(split);
  }

  /** Takes in what the database says of the rounds. A split is told to all nodes through it. */
  async looked({ round, split }: Present): Promise<void> {
    if (round !== this.#round) this.#advanceTo(round);
    this.#noteSplit(split);
    // Others may still be getting over the same fault.
    if (performance.now() - this.#excusedAt < pausedAfterMs) this.#judgeFrom = undefined;
    const first = (this.#judgeFrom ??= round + 1);

    const last = round - roundsUnderWay;
    const recent = Array.from({ length: missedIn.of }, (_, back) => last - back);
    const news = recent.filter((n) => n >= first && !this.#reached.has(n));
    for (const number of news) this.#reached.set(number, false);
    const missed = recent.filter((number) => this.#reached.get(number) === false);
    if (news.length > 0 && missed.length >= missedIn.least)
      await reportSplit(this.#context.database);
  }

  #excuse(): void {
    this.#excusedAt = performance.now();
    this.#judgeFrom = undefined;
  }

  /** A tick may be older than what was last read, so word of a split holds for a moment. */
  #noteSplit(split: boolean): void {
    if (split) this.#splitAt = performance.now();
    this.#context.bus.noteSplit(performance.now() - this.#splitAt < splitHoldsMs);
  }

  #advanceTo(round: number): void {
    this.#round = round;
    this.#advancedAt = performance.now();
    for (const number of this.#reached.keys()) {
      if (number < round - 2 * missedIn.of) this.#reached.delete(number);
    }
  }
}
