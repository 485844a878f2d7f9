import { subjectOf, tickSubject } from '@belfry/cluster';
import { beginRound, finishRound } from '@belfry/store';
import { announce, announceRemovals } from './announce.ts';
import { startChore, type Stop } from './chore.ts';
import type { Context } from './context.ts';

/**
 * Signals again whatever was committed a second or two ago and is still stored, in case its first
 * notice was lost. Every node offers to; a lease of one round picks one of them.
 */
export function startRepair(context: Context): Stop {
  const { database, bus, log } = context;
  return startChore('repair', 1_000, log, async () => {
    // A node that cannot publish leaves the round to one that can.
    const round = (await bus.flush()) && (await beginRound(database));
    if (!round) return;

    // With a tick on each side, a node that heard both has heard all between.
    announce(context, tickSubject, { kind: 'tick', number: 2 * round.number, reread: false });
    for (const { id, setId, seq } of round.waiting) {
      announce(context, subjectOf(setId, id), { kind: 'signal', subscriptionId: id, seq });
    }
    announceRemovals(context, round.removals);
    const number = 2 * round.number + 1;
    announce(context, tickSubject, { kind: 'tick', number, reread: round.rest !== undefined });
    if (await bus.flush()) await finishRound(database, round);
  });
}

/** Calls `missed` whenever notices may have been lost. Returns the way to stop listening. */
export function watchForLoss({ database, bus }: Context, missed: () => void): () => void {
  let newest = -Infinity;
  bus.onResumed(missed);
  database.watch.on('reconnected', () => {
    // After a crash or failover the count may have gone back. The next tick then looks like a gap.
    newest = -Infinity;
    missed();
  });
  return bus.subscribe(tickSubject, {
    hear(notice): void {
      if (notice.kind !== 'tick') return;
      if (notice.reread || notice.number > newest + 1) missed();
      newest = Math.max(newest, notice.number);
    },
  });
}
