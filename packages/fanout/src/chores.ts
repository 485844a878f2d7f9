import type { Delivery } from '@belfry/delivery';
import type { Database } from '@belfry/store';
import type { Stop } from '@belfry/tasks';
import type { FanOutCounters } from './counters.ts';
import type { Marks } from './marks.ts';
import { countFanOut } from './sql/notifications.ts';
import { expireRelayClaims } from './sql/relay-claims.ts';
import { expireTopicSubscribers } from './sql/topic-subscribers.ts';

interface Parts {
  database: Database;
  counters: FanOutCounters;
  marks: Marks;
}

/** What one node of the fan-out does for all. */
export function startChores({ chores }: Delivery, parts: Parts): Stop {
  const { database, counters, marks } = parts;

  const stops = [
    chores.share(
      'count notifications',
      5_000,
      () => countFanOut(database),
      (count) => void (counters.waiting = count),
    ),
    chores.repeat('expire topic subscribers', 5_000, async () => {
      await expireRelayClaims(database);
      await marks.sweep();
      return expireTopicSubscribers(database);
    }),
  ];
  return async () => {
    await Promise.all(stops.map((stop) => stop()));
  };
}
