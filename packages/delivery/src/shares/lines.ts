import { overloaded, type Holder } from '@belfry/store';
import type { Amounts } from './resources.ts';

interface Waiter {
  cost: Amounts;
  since: number;
  answer: Promise<void>;
  admit: () => void;
  refuse: (error: unknown) => void;
}

/** One holder may have half of it, as many as may wait for a commit. */
const maxWaiting = 8_192;
const maxWaitMs = 5_000;

/** The requests that wait for fresh figures, in a line for each holder. */
export class Lines {
  /** The holder that was served last is last. */
  readonly #lines = new Map<Holder, Waiter[]>();
  #waiting = 0;

  get holders(): Holder[] {
    return [...this.#lines.keys()];
  }

  get empty(): boolean {
    return this.#waiting === 0;
  }

  has(holder: Holder): boolean {
    return this.#lines.has(holder);
  }

  /** A line grows only while it is shorter than the room that is left, so some is left for others. */
  join(holder: Holder, cost: Amounts): Promise<void> {
    const line = this.#lines.get(holder) ?? [];
    if (line.length >= maxWaiting - this.#waiting) return Promise.reject(overloaded());
    this.#lines.set(holder, line);
    this.#waiting++;
    let ends!: Pick<Waiter, 'admit' | 'refuse'>;
    const answer = new Promise<void>((admit, refuse) => (ends = { admit, refuse }));
    line.push({ cost, since: performance.now(), answer, ...ends });
    return answer;
  }

  /** One for each request that waits. */
  answers(): Promise<void>[] {
    return [...this.#lines.values()].flat().map(({ answer }) => answer);
  }

  first(holder: Holder): Waiter | undefined {
    return this.#lines.get(holder)?.[0];
  }

  admitFirst(holder: Holder): void {
    const line = this.#lines.get(holder) ?? [];
    this.#waiting--;
    line.shift()?.admit();
    this.#lines.delete(holder);
    if (line.length > 0) this.#lines.set(holder, line);
  }

  /** Refuses those of a line that `refusalOf` has an error for, and those that have waited too long. */
  sift(holder: Holder, refusalOf: (cost: Amounts) => unknown): void {
    const oldest = performance.now() - maxWaitMs;
    const kept = (this.#lines.get(holder) ?? []).filter(({ cost, since, refuse }) => {
      const refusal = refusalOf(cost) ?? (since < oldest ? overloaded() : undefined);
      if (refusal === undefined) return true;
      this.#waiting--;
      refuse(refusal);
      return false;
    });
    if (kept.length > 0) this.#lines.set(holder, kept);
    else this.#lines.delete(holder);
  }
}
