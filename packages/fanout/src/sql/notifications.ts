import { columnsOf, QueueTable, type Job, type Share } from '@belfry/outbound';
import { Batcher } from '@belfry/store';
import type { Database, Statement } from '@belfry/store';
import type { Holder } from '@belfry/store';
import type { Change } from './topic-changes.ts';

interface Lease {
  topicId: string;
  subscriberId: string;
  slot: string;
}

/** A notification that one node has for a while to itself. */
export interface Claimed<Address> extends Lease, Job {
  content: Change | { subscribed: string[] };
  /** The database's time, as text so that it keeps its microseconds. */
  claimedAt: string;
  /** Null if it has unsubscribed or expired. */
  subscriber: { topic: string; address: Address; secondsLeft: number; holder: Holder } | null;
}

export interface Settlement extends Lease {
  /** Without it, the notification is finished. */
  retryInSeconds?: number;
}

// A subscriber's next notification on a topic waits, and merges, while one is under way.
const hasNoneUnderWay = `not exists (
  select from belfry.notifications other
  where other.topic_id = queued.topic_id and other.subscriber_id = queued.subscriber_id
    and other.leased and (other.due_at > now()) is true
  offset 0
)`;

const claimIn = (table: QueueTable): Statement => ({
  name: 'claim-notifications',
  text: `
    with claimed as (
      update belfry.notifications
      set slot = gen_random_uuid(), leased = true, attempts = attempts + 1,
        due_at = now() + make_interval(secs => $5)
      where ctid = any (${table.locked(hasNoneUnderWay)}) returning *
    )
    select topic_id as "topicId", subscriber_id as "subscriberId", slot, content, attempts,
      destination, urgent, coalesce(holder, 0) as holder, subscriber_id as target,
      now()::text as "claimedAt", (
        select json_build_object('topic', topic, 'address', address, 'holder', coalesce(holder, 0),
          'secondsLeft', ceil(extract(epoch from expires_at - now())))
        from belfry.topic_subscribers s
        where s.topic_id = claimed.topic_id and s.id = claimed.subscriber_id
          and (expires_at > now()) is true
      ) as subscriber
    from claimed order by content ? 'subscribed' desc`,
});

// A lease that has run out and been taken by another node matches no row.
const settle = {
  name: 'settle-notifications',
  text: `
    with given as (
      select * from unnest($1::uuid[], $2::uuid[], $3::uuid[], $4::float8[])
        given (topic_id, subscriber_id, slot, retry_in)
    ), removed as (
      delete from belfry.notifications where ctid = any (array(
        select n.ctid from given, lateral (
          select ctid from belfry.notifications
          where topic_id = given.topic_id and subscriber_id = given.subscriber_id
            and slot = given.slot
          offset 0
        ) n
      )) returning *
    )
    insert into belfry.notifications as n
      (topic_id, subscriber_id, slot, attempts, due_at, content, holder)
    select removed.topic_id, removed.subscriber_id,
      case when content ? 'subscribed' then slot else '00000000-0000-0000-0000-000000000000' end,
      attempts, now() + make_interval(secs => retry_in), content, holder
    from removed join given using (slot) where retry_in is not null order by 1, 2
    on conflict (topic_id, subscriber_id, slot) do update
    set content = belfry.merge_changes(excluded.content, n.content),
      attempts = excluded.attempts, due_at = excluded.due_at`,
};

const count = {
  name: 'count-fan-out',
  text: `
    select (select count(*) from (select from belfry.notifications order by due_at limit 100000) n)
      + (select count(*) from (select from belfry.topic_changes order by queued_at limit 100000) c)
      as waiting`,
};

const anyDue = {
  name: 'any-fan-out-due',
  flushless: true,
  text: `
    (select from belfry.notifications where due_at <= now() order by due_at limit 1)
    union all (select from belfry.topic_changes order by queued_at limit 1)`,
};

export function notificationTable(database: Database): QueueTable {
  return new QueueTable(database, 'notifications', {
    holder: 'coalesce(holder, 0)',
    queued: 'true',
  });
}

export function claimNotifications<Address>(
  database: Database,
  table: QueueTable,
  shares: readonly Share[],
  leaseSeconds: number,
): Promise<Claimed<Address>[]> {
  return database.query(claimIn(table), [...table.valuesOf(shares), leaseSeconds]);
}

export function settlementBatcher(database: Database): Batcher<Settlement, undefined> {
  return new Batcher({
    capacity: 500,
    maxWaiting: 10_000,
    async run(settlements): Promise<undefined[]> {
      const values = columnsOf(settlements, 'topicId', 'subscriberId', 'slot', 'retryInSeconds');
      await database.query(settle, values);
      return settlements.map(() => undefined);
    },
  });
}

/** Changes and notifications in the whole cluster, each counted up to 100,000. */
export async function countFanOut(database: Database): Promise<number> {
  return (await database.queryRow<{ waiting: number }>(count)).waiting;
}

/** Whether a courier would find work. */
export async function isFanOutDue(database: Database): Promise<boolean> {
  return (await database.query(anyDue)).length > 0;
}
