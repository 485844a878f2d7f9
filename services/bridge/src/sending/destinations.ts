import type { Tasks } from '@belfry/tasks';
import type { Logger } from 'pino';
import { openApps, type AppProvider, type Apps } from '../apps/apps.ts';
import { keyOf, type DestinationName } from '../sql/destinations.ts';
import { Destination } from './destination.ts';

type Count = DestinationName & { waiting: number };

/** The destinations that this node serves: those of its apps file, as that is now. */
export class Destinations {
  /** Hears of a destination that is new, or has new settings. */
  onChange: ((destination: Destination) => void) | undefined;
  readonly #apps: Apps;
  readonly #log: Logger;
  readonly #destinations = new Map<string, Destination>();
  #counts: Count[] | undefined;

  /** Throws a UsageError for a mistake in the file. */
  constructor(appsPath: string, log: Logger, tasks: Tasks) {
    this.#log = log;
    this.#apps = openApps(appsPath, { log, tasks, onChange: (name) => this.#changed(name) });
    for (const name of this.#apps.list()) this.#changed(name);
  }

  get all(): Destination[] {
    return [...this.#destinations.values()].filter(({ name }) => this.find(name));
  }

  get names(): DestinationName[] {
    return this.all.map(({ name }) => name);
  }

  /** Of the whole cluster, also in destinations that this node does not serve. */
  get waiting(): Count[] {
    const counts = this.#counts;
    if (!counts) return [];
    const empty = this.all.filter(({ name }) => !counts.some((one) => keyOf(one) === keyOf(name)));
    return [...counts, ...empty.map(({ name }) => ({ ...name, waiting: 0 }))];
  }

  find(name: DestinationName): Destination | undefined {
    return this.withKey(keyOf(name));
  }

  withKey(key: string): Destination | undefined {
    const destination = this.#destinations.get(key);
    if (!destination || this.#isNamed(destination)) return destination;
    this.#destinations.delete(key);
    return undefined;
  }

  /** The room in its payloads, if it refuses what does not fit. */
  limitOf({ name, provider }: Destination): number | undefined {
    return this.#apps.settingsOf(name).refusesLarge ? provider.room : undefined;
  }

  counted(counts: Count[]): void {
    this.#counts = counts;
    for (const count of this.waiting) if (count.waiting === 0) this.find(count)?.health.idle();
  }

  reload(): void {
    this.#apps.reload();
  }

  close(): Promise<void> {
    return this.#apps.close();
  }

  #isNamed({ name, provider }: Destination): boolean {
    return this.#apps.provider(name.app, name.provider) === provider;
  }

  #changed(name: AppProvider): void {
    const provider = this.#apps.provider(name.app, name.provider);
    if (!provider) return;
    const destination = this.find(name) ?? new Destination(name, provider, this.#log);
    this.#destinations.set(keyOf(name), destination);
    destination.settings = this.#apps.settingsOf(name).hash;
    destination.health.settingsChanged();
    this.onChange?.(destination);
  }
}
