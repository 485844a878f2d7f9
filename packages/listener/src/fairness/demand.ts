import { performance } from 'node:perf_hooks';
import { busyClock } from '../runtime.ts';

/** An address counts as asking for this long after it last did. */
const askingMs = 10_000;
const shortestSampleMs = 10;

/** Who else wants the node, and how much of it is to spare. It keeps no timer. */
export class Demand {
  /** The last two addresses that asked: whoever wants to know, one of them is another. */
  #latest = { client: '', at: -Infinity };
  #previous = { client: '', at: -Infinity };
  readonly #busyMs = busyClock();
  #sample = this.#busyMs();
  #sampledAt = performance.now();
  #spare = 1;

  /** The part of its time that the event loop has lately been idle, from 0 to 1. */
  get spare(): number {
    const now = performance.now();
    if (now - this.#sampledAt < shortestSampleMs) return this.#spare;
    const sample = this.#busyMs();
    this.#spare = Math.max(0, 1 - (sample - this.#sample) / (now - this.#sampledAt));
    this.#sample = sample;
    this.#sampledAt = now;
    return this.#spare;
  }

  asked(client: string): void {
    if (client !== this.#latest.client) this.#previous = this.#latest;
    this.#latest = { client, at: performance.now() };
  }

  hasOthersThan(client: string): boolean {
    const other = client === this.#latest.client ? this.#previous : this.#latest;
    return performance.now() - other.at < askingMs;
  }
}
