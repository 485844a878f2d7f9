import { columnsOf } from '@belfry/outbound';
import type { Message, MessageKey } from '@belfry/protocol';
import { Batcher } from '@belfry/store';
import { unflushed, type Database } from '@belfry/store';
import { expiryBatch } from '@belfry/store';
import { storedHolder, type Holder } from '@belfry/store';
import type { Attempt } from './handovers.ts';
import type { DestinationName } from './destinations.ts';

/* Messages with a TTL of 0, which reach the bridge over the bus alone. */

export type Unstored = MessageKey & { topic: string | undefined };

/** The device of a message that this node is to send. */
export interface Addressee extends DestinationName {
  setId: string;
  token: string;
  holder: Holder;
  isSetAside: boolean;
}

const claim = {
  name: 'claim-unstored',
  batched: true,
  text: `
    with found as (
      select given.secret, d.*
      from unnest($1::uuid[], $2::bigint[], $3::uuid[], $4::text[]) given (id, seq, secret, topic),
        lateral (
          select set_id as "setId", app, provider, token, coalesce(holder, 0) as holder,
            due_at is not distinct from 'infinity' as "isSetAside"
          from belfry.bridge_devices
          where set_id = (select set_id from belfry.subscriptions where id = given.id) offset 0
        ) d
      where d.token is not null
        and (d.app, d.provider) in (select * from unnest($5::text[], $6::text[]))
        and not exists (
          select from belfry.messages m
          where m.subscription_id = given.id and m.topic = given.topic and m.seq - given.seq > 0
          offset 0
        )
    ), claimed as (
      insert into belfry.bridge_claims (message_secret)
      select secret from found where ${unflushed} order by secret
      on conflict do nothing returning message_secret as secret
    )
    select * from found join claimed using (secret)`,
};

const keep = {
  name: 'keep-unstored',
  text: `
    insert into belfry.messages
      (subscription_id, seq, secret, accepted_at, expires_at, urgency, headers, body, holder)
    select id, $2, $3, now(), now() + make_interval(secs => $4), $5, $6, $7, $8
    from belfry.subscriptions where id = $1 for key share`,
};

const note = {
  name: 'note-unstored',
  text: `
    with given as (
      select * from unnest($1::uuid[], $2::text[], $3::text[]) given (id, result, reason)
    ), noted as (
      update belfry.bridge_devices d set (taken_at, failed_at, failure, reason) = (
        select case when result = 'taken' then now() else d.taken_at end,
          case when result <> 'taken' then now() else d.failed_at end,
          coalesce(nullif(result, 'taken'), d.failure), coalesce(given.reason, d.reason)
        from given where id = d.set_id limit 1
      ) where set_id = any (array(
        select set_id from belfry.bridge_devices where set_id = any ($1)
        for no key update skip locked
      ))
    )
    select belfry.keep_in_use(array(select id from given where result = 'taken'))
    where ${unflushed}`,
};

const expire = {
  name: 'expire-bridge-claims',
  routine: true,
  text: `
    delete from belfry.bridge_claims where ctid = any (array(
      select ctid from belfry.bridge_claims where claimed_at < now() - interval '30 seconds'
      order by claimed_at limit ${expiryBatch} for update skip locked
    )) returning 1`,
};

/** Gives nothing for a message of another destination, or one that has been claimed or replaced. */
export function unstoredClaimBatcher(
  database: Database,
  destinations: () => readonly DestinationName[],
): Batcher<Unstored, Addressee | undefined> {
  return new Batcher({
    capacity: 256,
    maxWaiting: 4_096,
    async run(messages): Promise<(Addressee | undefined)[]> {
      const rows = await database.query<Addressee & { secret: string }>(claim, [
        ...columnsOf(messages, 'subscriptionId', 'seq', 'secret', 'topic'),
        ...columnsOf(destinations(), 'app', 'provider'),
      ]);
      const bySecret = new Map(rows.map((row) => [row.secret, row]));
      return messages.map(({ secret }) => bySecret.get(secret));
    },
  });
}

/**
 * Stores a copy for the app to read, and returns its key. Its number is from 2^47 on, where no
 * sequence gets to, so it is read, acknowledged and expired like any message, and never handed over.
 */
export async function keepUnstored(
  database: Database,
  { subscriptionId, secret }: MessageKey,
  { urgency, headers, body }: Message,
  { holder, seconds }: { holder: Holder; seconds: number },
): Promise<MessageKey> {
  const seq = 2 ** 47 + parseInt(secret.slice(0, 11), 16);
  const content = [urgency, JSON.stringify(headers), body, storedHolder(holder)];
  await database.query(keep, [subscriptionId, seq, secret, seconds, ...content]);
  return { subscriptionId, seq, secret };
}

/** Records attempts on their devices. One whose row is busy has a newer attempt under way. */
export function attemptBatcher(
  database: Database,
): Batcher<Attempt & { setId: string }, undefined> {
  return new Batcher({
    capacity: 256,
    maxWaiting: 4_096,
    async run(attempts): Promise<undefined[]> {
      await database.query(note, columnsOf(attempts.toReversed(), 'setId', 'result', 'reason'));
      return attempts.map(() => undefined);
    },
  });
}

/** Returns whether more may be waiting. */
export async function expireBridgeClaims(database: Database): Promise<boolean> {
  return (await database.query(expire)).length === expiryBatch;
}
