import { RateLimit } from '@belfry/cluster';
import { networkShares } from '@belfry/protocol';
import { networkSizes, rangeOf, type Holder } from '@belfry/store';
import { formatHolder, type Holders } from '../shares/holders.ts';

/** How fast a client may subscribe, and an IPv6 client's /56 and /48. */
export class SubscribeRate {
  readonly limits: RateLimit[];
  readonly #holders: Holders;

  constructor(rate: number, holders: Holders) {
    const ofNetworks = networkShares.map(
      (shares, index) => new RateLimit(`subscribe-${index}`, rate * shares),
    );
    this.limits = [new RateLimit('subscribe', rate), ...ofNetworks];
    this.#holders = holders;
  }

  /** Counts a request and returns 0, or returns the seconds until there is room. */
  take(holder: Holder): number {
    const networks = this.#holders.hasNetworks(holder)
      ? networkSizes.map((size) => rangeOf(holder, size))
      : [];
    const keys = [holder, ...networks].map(formatHolder);
    for (const [index, key] of keys.entries()) {
      const wait = this.limits[index]?.take(key) ?? 0;
      if (wait === 0) continue;
      for (const [earlier, taken] of keys.slice(0, index).entries())
        this.limits[earlier]?.refund(taken);
      return wait;
    }
    return 0;
  }
}
