import type { Deliverable } from './mailbox-types.ts';

export interface Sent {
  id: string;
  subscriptionId: string;
  seq: number;
  /** How often it has been sent again by this mailbox. */
  resends: number;
  dueAt: number;
}

/** Beyond this many, items are not remembered singly, and the whole mailbox is read again instead. */
const capacity = 10_000;
/** Each resend wakes a radio, so after this many the pause doubles with each. */
const promptResends = 5;
const longestPauseMs = 60 * 60 * 1000;

/** What a mailbox has sent and does not know to be acknowledged, and when each item falls due. */
export class Unacknowledged {
  /** By how often the pause has doubled. So each queue is in the order in which it falls due. */
  readonly #queues = [new Map<string, Sent>()];
  readonly #delayMs: number;
  readonly #wake: () => void;
  #size = 0;
  #overflowDueAt = Infinity;
  /** Items that are not remembered share one count, until nothing else is left unacknowledged. */
  #overflowResends = 0;
  #timer: NodeJS.Timeout | undefined;
  /** What the timer was set for. */
  #timerDueAt = Infinity;

  /** `wake` is called when something may have fallen due. */
  constructor(delayMs: number, wake: () => void) {
    this.#delayMs = delayMs;
    this.#wake = wake;
  }

  has(id: string): boolean {
    for (const queue of this.#queues) if (queue.has(id)) return true;
    return false;
  }

  /** The latest first, within each queue. */
  all(): Sent[] {
    return this.#queues.flatMap((queue) => [...queue.values()].reverse());
  }

  /** Returns false if there was no room to remember it. */
  add(item: Deliverable, resends: number): boolean {
    if (this.#size === 0) this.#overflowResends = 0;
    const fits = this.#size < capacity;
    const doublings = this.#doublings(item, fits ? resends : this.#overflowResends);
    const dueAt = performance.now() + this.#pauseMs(doublings);
    if (fits) {
      const { id, subscriptionId, seq } = item;
      while (this.#queues.length <= doublings) this.#queues.push(new Map());
      this.#queues[doublings]?.set(id, { id, subscriptionId, seq, resends, dueAt });
      this.#size++;
    } else {
      this.#overflowDueAt = Math.min(this.#overflowDueAt, dueAt);
    }
    if (dueAt < this.#timerDueAt) this.#stopTimer();
    this.schedule();
    return fits;
  }

  delete(id: string): void {
    for (const queue of this.#queues) if (queue.delete(id)) this.#size--;
  }

  /** Those that have waited longest come first, or a busy queue could keep them waiting for good. */
  due(limit: number): Sent[] {
    const now = performance.now();
    const due: Sent[] = [];
    for (let doublings = this.#queues.length; doublings-- > 0;) {
      for (const sent of this.#queues[doublings]?.values() ?? []) {
        if (sent.dueAt > now || due.length === limit) break;
        due.push(sent);
      }
    }
    return due;
  }

  /** True once, when the items that could not be remembered fall due. */
  takeOverflow(): boolean {
    if (this.#overflowDueAt > performance.now()) return false;
    this.#overflowDueAt = Infinity;
    this.#overflowResends++;
    return true;
  }

  /** Sets the one timer, if anything is outstanding. An idle mailbox has none. */
  schedule(): void {
    if (this.#timer) return;
    let dueAt = this.#overflowDueAt;
    for (const queue of this.#queues) {
      dueAt = Math.min(dueAt, queue.values().next().value?.dueAt ?? Infinity);
    }
    if (dueAt === Infinity) return;
    // The slack lets items that were sent at about the same time share a read.
    const delay = Math.max(0, dueAt - performance.now()) + Math.min(this.#delayMs / 20, 1_000);
    this.#timerDueAt = dueAt;
    this.#timer = setTimeout(() => {
      this.#stopTimer();
      this.#wake();
    }, delay);
  }

  close(): void {
    clearTimeout(this.#timer);
  }

  #stopTimer(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#timerDueAt = Infinity;
  }

  /**
   * Only a Web Push message has an expiry. SimplePush asks for a steady minute (section 6.5.3), and
   * a receipt goes to a server.
   */
  #doublings({ expiresAt }: Deliverable, resends: number): number {
    if (resends < promptResends || expiresAt === undefined) return 0;
    const toLongest = Math.max(0, Math.ceil(Math.log2(longestPauseMs / this.#delayMs)));
    return Math.min(resends - promptResends + 1, toLongest);
  }

  #pauseMs(doublings: number): number {
    if (doublings === 0) return this.#delayMs;
    return Math.min(this.#delayMs * 2 ** doublings, longestPauseMs);
  }
}
