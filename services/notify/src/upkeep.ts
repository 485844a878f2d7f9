import type { Stop } from '@belfry/tasks';
import { continueRemovals } from './apps/remove.ts';
import type { NotifyContext } from './context.ts';
import type { State } from './deliveries/states.ts';

/** Of all apps together, for the metrics. */
export interface Figures {
  /** Deliveries in the history by their state, subscriptions, and scheduled notifications. */
  counts: Partial<Record<State | 'subscriptions' | 'scheduled', number>>;
  oldestEventSeconds: number;
}

const takeIn = {
  name: 'notify-take-in',
  routine: true,
  text: `
    select belfry.notify_take_receipts(1000, $1) as "moreReceipts",
      belfry.notify_fold_counts(10000) as "moreCounts"`,
};

const forget = {
  name: 'notify-forget',
  routine: true,
  text: 'select belfry.notify_forget(now() - make_interval(days => $1)) as more where now() < $2',
};

const figures = {
  name: 'notify-figures',
  flushless: true,
  text: `
    select
      (
        select coalesce(json_object_agg(kind, count), '{}')
        from (select kind, sum(count) as count from belfry.notify_app_counts group by kind) sums
      ) as counts,
      coalesce(
        date_part('epoch', now() - (select min(happened_at) from belfry.notify_events)), 0
      ) as "oldestEventSeconds"`,
};

/** The chores of notify that send nothing. */
export function startUpkeep(
  { database, delivery: { chores }, settings }: NotifyContext,
  hear: (figures: Figures) => void,
): Stop[] {
  return [
    chores.repeat('take in receipts and counts of notify', 1_000, async () => {
      const row = await database.queryRow<Record<string, boolean>>(takeIn, [settings.maxTtl]);
      return Object.values(row).includes(true);
    }),
    chores.repeat('remove the history of notify', 5_000, async () => {
      const values = [settings.historyDays, database.watch.clock.ceiling];
      const [row] = await database.query<{ more: boolean }>(forget, values);
      return (await continueRemovals(database)) || row?.more;
    }),
    chores.share('count for notify', 2_000, () => database.queryRow<Figures>(figures), hear),
  ];
}
