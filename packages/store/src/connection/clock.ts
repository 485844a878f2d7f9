import { EventEmitter } from 'node:events';
import type { Present } from '@belfry/protocol';

/** Quartz drifts by up to 100 parts in a million; samples come about a second apart. */
const driftMs = 0.2;
/** A smaller step is followed without a doubt. */
export const leastJumpMs = 60_000;
/** A jump that has lasted this long is believed. */
export const doubtForMs = 2 * 60_000;

/**
 * The database's clock, known without asking it. It errs on the late side, by about one round
 * trip, so that nothing is taken for unexpired that the database would call expired.
 */
export class DatabaseClock extends EventEmitter<{ jumped: [ms: number] }> {
  #offset = Infinity;
  /** The offset before a jump that is not believed yet, and when that was noticed. */
  #doubt: { offset: number; since: number } | undefined;

  /** How far the clock has jumped ahead, or if negative back, while that is not believed. Else 0. */
  get doubtedMs(): number {
    return this.#doubt ? this.#offset - this.#doubt.offset : 0;
  }

  /**
   * The latest time that the database may show, and be believed. Whatever removes or gives up
   * something because its time has come does so only `where now() < ceiling`.
   */
  get ceiling(): Date {
    return new Date(this.now() - Math.max(0, this.doubtedMs) + leastJumpMs);
  }

  /** The time in seconds, as a span that holds both sides of a jump which is in doubt. */
  get present(): Present {
    const [now, doubtedMs] = [this.now(), this.doubtedMs];
    return {
      earliest: (now - Math.max(0, doubtedMs)) / 1000,
      latest: (now - Math.min(0, doubtedMs)) / 1000,
    };
  }

  /** Takes in a reading that the database made between two values of `performance.now()`. */
  sample(databaseTime: number, asked: number, answered: number): void {
    const before = this.#offset;
    const least = databaseTime - answered;
    const most = databaseTime + 1 - asked;
    this.#offset = before < least ? most : Math.min(before + driftMs, most);
    const step = this.#offset - before;
    const hasJumped = Number.isFinite(step) && Math.abs(step) >= leastJumpMs;
    if (hasJumped) this.#doubt = { offset: this.#doubt?.offset ?? before, since: answered };
    const hasLasted = answered - (this.#doubt?.since ?? Infinity) >= doubtForMs;
    if (hasLasted || Math.abs(this.doubtedMs) < leastJumpMs) this.#doubt = undefined;
    if (hasJumped) this.emit('jumped', step);
  }

  /** No node has seen this much time pass, so it may be a jump from before the start. */
  doubt(ms: number): void {
    this.#doubt = { offset: this.#offset - ms, since: performance.now() };
  }

  /** Milliseconds since 1970. */
  now(): number {
    return performance.now() + this.#offset;
  }
}
