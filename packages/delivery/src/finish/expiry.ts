import {
  expireMessages,
  expireReceipts,
  expireReceiptSubscriptions,
  expireRemovals,
  expireSets,
  expiryBatch,
  noteExpiry,
  noteTime,
} from '@belfry/store';
import type { Stop } from '@belfry/tasks';
import type { Context } from '../context.ts';
import { announceFinished, announceRemovals } from '../route/announce.ts';

/** Removes what has run out. Nodes that do so at once skip each other's rows. */
export function startExpiry(context: Context): Stop {
  const { database, chores } = context;
  const stops = [
    // Each second, because a 410 receipt waits for it.
    chores.add({
      name: 'expire messages',
      pauseMs: 1_000,
      async run() {
        const finished = await expireMessages(database);
        announceFinished(context, finished, 'expired');
        return { more: finished.undelivered === expiryBatch };
      },
      hear: (_, beganAt) => noteExpiry(database, beganAt),
    }),
    chores.repeat('expire idle resources', 5_000, async () => {
      await noteTime(database);
      const sets = await expireSets(database);
      announceFinished(context, sets, 'expired');
      const receipts = await expireReceipts(database);
      const removals = await expireReceiptSubscriptions(database);
      announceRemovals(context, removals);
      const moreRemovals = await expireRemovals(database);
      return sets.removals?.length !== 0 || receipts > 0 || removals.length > 0 || moreRemovals;
    }),
  ];
  return async () => {
    await Promise.all(stops.map((stop) => stop()));
  };
}
