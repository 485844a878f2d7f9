import type { Database } from '@belfry/store';
import { expiryBatch } from '@belfry/store';

/** One app at one provider. */
export interface DestinationName {
  app: string;
  provider: string;
}

/** For each destination, so that counting stays cheap however much waits. */
const countedUpTo = 20_000;

// It steps from one destination to the next, and so also finds those that no node serves.
const count = {
  name: 'count-bridge-queue',
  flushless: true,
  text: `
    with recursive destinations (app, provider) as (
      (select app, provider from belfry.bridge_queue order by app, provider limit 1)
      union all
      select next.* from destinations, lateral (
        select app, provider from belfry.bridge_queue
        where (app, provider) > (destinations.app, destinations.provider) order by app, provider limit 1
      ) next
    )
    select app, provider, (
      select count(*) from (
        select from (
          select subscription_id, next_seq from belfry.bridge_queue
          where app = destinations.app and provider = destinations.provider limit ${countedUpTo}
        ) q, lateral (
          select from belfry.messages m
          where m.subscription_id = q.subscription_id and m.seq >= q.next_seq
            and m.seq < 140737488355328 and (m.expires_at > now()) is true offset 0
        ) m limit ${countedUpTo}
      ) counted
    ) as waiting from destinations`,
};

const hurry = {
  name: 'hurry-bridged-devices',
  text: `
    update belfry.bridge_devices set due_at = now(), attempts = 0 where set_id = any (array(
      select set_id from belfry.bridge_devices
      where app = $1 and provider = $2 and due_at > now() and due_at < 'infinity'
        and lease is null and failure = 'misconfigured' and failed_at < $3
      order by due_at limit ${expiryBatch} for no key update skip locked
    )) returning set_id`,
};

const limit = {
  name: 'set-bridge-limit',
  text: `
    with lifted as (
      delete from belfry.bridge_limits where app = $1 and provider = $2 and $3::integer is null
    )
    insert into belfry.bridge_limits select $1, $2, $3 where $3 is not null
    on conflict (app, provider) do update set room = excluded.room`,
};

/** The messages that have yet to be handed over, in each destination that has any. */
export function countWaiting(
  database: Database,
): Promise<(DestinationName & { waiting: number })[]> {
  return database.query(count);
}

/**
 * Gives their turn to some devices that a wrong setting has failed before this time, in
 * milliseconds. Returns whether there may be more.
 */
export async function hurryMisconfigured(
  database: Database,
  { app, provider }: DestinationName,
  before: number,
): Promise<boolean> {
  return (await database.query(hurry, [app, provider, new Date(before)])).length === expiryBatch;
}

/** Tells the nodes that accept how much room a payload has, or that they need not refuse any. */
export async function setLimit(
  database: Database,
  { app, provider }: DestinationName,
  room: number | undefined,
): Promise<void> {
  await database.query(limit, [app, provider, room]);
}

/** As the index of lines spells it. */
export function keyOf({ app, provider }: DestinationName): string {
  return `${provider}/${app}`;
}
