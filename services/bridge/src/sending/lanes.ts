import type { Tasks } from '@belfry/tasks';
import type { Logger } from 'pino';
import { openApps, type AppProvider, type Apps } from '../apps/apps.ts';
import type { LaneName } from '../sql/lanes.ts';
import { Lane } from './lane.ts';

type Count = LaneName & { waiting: number };

/** The lanes that this node serves: those of its apps file, as that is now. */
export class Lanes {
  /** Hears of a lane that is new, or has new settings. */
  onChange: ((lane: Lane) => void) | undefined;
  readonly #apps: Apps;
  readonly #log: Logger;
  readonly #lanes = new Map<string, Lane>();
  #counts: Count[] | undefined;

  /** Throws a UsageError for a mistake in the file. */
  constructor(appsPath: string, log: Logger, tasks: Tasks) {
    this.#log = log;
    this.#apps = openApps(appsPath, { log, tasks, onChange: (name) => this.#changed(name) });
    for (const name of this.#apps.list()) this.#changed(name);
  }

  get all(): Lane[] {
    return [...this.#lanes.values()].filter(({ name }) => this.find(name));
  }

  /** Of the whole cluster, also in lanes that this node does not serve. */
  get waiting(): Count[] {
    const counts = this.#counts;
    if (!counts) return [];
    const empty = this.all.filter(({ name }) => !counts.some((one) => keyOf(one) === keyOf(name)));
    return [...counts, ...empty.map(({ name }) => ({ ...name, waiting: 0 }))];
  }

  find(name: LaneName): Lane | undefined {
    const key = keyOf(name);
    const lane = this.#lanes.get(key);
    if (!lane || this.#isNamed(lane)) return lane;
    this.#lanes.delete(key);
    return undefined;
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

  #isNamed({ name, provider }: Lane): boolean {
    return this.#apps.provider(name.app, name.provider) === provider;
  }

  #changed(name: AppProvider): void {
    const provider = this.#apps.provider(name.app, name.provider);
    if (!provider) return;
    const lane = this.find(name) ?? new Lane(name, provider, this.#log);
    this.#lanes.set(keyOf(name), lane);
    lane.pace.resume();
    lane.health.settingsChanged();
    this.onChange?.(lane);
  }
}

function keyOf({ app, provider }: LaneName): string {
  return `${provider}/${app}`;
}
