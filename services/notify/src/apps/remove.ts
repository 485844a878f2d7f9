import type { Database } from '@belfry/store';

const rowsInStep = 2_000;

// The lock waits for all that is adding rows for the app, and nothing adds any after it.
const begin = {
  name: 'notify-begin-removal',
  text: `
    with locked as materialized (
      select id, pg_advisory_xact_lock(belfry.notify_lock_key('app', id::text))
      from belfry.notify_apps where name = $1 and removed_at is null
    )
    update belfry.notify_apps set removed_at = now() where id = (select id from locked) returning id`,
};

const removed = {
  name: 'notify-removed-apps',
  flushless: true,
  text: 'select id from belfry.notify_apps where removed_at is not null',
};

/** The tables that have an app's rows, in the order of their removal, and how each finds them. */
const steps = [
  ['notify_deliveries', 'true'],
  ['notify_events', 'true'],
  ['notify_recipients', 'true'],
  ['notify_notifications', 'due_at is not null'],
  ['notify_notifications', 'closed_at is not null'],
  ['notify_subscriptions', 'true'],
  ['notify_tags', 'true'],
].map(([table, condition], index) => ({
  name: `notify-remove-app-${index}`,
  text: `
    with found as materialized (
      select ctid from belfry.${table} where app_id = $1 and ${condition} limit ${rowsInStep}
    ), gone as (
      delete from belfry.${table} where ctid = any (array(
        select ctid from belfry.${table} where ctid = any (array(table found)) for update skip locked
      ))
    )
    select exists (table found) as found`,
}));

const end = { name: 'notify-end-removal', text: 'delete from belfry.notify_apps where id = $1' };

/** Ends an app's keys and its sending, and frees its name. Returns its id, if there is such an app. */
export async function beginRemoval(database: Database, name: string): Promise<number | undefined> {
  return (await database.query<{ id: number }>(begin, [name]))[0]?.id;
}

/** Removes some rows of an app whose removal has begun. Returns whether more may be left. */
export async function removalStep(database: Database, appId: number): Promise<boolean> {
  for (const step of steps) {
    if ((await database.queryRow<{ found: boolean }>(step, [appId])).found) return true;
  }
  await database.query(end, [appId]);
  return false;
}

/** Takes the removals that were begun, and perhaps interrupted, a step further. */
export async function continueRemovals(database: Database): Promise<boolean> {
  const [app] = await database.query<{ id: number }>(removed);
  return app !== undefined && removalStep(database, app.id);
}
