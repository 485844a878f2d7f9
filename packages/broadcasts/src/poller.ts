import type { Stop } from '@belfry/tasks';
import type { Context } from './context.ts';
import { readSource } from './source.ts';
import { leaseBroadcastSource, maxBroadcasts, releaseBroadcastSource } from './sql.ts';
import { takeBroadcasts } from './sql.ts';

interface Pace {
  pauseMs: number;
  answerWithinMs: number;
  /** Longer than the other two together, so that the lease stays with one node while it lives. */
  leaseMs: number;
}

const defaultPace: Pace = { pauseMs: 30_000, answerWithinMs: 10_000, leaseMs: 45_000 };

/**
 * Polls the source whenever this node has the lease. A node keeps it while the source fails, so
 * that one node reports the fault, and reports it once.
 */
export function startPolling(
  { database, tasks, chores, log, nodeName }: Context,
  source: string,
  changed: () => Promise<void>,
  { pauseMs, answerWithinMs, leaseMs }: Pace = defaultPace,
): Stop {
  const stopping = new AbortController();

  async function poll(): Promise<void> {
    const listed = await readSource(source, answerWithinMs, stopping.signal);
    const ids = await takeBroadcasts(database, nodeName, listed);
    if (!ids) {
      throw new Error(
        `With the source's ids there would be more than ${maxBroadcasts} broadcasts. Remove unused ones with "belfry admin broadcast --remove".`,
      );
    }
    if (ids.length === 0) return;
    log.info({ ids: ids.slice(0, 10), count: ids.length }, 'The source has changed broadcasts');
    await changed();
  }

  const stop = chores.add({
    name: 'poll broadcasts',
    pauseMs,
    async run() {
      if (!(await leaseBroadcastSource(database, nodeName, leaseMs))) return { declined: true };
      await poll().catch((error: unknown) => {
        // Being cut short by the end of this node is no fault of the source.
        if (!stopping.signal.aborted) throw error;
      });
      return {};
    },
  });
  return async () => {
    stopping.abort();
    await stop();
    await tasks.attempt('hand over broadcasts', () => releaseBroadcastSource(database, nodeName));
  };
}
