import { groupsInPage, type Found, type Group } from './queue-table.ts';

/**
 * When to look through the whole table for lines that the courier does not know of, and how far the
 * present look has got. It goes a page in each round. Times are `performance.now()`.
 */
export class Looks {
  #wantedAt = Infinity;
  #restsUntil = -Infinity;
  #beganAt = 0;
  #after: Group | 'start' | undefined;

  /** When a round should next read a page. */
  get dueAt(): number {
    return this.#after ? -Infinity : Math.max(this.#wantedAt, this.#restsUntil);
  }

  /** Whether the table has so many groups that the next look has to wait for the last. */
  isBusy(now: number): boolean {
    return typeof this.#after === 'object' || now < this.#restsUntil;
  }

  want(at: number): void {
    this.#wantedAt = Math.min(this.#wantedAt, at);
  }

  /** Where this round's page begins, if it has one. */
  page(now: number): Group | 'start' | undefined {
    if (!this.#after && now >= this.dueAt) {
      [this.#after, this.#wantedAt, this.#beganAt] = ['start', Infinity, now];
    }
    return this.#after;
  }

  read(found: readonly Found[], now: number): void {
    const last = found.find(({ place }) => place === groupsInPage);
    // Many pages take a while, and must not keep the database busy all the time.
    if (!last && this.#after !== 'start')
      this.#restsUntil = now + Math.min(now - this.#beganAt, 1_000);
    this.#after = last;
  }
}
