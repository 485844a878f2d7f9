import { hash } from 'node:crypto';
import { tickSubject, type Bus, type RoundReport } from '@belfry/cluster';

/** A busy node may answer this late, and still count as within reach. */
const rememberedMs = 3_000;

/** Short, since every node sends one to every other each second. */
export function markOf(snapshot: string): string {
  return hash('sha1', snapshot, 'base64url').slice(0, 12);
}

/**
 * The last echo of each node. Servers pass a node's subscriptions on in order with what it
 * publishes, so an echo shows that all which the node had subscribed to is known here.
 */
export class Echoes {
  /** How often the bus has been interrupted. What was heard before shows nothing afterwards. */
  resumptions = 0;
  readonly close: () => void;
  /** In the order of `at`. */
  readonly #latest = new Map<string, { mark: string; at: number }>();

  constructor(bus: Bus) {
    bus.onResumed(() => {
      this.resumptions++;
      this.#latest.clear();
    });
    this.close = bus.subscribe(tickSubject, {
      hear: (notice): void => {
        if (notice.kind !== 'echo') return;
        this.#forgetOld();
        this.#latest.delete(notice.node);
        this.#latest.set(notice.node, { mark: notice.mark, at: performance.now() });
      },
    });
  }

  /** The nodes that have echoed this mark, and those that have only echoed another. */
  of(mark: string): Pick<RoundReport, 'ready' | 'late'> {
    this.#forgetOld();
    const nodes = { ready: [] as string[], late: [] as string[] };
    for (const [node, echo] of this.#latest)
      nodes[echo.mark === mark ? 'ready' : 'late'].push(node);
    return nodes;
  }

  #forgetOld(): void {
    for (const [node, { at }] of this.#latest) {
      if (performance.now() - at <= rememberedMs) return;
      this.#latest.delete(node);
    }
  }
}
