import type { Database, Statement } from '@belfry/store';
import { limits } from '../limits.ts';

const rowsInStep = 2_000;

/** It waits for no lock, and so is in no deadlock with the nodes that settle events. */
function removal(name: string, condition: string): Statement {
  return {
    name: `webhook-remove-${name}`,
    text: `
      with found as materialized (
        select ctid from belfry.notify_events where ${condition} limit ${rowsInStep}
      ), gone as (
        delete from belfry.notify_events where ctid = any (array(
          select ctid from belfry.notify_events where ctid = any (array(table found))
          for update skip locked
        )) returning id
      )
      select (select count(*) from found) as found, (select count(*) from gone) as gone`,
  };
}

const ofUser = removal('events-of-user', 'app_id = $1 and user_id = $2');
// An app may set a new webhook while the events of its last are being removed.
const orphaned = removal(
  'events-of-app',
  'app_id = $1 and not exists (select from belfry.notify_webhooks where app_id = $1)',
);
const expired = removal(
  'old-events',
  `happened_at < now() - interval '${limits.eventDays} days' and now() < $1`,
);

interface Step {
  found: number;
  gone: number;
}

async function removeAll(database: Database, step: Statement, values: unknown[]): Promise<void> {
  for (let found = 1; found > 0;) ({ found } = await database.queryRow<Step>(step, values));
}

/** To be called once the user has no delivery left, so that no new event can follow. */
export function removeEventsOfUser(database: Database, appId: number, user: string): Promise<void> {
  return removeAll(database, ofUser, [appId, user]);
}

/** To be called once the webhook has gone. The courier drops any that this leaves. */
export function removeEventsOfApp(database: Database, appId: number): Promise<void> {
  return removeAll(database, orphaned, [appId]);
}

/** Gives up some of the events that have been tried for long enough. */
export async function expireEvents(database: Database): Promise<{ count: number; more: boolean }> {
  const { gone } = await database.queryRow<Step>(expired, [database.watch.clock.ceiling]);
  return { count: gone, more: gone === rowsInStep };
}
