import { networkShares, networksOf, Problem, shareOf, type Pressure } from '@belfry/protocol';

/** How much of something one address accounts for. */
export interface Usage {
  client: string;
  count: number;
}

/** So that a tiny limit has a reserve too. */
const smallestReserve = 8;
/** An address that holds this much of what is in use is practically the only user. */
const nearlyAll = 0.95;

/** One resource of the node, and who holds it. Only addresses that hold some are remembered. */
export class Shares {
  readonly limit: number;
  readonly reserve: number;
  readonly #held = new Map<string, number>();
  /** What each /56 holds, and each /48. */
  readonly #networks = networkShares.map((shares) => ({ shares, held: new Map<string, number>() }));
  #used = 0;

  constructor(limit: number) {
    this.limit = limit;
    this.reserve = Math.max(smallestReserve, Math.ceil(limit / 10));
  }

  get used(): number {
    return this.#used;
  }

  get full(): boolean {
    return this.#used >= this.limit;
  }

  get pressure(): Pressure {
    return { used: this.#used, limit: this.limit, reserve: this.reserve };
  }

  hasRoomFor(client: string): boolean {
    return !this.full || this.#weightOf(client) < shareOf(this.pressure);
  }

  /** Whether an address is refused while others are served. If not, the node is simply full. */
  singlesOut(client: string): boolean {
    if (this.hasRoomFor(client) || this.#used >= this.limit + this.reserve) return false;
    return this.#weightOf(client) < nearlyAll * this.#used;
  }

  /** Why an address may have no more, if so. `what` names the resource, in the plural. */
  refusalOf(client: string, what: string): Problem | undefined {
    if (this.hasRoomFor(client)) return undefined;
    if (this.singlesOut(client)) return shareUsed(what);
    return new Problem('overloaded', `This node has too many ${what}. Try again.`);
  }

  take(client: string): void {
    this.#count(client, 1);
  }

  release(client: string): void {
    this.#count(client, -1);
  }

  top(length: number): Usage[] {
    return topOf(
      Array.from(this.#held, ([client, count]) => ({ client, count })),
      length,
    );
  }

  #count(client: string, change: number): void {
    this.#used += change;
    addTo(this.#held, client, change);
    for (const [index, network] of networksOf(client).entries()) {
      addTo(this.#networks[index]?.held, network, change);
    }
  }

  /** What it holds, or its network for each share that the network has, whichever is more. */
  #weightOf(client: string): number {
    const networks = networksOf(client);
    return Math.max(
      this.#held.get(client) ?? 0,
      ...this.#networks.map(
        ({ shares, held }, index) => (held.get(networks[index] ?? '') ?? 0) / shares,
      ),
    );
  }
}

function addTo(counts: Map<string, number> | undefined, key: string, change: number): void {
  const count = (counts?.get(key) ?? 0) + change;
  if (count > 0) counts?.set(key, count);
  else counts?.delete(key);
}

export function topOf(usages: Usage[], length: number): Usage[] {
  return usages.sort((a, b) => b.count - a.count).slice(0, length);
}

export function shareUsed(what: string): Problem {
  const detail = `This address has its share of the node's ${what}. Use fewer, or try again later.`;
  return new Problem('node_share_used', detail, { retryAfterSeconds: 5 });
}
