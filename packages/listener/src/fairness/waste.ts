import { customerOf } from '@belfry/protocol';
import { topOf, type Usage } from './shares.ts';

/** What work costs the node, roughly, in requests. */
export const costs = { request: 1, connection: 4 } as const;

const budget = 500;
const leakPerSecond = 50;
/** However long a flood was, its address is within its budget 10 s after the end. */
const ceiling = 2 * budget;
const maxAddresses = 10_000;
const forgetEveryMs = 10_000;

interface Bucket {
  level: number;
  at: number;
  /** All that was charged since the address was last forgotten. */
  total: number;
}

/**
 * A leaky budget, for each address, of work that led to nothing. Useful work pays waste off, so a
 * sender with many dead endpoints among more living ones never exceeds it.
 */
export class Waste {
  /** In the order of their last charge. */
  readonly #buckets = new Map<string, Bucket>();
  readonly #timer = setInterval(() => this.#forgetEmpty(), forgetEveryMs).unref();

  charge(address: string, cost: number): void {
    const client = customerOf(address);
    const bucket = this.#bucketOf(client) ?? { level: 0, at: performance.now(), total: 0 };
    bucket.level = Math.min(ceiling, bucket.level + cost);
    bucket.total += cost;
    this.#buckets.delete(client);
    this.#buckets.set(client, bucket);
    if (this.#buckets.size <= maxAddresses) return;
    const [oldest = client] = this.#buckets.keys();
    this.#buckets.delete(oldest);
  }

  credit(client: string, cost: number): void {
    const bucket = this.#bucketOf(client);
    if (bucket) bucket.level = Math.max(0, bucket.level - cost);
  }

  isOverBudget(client: string): boolean {
    return (this.#bucketOf(client)?.level ?? 0) > budget;
  }

  top(length: number): Usage[] {
    return topOf(
      Array.from(this.#buckets, ([client, { total }]) => ({ client, count: total })),
      length,
    );
  }

  close(): void {
    clearInterval(this.#timer);
  }

  #bucketOf(client: string): Bucket | undefined {
    const bucket = this.#buckets.get(customerOf(client));
    if (!bucket) return undefined;
    const now = performance.now();
    bucket.level = Math.max(0, bucket.level - ((now - bucket.at) / 1000) * leakPerSecond);
    bucket.at = now;
    return bucket;
  }

  #forgetEmpty(): void {
    for (const client of this.#buckets.keys()) {
      if (this.#bucketOf(client)?.level === 0) this.#buckets.delete(client);
    }
  }
}
