import type { Sequenced } from '@belfry/protocol';
import type { Head, Span } from '@belfry/store';

interface Cursor {
  /** Everything up to here has been sent, or was gone or filtered out when its turn came. */
  passed: number;
  /** The highest number known to be committed. */
  newest: number;
}

/**
 * How far a mailbox has come in the sequence of each of its subscriptions. Sequences have no gaps,
 * so these two numbers tell a repeat, the next item and a loss apart.
 */
export class Cursors {
  readonly #cursors = new Map<string, Cursor>();
  #behind = 0;

  /** Whether the database may hold something that has not been sent. */
  get behind(): boolean {
    return this.#behind > 0;
  }

  has(subscriptionId: string): boolean {
    return this.#cursors.has(subscriptionId);
  }

  ids(): string[] {
    return [...this.#cursors.keys()];
  }

  add(subscriptionId: string): void {
    if (!this.has(subscriptionId)) this.#set(subscriptionId, 0, 0);
  }

  hasPassed(subscriptionId: string, seq: number): boolean {
    return seq <= (this.#cursors.get(subscriptionId)?.passed ?? 0);
  }

  /** Steps over an item if it is the very next, with nothing older waiting. */
  takeIfNext({ subscriptionId, seq }: Sequenced): boolean {
    const cursor = this.#cursors.get(subscriptionId);
    if (this.behind || cursor?.newest !== seq - 1) return false;
    cursor.passed = cursor.newest = seq;
    return true;
  }

  /** Notes that a number has been committed. Returns whether that is news. */
  learn(subscriptionId: string, seq: number): boolean {
    const { passed = 0, newest = 0 } = this.#cursors.get(subscriptionId) ?? {};
    if (seq <= newest) return false;
    this.#set(subscriptionId, passed, seq);
    return true;
  }

  /** Starts each subscription at its oldest stored item, keeping what was learned meanwhile. */
  startAt(heads: readonly Head[]): void {
    for (const { subscriptionId, oldest, newest } of heads) {
      const learned = this.#cursors.get(subscriptionId)?.newest ?? 0;
      this.#set(subscriptionId, oldest === null ? newest : oldest - 1, Math.max(newest, learned));
    }
  }

  /** Moves forward after a read, or back to have an item read again. */
  moveTo(subscriptionId: string, move: (passed: number) => number): void {
    const cursor = this.#cursors.get(subscriptionId);
    if (cursor) this.#set(subscriptionId, move(cursor.passed), cursor.newest);
  }

  /** What remains to be read. */
  spans(): Span[] {
    const spans: Span[] = [];
    for (const [subscriptionId, { passed, newest }] of this.#cursors) {
      if (passed < newest) spans.push({ subscriptionId, after: passed, upTo: newest });
    }
    return spans;
  }

  remove(subscriptionId: string): void {
    this.#set(subscriptionId, 0, 0);
    this.#cursors.delete(subscriptionId);
  }

  clear(): void {
    this.#cursors.clear();
    this.#behind = 0;
  }

  #set(subscriptionId: string, passed: number, newest: number): void {
    const before = this.#cursors.get(subscriptionId);
    if (before && before.passed < before.newest) this.#behind--;
    if (passed < newest) this.#behind++;
    this.#cursors.set(subscriptionId, { passed, newest });
  }
}
