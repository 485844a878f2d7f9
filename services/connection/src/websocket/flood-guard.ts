const burst = 500;
const perSecond = 50;
/** An agent may send all its channels at once, after a new uaid. */
const registerCost = 0.025;
const bytesPerUnit = 4_096;
const maxOwed = 100_000;

/** Tells a busy client from a flooding one. Answers to notifications are free. */
export class FloodGuard {
  #budget = burst;
  #at = performance.now();
  #owed = 0;
  /** The same, counted in the acknowledgements that frames list, and not in frames. */
  #expected = 0;

  /** Each notification may be answered with an `ack` and a `nack`. */
  notified(count: number): void {
    this.#owed = Math.min(maxOwed, this.#owed + 2 * count);
    this.#expected = Math.min(maxOwed, this.#expected + 2 * count);
  }

  /** Counts acknowledgements, and returns how many of them no notification has called for. */
  unexpected(count: number): number {
    const expected = Math.min(count, this.#expected);
    this.#expected -= expected;
    return count - expected;
  }

  allows(messageType: string, bytes: number): boolean {
    const size = bytes / bytesPerUnit;
    if (messageType === 'ack' || messageType === 'nack') {
      this.#owed -= 1 + size;
      if (this.#owed >= 0) return true;
      this.#owed = 0;
    }
    const now = performance.now();
    this.#budget = Math.min(burst, this.#budget + ((now - this.#at) / 1000) * perSecond);
    this.#at = now;
    const registers = messageType === 'register' || messageType === 'unregister';
    this.#budget -= size + (registers ? registerCost : 1);
    return this.#budget >= 0;
  }
}
