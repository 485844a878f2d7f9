import { hash } from 'node:crypto';
import { tickSubject, type Bus, type RoundReport } from '@belfry/cluster';
import type { Database } from '@belfry/store';

/** A busy node may answer this many rounds late, and still count as within reach. */
const rememberedRounds = 3;

/** Short, since every node sends one to every other each second. */
export function markOf({ installation }: Database, snapshot: string): string {
  return installation + hash('sha1', snapshot, 'base64url').slice(0, 12);
}

/** Installations with databases of their own may share one NATS. */
export function isOwnMark({ installation }: Database, mark: string): boolean {
  return mark.startsWith(installation);
}

/**
 * The echoes of the latest rounds. Servers pass a node's subscriptions on in order with what it
 * publishes, so an echo shows that all which the node had subscribed to is known here.
 */
export class Echoes {
  /** How often the bus has been interrupted. What was heard before shows nothing afterwards. */
  resumptions = 0;
  readonly close: () => void;
  /** The nodes that have echoed each mark. */
  readonly #byMark = new Map<string, Set<string>>();

  constructor(bus: Bus, database: Database) {
    bus.onResumed(() => {
      this.resumptions++;
      this.#byMark.clear();
    });
    this.close = bus.subscribe(tickSubject, {
      hear: (notice): void => {
        if (notice.kind === 'echo') this.#byMark.get(notice.mark)?.add(notice.node);
        if (notice.kind !== 'tick' || !notice.mark || !isOwnMark(database, notice.mark)) return;
        if (!this.#byMark.has(notice.mark)) this.#byMark.set(notice.mark, new Set());
        const [oldest = ''] = this.#byMark.keys();
        if (this.#byMark.size > rememberedRounds) this.#byMark.delete(oldest);
      },
    });
  }

  /** The nodes that have echoed this mark, and those that have only echoed another. */
  of(mark: string): Pick<RoundReport, 'ready' | 'late'> {
    const ready = this.#byMark.get(mark) ?? new Set();
    const all = new Set([...this.#byMark.values()].flatMap((nodes) => [...nodes]));
    return { ready: [...ready], late: [...all].filter((node) => !ready.has(node)) };
  }
}
