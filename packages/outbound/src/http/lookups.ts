import { lookup, type LookupAddress } from 'node:dns';
import type { LookupFunction } from 'node:net';
import { promisify } from 'node:util';
import { LRUCache } from 'lru-cache';
import { isPublicAddress } from './address-ranges.ts';
import { notPublic } from './guard.ts';

type Resolve = (host: string) => Promise<LookupAddress[]>;

const promptMs = 1_000;

/**
 * Looks up the names that clients have chosen. The system has two threads for that, and a lookup
 * cannot be cancelled. So names that are new, or were slow, go one at a time, and leave the other
 * thread to those that are known to resolve.
 */
export class Lookups {
  readonly #timeoutMs: number;
  readonly #resolve: Resolve;
  readonly #prompt = new LRUCache<string, true>({ max: 10_000 });
  readonly #pending = new Map<string, Promise<LookupAddress[]>>();
  #lastInLine: Promise<unknown> = Promise.resolve();

  constructor(
    timeoutMs: number,
    resolve: Resolve = (host) => promisify(lookup)(host, { all: true }),
  ) {
    this.#timeoutMs = timeoutMs;
    this.#resolve = resolve;
  }

  /** The socket gets only addresses that were judged, so a name that changes its answer gains nothing. */
  readonly publicOnly: LookupFunction = (host, options, callback) => {
    this.addressesOf(host).then(
      (found) => {
        const usable = found.filter(({ address }) => isPublicAddress(address));
        const [first] = usable;
        if (!first) callback(notPublic('The URL'), []);
        else if (options.all) callback(null, usable);
        else callback(null, first.address, first.family);
      },
      (error: unknown) => callback(error as NodeJS.ErrnoException, []),
    );
  };

  addressesOf(host: string): Promise<LookupAddress[]> {
    let pending = this.#pending.get(host);
    if (!pending) {
      const found = this.#prompt.get(host) ? this.#lookUp(host) : this.#inLine(host);
      pending = found.finally(() => this.#pending.delete(host));
      this.#pending.set(host, pending);
    }
    return pending;
  }

  #inLine(host: string): Promise<LookupAddress[]> {
    const deadline = performance.now() + this.#timeoutMs;
    const found = this.#lastInLine.then(() => {
      if (performance.now() > deadline) throw new Error('No lookup in time');
      return this.#lookUp(host);
    });
    this.#lastInLine = Promise.allSettled([found]);
    return found;
  }

  async #lookUp(host: string): Promise<LookupAddress[]> {
    const began = performance.now();
    this.#prompt.delete(host);
    const found = await this.#resolve(host);
    if (performance.now() - began < promptMs) this.#prompt.set(host, true);
    return found;
  }
}
