import type { Database } from '@belfry/store';
import { hurryMisconfigured, setLimit } from '../sql/destinations.ts';
import { bringBack } from '../sql/set-aside.ts';
import type { Destination } from './destination.ts';
import type { Destinations } from './destinations.ts';

/** While a cluster changes its settings, a node with the old ones may still set a device aside. */
const bringBackEveryMs = 60_000;

/** Brings the database in line with the settings of this node's destinations. */
export class NewSettings {
  readonly #database: Database;
  readonly #destinations: Destinations;
  readonly #wake: () => void;
  /** Those whose settings may have been mended, and when. A start may be such a mending. */
  readonly #changed = new Map<Destination, number>();
  #bringsBackAt = 0;

  constructor(database: Database, destinations: Destinations, wake: () => void) {
    this.#database = database;
    this.#destinations = destinations;
    this.#wake = wake;
    for (const destination of destinations.all) this.changed(destination);
  }

  changed(destination: Destination): void {
    this.#changed.set(destination, this.#database.watch.clock.now());
  }

  /** Returns whether there is more to do. */
  async apply(): Promise<boolean> {
    const database = this.#database;
    for (const [destination, at] of this.#changed) {
      await setLimit(database, destination.name, this.#destinations.limitOf(destination));
      const more = await hurryMisconfigured(database, destination.name, at);
      if (!more && this.#changed.get(destination) === at) this.#changed.delete(destination);
      this.#bringsBackAt = 0;
      this.#wake();
    }
    if (performance.now() < this.#bringsBackAt) return this.#changed.size > 0;
    const all = this.#destinations.all.map(({ name, settings }) => ({ ...name, settings }));
    const any = await bringBack(database, all);
    if (any) this.#wake();
    else this.#bringsBackAt = performance.now() + bringBackEveryMs;
    return any || this.#changed.size > 0;
  }
}
