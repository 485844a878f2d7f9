import { subjectOf } from '@belfry/cluster';
import { isAhead, readPresent, readWindow, removalsKeptMs, rewound } from '@belfry/store';
import type { Present } from '@belfry/store';
import type { Stop } from '@belfry/tasks';
import type { Context } from '../context.ts';
import type { Mailboxes } from '../deliver/mailboxes.ts';
import { signalsOf } from './repair.ts';
import type { RepairWatch } from './repair-watch.ts';
import { followTicks, type HeardRound, type Position } from './ticks.ts';

/** With no fault a position is one to two seconds old. This leaves time for the 10 s promised. */
const staleAfterMs = 4_000;
const rememberedRounds = 16;
/** As many as a mere crash may take back. */
const unflushedRounds = 3;

/**
 * Makes sure that this node's mailboxes learn of every commit. While each round of repair is heard
 * whole, that costs nothing. Otherwise the node reads from the database what the rounds would have
 * told it, from its last good position.
 */
export class CatchUp {
  readonly #context: Context;
  readonly #mailboxes: Mailboxes;
  readonly #watch: RepairWatch;
  readonly #stopListening: () => void;
  readonly #stopChecking: Stop;
  /** Where the latest rounds that were heard whole have ended. */
  readonly #whole = new Map<number, Position>();
  #position: Position | undefined;
  /** The round that goes on from the position. */
  #needed = -Infinity;
  #latest: HeardRound | undefined;
  /** The database has been away, and nothing has been read since. */
  #outage: { sameHistory: boolean } | undefined;

  constructor(context: Context, mailboxes: Mailboxes, watch: RepairWatch) {
    this.#context = context;
    this.#mailboxes = mailboxes;
    this.#watch = watch;
    context.database.watch.on('reconnected', (sameHistory) => {
      this.#outage = { sameHistory: sameHistory && this.#outage?.sameHistory !== false };
      // Rounds may be numbered again.
      this.#whole.clear();
      this.#latest = undefined;
    });
    this.#stopListening = followTicks(context, (round) => this.#heard(round));
    this.#stopChecking = context.tasks.repeat(
      'catch up',
      1_000,
      async () => {
        watch.check();
        if (this.active) await this.#read();
      },
      context.database.rest,
    );
  }

  /** Whether this node cannot show that it has heard everything. */
  get active(): boolean {
    if (this.#context.database.rest.resting) return false;
    const { number = Infinity, upTo } = this.#latest ?? {};
    const fresh = upTo !== undefined && performance.now() - upTo.at < staleAfterMs;
    return !fresh || number >= this.#needed || !this.#context.bus.whole || Boolean(this.#outage);
  }

  close(): Promise<void> {
    this.#stopListening();
    return this.#stopChecking();
  }

  #heard(round: HeardRound): void {
    this.#mailboxes.epoch++;
    // A tick of release 0.1 has only its number to show which installation it is from.
    if (round.unmarked && Math.abs(round.number - this.#needed) > unflushedRounds) return;
    this.#latest = round;
    this.#watch.heard(round);
    if (round.upTo) this.#whole.set(round.number, round.upTo);
    for (const number of this.#whole.keys()) {
      if (number <= round.number - rememberedRounds) this.#whole.delete(number);
    }
    this.#advance();
  }

  #advance(): void {
    for (let next; !this.#outage && (next = this.#whole.get(this.#needed)); this.#needed++) {
      this.#position = next;
    }
  }

  async #read(): Promise<void> {
    const [from, outage, at] = [this.#position, this.#outage, performance.now()];
    const present = await readPresent(this.#context.database);
    // A mailbox that opens from now on reads all of the window by itself.
    this.#mailboxes.epoch++;
    if (this.#mailboxes.size > 0) {
      if (from)
        await this.#signal(outage ? rewound(from.snapshot) : from.snapshot, present.snapshot);
      const isLate = !from || at - from.at > removalsKeptMs / 2;
      // One that is late has missed removals too, and cannot tell them from what was lost.
      if (isLate || this.#hasLostCommits(from, present)) this.#mailboxes.rereadAll(!isLate);
    }
    this.#position = { snapshot: present.snapshot, at };
    this.#needed = present.round + 1;
    if (this.#outage === outage) this.#outage = undefined;
    this.#advance();
    await this.#watch.looked(present);
  }

  /** After a failover or a restore, numbers may be given out again, and no window shows that. */
  #hasLostCommits(from: Position, { round, snapshot }: Present): boolean {
    const wentBack = isAhead(from.snapshot, snapshot) || round < this.#needed - unflushedRounds;
    return wentBack || this.#outage?.sameHistory === false;
  }

  async #signal(from: string, to: string): Promise<void> {
    const { database, bus, counters } = this.#context;
    let after: string | undefined;
    do {
      const page = await readWindow(database, from, to, after);
      counters.catchUpReads++;
      for (const { id, setId, notice } of signalsOf(page)) bus.tell(subjectOf(setId, id), notice);
      after = page.rest;
    } while (after !== undefined);
  }
}
