import type { Delivery } from '@belfry/delivery';
import type { Database } from '@belfry/store';
import type { Stop } from '@belfry/tasks';
import type { FanOutCounters } from './counters.ts';
import type { Marks } from './marks.ts';
import { countFanOut } from './sql/notifications.ts';
import { isFanOutDue } from './sql/notifications.ts';
import { expireRelayClaims } from './sql/relay-claims.ts';
import { expireTopicSubscribers } from './sql/topic-subscribers.ts';

interface Parts {
  database: Database;
  counters: FanOutCounters;
  marks: Marks;
  wakeCourier: () => void;
}

/** What one node of the fan-out does for all. */
export function startChores({ chores }: Delivery, parts: Parts): Stop {
  const { database, counters, marks, wakeCourier } = parts;

  const stops = [
    // What a node queues wakes its courier at once. This finds retries, and what others have left.
    chores.share(
      'look for notifications',
      2_000,
      () => isFanOutDue(database),
      (isDue) => {
        if (isDue) wakeCourier();
      },
    ),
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
