/** Quartz drifts by up to 100 parts in a million; samples come about a second apart. */
const driftMs = 0.2;

/**
 * The database's clock, known without asking it. It errs on the late side, by about one round
 * trip, so that nothing is taken for unexpired that the database would call expired.
 */
export class DatabaseClock {
  #offset = Infinity;

  /** Takes in a reading that the database made between two values of `performance.now()`. */
  sample(databaseTime: number, asked: number, answered: number): void {
    const least = databaseTime - answered;
    const most = databaseTime + 1 - asked;
    const stepped = this.#offset < least;
    this.#offset = stepped ? most : Math.min(this.#offset + driftMs, most);
  }

  /** Milliseconds since 1970. */
  now(): number {
    return performance.now() + this.#offset;
  }
}
