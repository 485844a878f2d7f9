import { networkShares } from '@belfry/protocol';
import { nobody, type Holder, type Tallies, type Tally } from '@belfry/store';
import { vital } from '@belfry/tasks';
import { add, Ledger } from './ledger.ts';
import { Lines } from './lines.ts';
import { RefusalCache } from './refusal-cache.ts';
import { amounts, amountsOf, resources, roomInAll, roomOf } from './resources.ts';
import type { Amounts, Pressures } from './resources.ts';
import { Shortage } from './shortage.ts';

interface AdmissionSources {
  read: (holders: Holder[]) => Promise<Tallies>;
  /** For each holder, the tallies of its /56 and /48. */
  readNetworks: (holders: Holder[]) => Promise<(holder: Holder) => Tally[]>;
  pressuresOf: (whole: Tally) => Pressures;
  /** Nothing has then been stored since the last reading, however old that is. */
  isResting?: () => boolean;
}

/** Where the ledger stood at a time, as `performance.now()`. */
interface Moment {
  at: number;
  mark: Amounts;
}

/** It began no earlier than `at`, and is sure to include `mark`. */
interface Reading extends Moment {
  pressures: Pressures;
  /** How far the ledger may go with no further reading. */
  ample: Amounts;
}

/** A waiting holder, in one round. */
interface Turn {
  holder: Holder;
  room: Amounts;
  /** What this node has admitted for it that the round's reading may not have. */
  uncounted: Amounts;
}

/**
 * Other nodes admit too, unseen until the next reading. So between two readings a node gives a
 * holder an eighth of its room, and all holders together an eighth of what is left.
 */
const parts = 8;
/** If nothing happens on this node, room may still come from another. */
const idleMs = 100;
/** A census comes each second. On an older reading nobody is admitted. */
const freshForMs = 2_000;

/**
 * Decides who may store more. Far from every limit it decides at once. Otherwise a request waits
 * for a round: one reading of the tallies for all who wait. Nobody is refused on an estimate.
 */
export class Admission {
  readonly #sources: AdmissionSources;
  readonly #ledger = new Ledger();
  readonly #lines = new Lines();
  readonly #refusals = new RefusalCache();
  /** By the key of each excused line: what does not count against its holder. */
  readonly #excused = new Map<Holder, Amounts>();
  #latest: Reading | undefined;
  /** When another node's reading last came. */
  #heard: Moment | undefined;
  #running = false;
  /** Tells the rounds that another may now end differently. */
  #stir: (() => void) | undefined;

  constructor(sources: AdmissionSources) {
    this.#sources = sources;
  }

  /** As of the latest reading, if there has been one. */
  get pressures(): Pressures | undefined {
    return this.#latest?.pressures;
  }

