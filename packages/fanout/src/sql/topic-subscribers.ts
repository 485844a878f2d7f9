import type { Database } from '@belfry/store';
import { expiryBatch } from '@belfry/store';
import { storedHolder, type Holder } from '@belfry/store';

/** One subscriber's place on one topic. */
export interface Membership {
  topicId: string;
  id: string;
  topic: string;
  /** A first notification, queued in the same transaction. */
  greeting?: object;
}

export interface SubscriberTerms {
  address: object;
  clientId?: string;
  minPriority: number;
  events: number;
  /** Milliseconds since 1970. */
  expiresAt: number;
  /** For a gateway, whose other clients may have subscribed for longer. */
  neverShorten?: boolean;
  /** A renewal leaves a subscriber with the holder that it has. */
  holder: Holder;
}

/** A topic that a subscriber is not yet on. */
export interface NewTopic {
  topicId: string;
  /** About how many subscribers it has: in all, and that are or may be of the holder that asks. */
  subscribers: number;
  held: number;
}

// Ids are keyed hashes, so the lowest 64th of their range is a fair sample.
const survey = {
  name: 'survey-topics',
  flushless: true,
  text: `
    select topic_id as "topicId", sample.*
    from unnest($1::uuid[], $2::uuid[]) given (topic_id, id), lateral (
      select 64 * count(*) as subscribers,
        64 * count(*) filter (where holder = $3 or holder is null) as held
      from belfry.topic_subscribers s
      where s.topic_id = given.topic_id and s.id < '04000000-0000-0000-0000-000000000000'
    ) sample
    where not exists (
      select from belfry.topic_subscribers s
      where s.topic_id = given.topic_id and s.id = given.id offset 0
    )`,
};

const subscribe = {
  name: 'subscribe-to-topics',
  text: 'select belfry.subscribe_to_topics_as($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)',
};

const unsubscribe = {
  name: 'unsubscribe-from-topics',
  text: `
    delete from belfry.topic_subscribers where ctid = any (array(
      select s.ctid from unnest($1::uuid[], $2::uuid[]) given (topic_id, id), lateral (
        select ctid from belfry.topic_subscribers
        where topic_id = given.topic_id and id = given.id for update
      ) s
    ))`,
};

const remove = {
  name: 'remove-subscriber',
  text: `
    delete from belfry.topic_subscribers where ctid = any (array(
      select ctid from belfry.topic_subscribers
      where id = $1 and renewed_at <= coalesce($2::timestamptz, 'infinity')
      order by topic_id limit ${expiryBatch} for update
    )) returning expires_at > now() as live`,
};

const expire = {
  name: 'expire-topic-subscribers',
  routine: true,
  text: `
    delete from belfry.topic_subscribers where ctid = any (array(
      select ctid from belfry.topic_subscribers where expires_at <= now() and now() < $1
      order by expires_at limit ${expiryBatch} for update skip locked
    )) returning id`,
};

/** Leaves out the memberships that exist. */
export function surveyTopics(
  database: Database,
  memberships: readonly Membership[],
  holder: Holder,
): Promise<NewTopic[]> {
  return database.query(survey, [...keysOf(memberships), holder]);
}

export async function subscribeToTopics(
  database: Database,
  memberships: readonly Membership[],
  terms: SubscriberTerms,
): Promise<void> {
  await database.query(subscribe, [
    storedHolder(terms.holder),
    ...keysOf(memberships),
    memberships.map(({ topic }) => topic),
    memberships.map(({ greeting }) => greeting),
    terms.address,
    terms.clientId,
    terms.minPriority,
    terms.events,
    new Date(terms.expiresAt),
    terms.neverShorten ?? false,
  ]);
}

/** What waits for them is dropped when its turn comes. */
export async function unsubscribeFromTopics(
  database: Database,
  memberships: readonly Membership[],
): Promise<void> {
  const inLockOrder = memberships.toSorted((a, b) => (a.topicId < b.topicId ? -1 : 1));
  await database.query(unsubscribe, keysOf(inLockOrder));
}

/**
 * Takes a subscriber off its topics, but for those that it has renewed since `asOf`. Returns
 * whether it had one that had not expired.
 */
export async function removeSubscriber(
  database: Database,
  id: string,
  asOf?: string,
): Promise<boolean> {
  const rows = await database.query<{ live: boolean }>(remove, [id, asOf]);
  return rows.some(({ live }) => live);
}

/** Returns whether more may be waiting. */
export async function expireTopicSubscribers(database: Database): Promise<boolean> {
  return (await database.query(expire, [database.watch.clock.ceiling])).length === expiryBatch;
}

export function keysOf(memberships: readonly Membership[]): string[][] {
  return [memberships.map(({ topicId }) => topicId), memberships.map(({ id }) => id)];
}
