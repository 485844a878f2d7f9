import { idleUntil } from '../connection/seen-time.ts';
import type { Database } from '../database.ts';
import { toFinished, type Finished, type FinishedRow, type Removal } from './finished.ts';

/*
 * Each statement takes a bounded batch and skips locked rows, so any number of nodes may run them
 * at once. The extra hour is there because use is recorded at most once an hour. While the clock
 * is in doubt, its ceiling keeps them from removing anything.
 */

export const expiryBatch = 1_000;

const messages = {
  name: 'expire-messages',
  routine: true,
  text: `
    select belfry.finish_batch('{}', array(
      select ctid from belfry.messages where expires_at between $1 and now() and now() < $2
      order by expires_at limit ${expiryBatch} for update skip locked
    )) as finished, now()`,
};

const receipts = {
  name: 'expire-receipts',
  routine: true,
  text: `
    delete from belfry.receipts where ctid = any (array(
      select ctid from belfry.receipts
      where created_at <= ${idleUntil} - interval '7 days' and now() < $1
      order by created_at limit ${expiryBatch} for update skip locked
    )) returning seq`,
};

// One with something pending is marked as used, so that it is not looked at again each time.
const receiptSubscriptions = {
  name: 'expire-receipt-subscriptions',
  routine: true,
  text: `
    with unused as materialized (
      select id,
        exists (select from belfry.messages where receipt_subscription_id = rs.id offset 0) or
        exists (select from belfry.receipts where receipt_subscription_id = rs.id offset 0)
          as pending
      from belfry.receipt_subscriptions rs
      where used_at <= ${idleUntil} - interval '7 days 1 hour' and now() < $1
      order by used_at limit ${expiryBatch} for update skip locked
    ), kept as (
      update belfry.receipt_subscriptions set used_at = now() - interval '6 days'
      where id = any (array(select id from unused where pending))
    ), removed as (
      delete from belfry.receipt_subscriptions
      where id = any (array(select id from unused where not pending)) returning id
    )
    insert into belfry.removals (id) select id from removed returning id, set_id as "setId"`,
};

const sets = {
  name: 'expire-sets',
  routine: true,
  text: `
    select belfry.unsubscribe_step(array(
      select id from belfry.sets
      where seen_at <= ${idleUntil} - interval '60 days 1 hour' and now() < $1
      order by seen_at limit 100 for update skip locked
    ), '{}', ${expiryBatch}) as finished`,
};

/** How long a node that is catching up can learn of a removal. */
export const removalsKeptMs = 10 * 60_000;

const removals = {
  name: 'expire-removals',
  routine: true,
  text: `
    with old as (
      delete from belfry.recent_removals where ctid = any (array(
        select ctid from belfry.recent_removals
        where removed_at <= now() - interval '${removalsKeptMs} milliseconds' and now() < $1
        order by removed_at limit ${expiryBatch} for update skip locked
      )) returning id
    ), never_signalled as (
      delete from belfry.removals where id = any (array(table old))
    )
    table old`,
};

export async function expireMessages(database: Database): Promise<Finished> {
  const floor = database.cleanup.floorOf(messages.name);
  const values = [floor, ...ceilingOf(database)];
  const row = await database.queryRow<FinishedRow & { now: number }>(messages, values);
  if (row.finished.undelivered < expiryBatch) noteExpiry(database, row.now);
  return toFinished(row);
}

/** All that had expired by this time has been removed, here or by another node. */
export function noteExpiry(database: Database, at: number): void {
  if (at < database.watch.clock.ceiling.getTime()) database.cleanup.scanned(messages.name, at);
}

/** Returns whether more may be waiting. */
export async function expireRemovals(database: Database): Promise<boolean> {
  return (await database.query(removals, ceilingOf(database))).length === expiryBatch;
}

/** Returns how many went. */
export async function expireReceipts(database: Database): Promise<number> {
  return (await database.query(receipts, ceilingOf(database))).length;
}

export function expireReceiptSubscriptions(database: Database): Promise<Removal[]> {
  return database.query<Removal>(receiptSubscriptions, ceilingOf(database));
}

export async function expireSets(database: Database): Promise<Finished> {
  return toFinished(await database.queryRow<FinishedRow>(sets, ceilingOf(database)));
}

function ceilingOf({ watch }: Database): [Date] {
  return [watch.clock.ceiling];
}