  /** Runs `write` if the holder has room for `cost`, or throws a `Shortage`. */
  async within<Result>(
    holder: Holder,
    cost: Amounts,
    write: () => Promise<Result>,
    isStored: (result: Result) => boolean = () => true,
  ): Promise<Result> {
    // Whatever is stored takes bytes.
    if (cost.bytes === 0) return write();
    if (this.#isAmple(cost) && !this.#lines.has(holder)) this.#ledger.admit(holder, cost);
    else await this.#wait(holder, cost);
    let stored = false;
    try {
      const result = await write();
      stored = isStored(result);
      return result;
    } finally {
      this.#ledger.settle(holder, cost, stored);
      this.#stir?.();
    }
  }

  /** As `within`, for a holder of whose rows this much does not count. It has a line of its own. */
  excusing<Result>(
    holder: Holder,
    excused: Amounts,
    ...rest: [cost: Amounts, write: () => Promise<Result>, isStored: (result: Result) => boolean]
  ): Promise<Result> {
    this.#excused.set(-holder, excused);
    return this.within(-holder, ...rest);
  }

  /** Learns from a reading that is made for another purpose. */
  async observe<Whole extends Tally>(read: () => Promise<Whole>): Promise<Whole> {
    const began = this.#moment();
    const whole = await read();
    this.#takeIn(whole, began);
    return whole;
  }

  /**
   * Learns from another node's reading. It is only sure to include what this node had committed
   * before it began, so it takes the mark of an earlier moment.
   */
  hear(whole: Tally, ageMs: number): void {
    const [latest, heard] = [this.#latest, this.#heard];
    this.#heard = this.#moment();
    const at = this.#heard.at - Math.max(0, ageMs);
    if (!latest || latest.at > at) return;
    const { mark } = heard && heard.at > latest.at && heard.at <= at ? heard : latest;
    this.#takeIn(whole, { at, mark });
  }

  /** Resolves when all who wait now have been admitted or refused. */
  async flushed(): Promise<void> {
    await Promise.allSettled(this.#lines.answers());
  }

  #moment(): Moment {
    return { at: performance.now(), mark: this.#ledger.mark() };
  }

  #isAmple(cost: Amounts): boolean {
    const latest = this.#latest;
    if (!latest) return false;
    if (performance.now() - latest.at > freshForMs && !this.#sources.isResting?.()) return false;
    return this.#ledger.staysWithin(latest.ample, cost);
  }

  /** Another node may have reached a limit since the reading, so the reserve bounds `ample` too. */
  #takeIn(whole: Tally, { at, mark }: Moment): Reading {
    const pressures = this.#sources.pressuresOf(whole);
    const ample = amounts();
    for (const resource of resources) {
      const { used, limit, reserve } = pressures[resource];
      ample[resource] = mark[resource] + Math.min(limit - used, reserve) / parts;
    }
    return (this.#latest = { at, mark, pressures, ample });
  }

  #wait(holder: Holder, cost: Amounts): Promise<void> {
    const refusal = this.#latest && this.#refusals.find(holder, cost, this.#latest.pressures);
    if (refusal) return Promise.reject(refusal);
    if (!this.#lines.has(holder)) this.#stir?.();
    const admitted = this.#lines.join(holder, cost);
    if (!this.#running) vital('admission', this.#runRounds());
    return admitted;
  }

  async #runRounds(): Promise<void> {
    this.#running = true;
    for (;;) {
      await new Promise(setImmediate);
      const stirred = new Promise<void>((resolve) => (this.#stir = resolve));
      await this.#round();
      if (this.#lines.empty) break;
      const timer = setTimeout(() => this.#stir?.(), idleMs);
      await stirred;
      clearTimeout(timer);
    }
    this.#running = false;
    this.#excused.clear();
    this.#stir = undefined;
  }

  async #round(): Promise<void> {
    const { holders } = this.#lines;
    const began = this.#moment();
    const waiting = holders.map((holder) => ({ holder, uncounted: this.#ledger.inFlight(holder) }));
    try {
      const asked = holders.map(Math.abs);
      const [tallies, networksOf] = await Promise.all([
        this.#sources.read(asked),
        this.#sources.readNetworks(asked),
      ]);
      const reading = this.#takeIn(tallies.whole, began);
      const turns = waiting.map((one) => ({
        ...one,
        room: this.#refuseBeyondRoom(one.holder, tallies, networksOf, reading.pressures),
      }));
      this.#admitInTurn(turns, reading);
    } catch (error) {
      for (const holder of this.#lines.holders) this.#lines.sift(holder, () => error);
    }
  }

  /** Returns the holder's room. */
  #refuseBeyondRoom(
    holder: Holder,
    tallies: Tallies,
    networksOf: (holder: Holder) => Tally[],
    pressures: Pressures,
  ): Amounts {
    const own = Math.abs(holder);
    const held = weightOf([tallies.of(own), ...networksOf(own)], this.#excused.get(holder));
    const unheld = amountsOf(holder === nobody ? tallies.whole : tallies.of(nobody));
    const room = amounts();
    for (const resource of resources) room[resource] = roomOf(pressures[resource], held[resource]);
    this.#lines.sift(holder, (cost) => {
      const short = resources.find((resource) => cost[resource] > room[resource]);
      if (!short) return undefined;
      const known = this.#refusals.find(holder, cost, pressures);
      if (known) return known;
      const standing = { held: held[short], unheld: unheld[short] };
      const shortage = new Shortage(short, pressures[short], standing, cost[short]);
      this.#refusals.keep(holder, short, room[short], shortage);
      return shortage;
    });
    return room;
  }

  /** One request of each holder after another. The first is taken even if it is more than an eighth. */
  #admitInTurn(turns: Turn[], { pressures, mark }: Reading): void {
    const fits = (before: number, cost: number, room: number): boolean =>
      cost === 0 || before === 0 || before + cost <= room / parts;
    // A turn that is pushed here is reached by this same loop.
    for (const turn of turns) {
      const { holder, room, uncounted } = turn;
      const cost = this.#lines.first(holder)?.cost;
      if (!cost) continue;
      if (!resources.every((one) => fits(uncounted[one], cost[one], room[one]))) continue;
      const fitsWhole = resources.every((one) =>
        fits(this.#ledger.since(mark, one), cost[one], roomInAll(pressures[one])),
      );
      if (!fitsWhole) continue;
      add(uncounted, cost, 1);
      this.#ledger.admit(holder, cost);
      this.#lines.admitFirst(holder);
      turns.push(turn);
    }
  }
}

/** What a holder has, or one of its networks for each share that it may hold, whichever is more. */
function weightOf(tallies: Tally[], excused = amounts()): Amounts {
  const weight = amounts();
  for (const [index, held] of tallies.map(amountsOf).entries()) {
    for (const one of resources) {
      const counted = (held[one] - excused[one]) / (networkShares[index - 1] ?? 1);
      weight[one] = Math.max(weight[one], Math.ceil(counted));
    }
  }
  return weight;
}
