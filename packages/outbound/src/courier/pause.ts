import { retryDelay, type Wait } from '../back-off.ts';

/** Trials follow each other within 8 to 10 seconds, unless the other side asks for longer. */
const longestSeconds = 8;
/** A trial that gets no answer does not keep the next one waiting for its time-out. */
const trialEveryMs = 2_000;

/**
 * No requests for a while, and then single trials until one gets through. Its length follows its
 * own failures, whatever a message has been through. Times are `performance.now()`.
 */
export class Pause {
  /** Rounds of failure in a row. Requests that were under way together fail as one. */
  #failures = 0;
  #failedAt = -Infinity;
  #until = -Infinity;
  #trialUntil = -Infinity;

  get isOn(): boolean {
    return this.#failures > 0;
  }

  /** When the next request may begin. */
  get until(): number {
    return Math.max(this.#until, this.#trialUntil);
  }

  began(now: number): void {
    if (this.isOn) this.#trialUntil = now + trialEveryMs;
  }

  /** The trial made no request, and so showed nothing. */
  skipped(): void {
    this.#trialUntil = -Infinity;
  }

  /** What is only `inferred` is believed for a minute at first, whatever wait was asked for. */
  failed(wait: Wait, inferred: boolean, began: number, now: number): void {
    if (began >= this.#failedAt || !this.isOn) {
      this.#failures++;
      this.#failedAt = now;
    }
    const believed = inferred ? 60 * 2 ** (this.#failures - 1) : Infinity;
    const afterSeconds = Math.min(wait.afterSeconds ?? 0, believed);
    const seconds = retryDelay(this.#failures, { ...wait, afterSeconds }, longestSeconds);
    this.#until = Math.max(this.#until, now + seconds * 1000);
  }

  /** A request that began before the failure says nothing of its end. */
  answered(began: number): void {
    if (began >= this.#failedAt) this.end();
  }

  end(): void {
    this.#failures = 0;
    this.#until = this.#trialUntil = -Infinity;
  }
}
