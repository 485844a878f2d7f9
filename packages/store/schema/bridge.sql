-- Devices that are reached through APNs or FCM, and their queue.
-- Written by `npm run schema`. Do not edit.

-- From migration 016.
CREATE TABLE belfry.bridge_devices (
  set_id uuid NOT NULL,
  secret_hash uuid NOT NULL,
  app text NOT NULL,
  provider text NOT NULL,
  -- Null once the provider has called it dead, until the set has been removed.
  token text,
  registered_at timestamp with time zone NOT NULL DEFAULT now(),
  -- Its next turn, or the end of its lease. Null while nothing is known to wait.
  due_at timestamp with time zone,
  lease uuid,
  -- Since a message or the token last changed hands.
  attempts integer NOT NULL DEFAULT 0,
  taken_at timestamp with time zone,
  failed_at timestamp with time zone,
  -- The result and the reason of the attempt at failed_at.
  failure text,
  reason text,
  holder bigint,
  urgent boolean NOT NULL DEFAULT false,
  set_aside_under uuid,
  PRIMARY KEY (set_id),
  FOREIGN KEY (set_id) REFERENCES belfry.sets(id) ON DELETE CASCADE
) WITH (
  autovacuum_vacuum_scale_factor=0.02,
  autovacuum_vacuum_threshold=20000,
  autovacuum_vacuum_cost_delay=0
);
CREATE INDEX bridge_devices_by_line ON belfry.bridge_devices (((provider || '/'::text) || app), urgent, COALESCE(holder, 0::bigint), due_at)
  WHERE due_at < 'infinity'::timestamp with time zone;
CREATE INDEX bridge_devices_by_turn ON belfry.bridge_devices (app, provider, due_at)
  WHERE due_at IS NOT NULL;
CREATE INDEX bridge_devices_set_aside ON belfry.bridge_devices (app, provider, set_aside_under)
  WHERE due_at = 'infinity'::timestamp with time zone;

-- From migration 016.
-- A subscription whose messages from next_seq on have yet to be handed over. However many they are,
-- it has one row, which the messages' own bytes pay for. A foreign key would be checked at each
-- update of any subscription, so a trigger takes its place.
CREATE TABLE belfry.bridge_queue (
  subscription_id uuid NOT NULL,
  set_id uuid NOT NULL,
  app text NOT NULL,
  provider text NOT NULL,
  next_seq bigint NOT NULL,
  -- When the first of them was accepted. It is too early if that one has gone since.
  since timestamp with time zone NOT NULL,
  -- Whether the device has been given a turn for it.
  noticed boolean NOT NULL DEFAULT false,
  PRIMARY KEY (subscription_id)
) WITH (
  autovacuum_vacuum_scale_factor=0.02,
  autovacuum_vacuum_threshold=20000,
  autovacuum_vacuum_cost_delay=0,
  vacuum_truncate=false
);
CREATE INDEX bridge_queue_of_device ON belfry.bridge_queue (set_id, since);
CREATE INDEX bridge_queue_of_lane ON belfry.bridge_queue (app, provider, noticed);

-- From migration 016.
-- Every bridge node hears of a message with a TTL of 0. The one that enters it here sends it.
CREATE TABLE belfry.bridge_claims (
  message_secret uuid NOT NULL,
  claimed_at timestamp with time zone NOT NULL DEFAULT now(),
  PRIMARY KEY (message_secret)
) WITH (
  vacuum_truncate=false
);
CREATE INDEX bridge_claims_by_age ON belfry.bridge_claims (claimed_at);

-- From migration 018.
-- An app that refuses what does not fit its provider's payload. Bridge nodes write this from their
-- apps file, for the nodes that accept.
CREATE TABLE belfry.bridge_limits (
  app text NOT NULL,
  provider text NOT NULL,
  -- The bytes of a payload that are left for the message's data.
  room integer NOT NULL,
  PRIMARY KEY (app, provider)
);

-- From migration 016.
-- A trigger, so that it is done whichever release accepts. The braces mark a bridged subscription.
CREATE FUNCTION belfry.queue_for_bridge()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
begin
  insert into belfry.bridge_queue (subscription_id, set_id, app, provider, next_seq, since)
  select new.id, d.set_id, d.app, d.provider, old.last_seq + 1, clock_timestamp()
  from belfry.bridge_devices d where d.set_id = new.set_id
  on conflict do nothing;
  return null;
end
$function$;
CREATE TRIGGER queue_for_bridge AFTER UPDATE OF last_seq ON belfry.subscriptions
  FOR EACH ROW WHEN (starts_with(new.channel, '{'::text) AND new.last_seq > old.last_seq)
  EXECUTE FUNCTION belfry.queue_for_bridge();

-- From migration 016.
CREATE FUNCTION belfry.leave_bridge_queue()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
begin
  delete from belfry.bridge_queue where subscription_id = old.id;
  return null;
end
$function$;
CREATE TRIGGER leave_bridge_queue AFTER DELETE ON belfry.subscriptions
  FOR EACH ROW WHEN (starts_with(old.channel, '{'::text))
  EXECUTE FUNCTION belfry.leave_bridge_queue();

-- From migration 016.
-- The first message of a subscription that is still to be handed over. Numbers from 2^47 on are
-- outside the sequence: see src/bridge/unstored.ts.
CREATE FUNCTION belfry.next_to_hand_over(subscription uuid, from_seq bigint)
 RETURNS SETOF belfry.messages
 LANGUAGE sql
 STABLE
AS $function$
  select * from belfry.messages m
  where m.subscription_id = subscription and m.seq >= from_seq and m.seq < 140737488355328
    and (m.expires_at > now()) is true
  order by m.seq limit 1
$function$;

-- From migration 016.
-- Ends leases. One that has run out and been taken by another node matches no row.
--   done_seqs  the message that needs no further attempt, if there is one
--   removals   whether that message goes too, which leaves no receipt
--   retry_ins  the seconds until the next attempt, if this one is to be made again
--   results    null if no attempt was made
CREATE FUNCTION belfry.settle_handovers(
  set_ids uuid[],
  leases uuid[],
  subscription_ids uuid[],
  done_seqs bigint[],
  removals boolean[],
  retry_ins double precision[],
  results text[],
  reasons text[]
)
 RETURNS void
 LANGUAGE plpgsql
AS $function$
declare
  -- By lease that still holds: its place in the arrays, and its device.
  places integer[];
  devices tid[];
  -- By row of the queue.
  ahead record;
  emptied tid[];
begin
  perform from (select id from unnest(set_ids) id order by id) wanted,
    lateral (select from belfry.sets s where s.id = wanted.id for key share) locked;
  select array_agg(given.n), array_agg(locked.ctid) into places, devices
  from (select * from unnest(set_ids, leases) with ordinality g (id, lease, n) order by id) given,
    lateral (
      select d.ctid from belfry.bridge_devices d where d.set_id = given.id and d.lease = given.lease
      for no key update
    ) locked;

  -- A row of the queue that is locked is being unsubscribed. A subscription that is locked is
  -- gaining a message, which finds its row and adds none; so a row goes only under that lock.
  select array_agg(q.ctid) as ctids, array_agg(q.subscription_id) as ids,
    array_agg(coalesce(m.seq, q.from_seq)) as seqs, array_agg(m.accepted_at) as times,
    array_agg(case when m.seq is null then (
      select true from belfry.subscriptions s where s.id = q.subscription_id for share skip locked
    ) end) as quiet
  into ahead
  from unnest(places) n
  cross join lateral (
    select q.ctid, q.subscription_id, greatest(q.next_seq, done_seqs[n] + 1) as from_seq
    from belfry.bridge_queue q where q.subscription_id = subscription_ids[n] for update skip locked
  ) q
  left join lateral belfry.next_to_hand_over(q.subscription_id, q.from_seq) m on true;

  emptied := array(
    select a.ctid from unnest(ahead.ctids, ahead.ids, ahead.seqs, ahead.quiet) a (ctid, id, seq, quiet)
    left join lateral belfry.next_to_hand_over(a.id, a.seq) m on true
    where a.quiet and m.seq is null
  );
  delete from belfry.bridge_queue where ctid = any (emptied);
  update belfry.bridge_queue q set next_seq = a.seq, since = coalesce(a.since, now())
  from unnest(ahead.ctids, ahead.seqs, ahead.times) a (place, seq, since)
  where q.ctid = a.place and (q.next_seq, q.since) is distinct from (a.seq, a.since);

  -- A message that is locked is being removed by another.
  delete from belfry.messages where ctid = any (array(
    select locked.ctid from unnest(places) n, lateral (
      select m.ctid from belfry.messages m
      where removals[n] and m.subscription_id = subscription_ids[n] and m.seq = done_seqs[n]
      for update skip locked
    ) locked
  ));

  -- A new token sets attempts to 0, and is tried at once.
  update belfry.bridge_devices d set lease = null,
    attempts = case when retry_ins[n] is null then 0 else d.attempts end,
    due_at = case
      when retry_ins[n] is not null and d.attempts > 0
        then now() + make_interval(secs => retry_ins[n])
      when d.token is null
        or exists (select from belfry.bridge_queue q where q.set_id = d.set_id offset 0) then now()
    end,
    taken_at = case when results[n] = 'taken' then now() else d.taken_at end,
    failed_at = case when results[n] <> 'taken' then now() else d.failed_at end,
    failure = coalesce(nullif(results[n], 'taken'), d.failure),
    reason = coalesce(reasons[n], d.reason)
  from unnest(devices, places) held (place, n) where d.ctid = held.place;

  perform belfry.keep_in_use(array(select set_ids[n] from unnest(places) n where results[n] = 'taken'));
end
$function$;

-- From migration 016.
-- A device whose messages are taken is not idle. As for a visit, that is written once an hour.
CREATE FUNCTION belfry.keep_in_use(set_ids uuid[])
 RETURNS void
 LANGUAGE plpgsql
AS $function$
begin
  update belfry.sets set seen_at = now() where ctid = any (array(
    select ctid from belfry.sets where id = any (set_ids) and now() - seen_at > interval '1 hour'
    for no key update skip locked
  ));
end
$function$;

-- From migration 018.
CREATE FUNCTION belfry.line_up_device()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
begin
  new.urgent := coalesce((
    select m.urgency = 3 from (
      select q.subscription_id, q.next_seq from belfry.bridge_queue q
      where q.set_id = new.set_id order by q.since limit 1
    ) head, lateral belfry.next_to_hand_over(head.subscription_id, head.next_seq) m
  ), false);
  return new;
end
$function$;
CREATE TRIGGER line_up BEFORE UPDATE OF due_at ON belfry.bridge_devices
  FOR EACH ROW WHEN (new.lease IS NULL AND new.due_at < 'infinity'::timestamp with time zone)
  EXECUTE FUNCTION belfry.line_up_device();

-- From migration 018.
-- Gives a turn to devices that have gained a message. Returns whether there may be more.
CREATE FUNCTION belfry.notice_devices(apps text[], providers text[])
 RETURNS boolean
 LANGUAGE plpgsql
AS $function$
declare
  fresh uuid[];
  idle tid[];
begin
  select array_agg(q.subscription_id), array_agg(d.ctid) filter (where d.due_at is null)
  into fresh, idle
  from unnest(apps, providers) served (app, provider),
    lateral (
      select q.subscription_id, q.set_id from belfry.bridge_queue q
      where q.app = served.app and q.provider = served.provider and not q.noticed limit 500
    ) q,
    lateral (
      select d.ctid, d.due_at from belfry.bridge_devices d where d.set_id = q.set_id
      for no key update skip locked
    ) d;
  if fresh is null then
    return false;
  end if;
  update belfry.bridge_queue set noticed = true where ctid = any (array(
    select ctid from belfry.bridge_queue where subscription_id = any (fresh)
    for no key update skip locked
  ));
  update belfry.bridge_devices set due_at = now() where ctid = any (idle);
  return cardinality(fresh) >= 500;
end
$function$;

-- From migration 018.
-- Leases these devices, which the caller has locked, and gives each one's oldest message. It gives
-- none if the row of the queue is out of date, which settling mends. No provider takes 4,097 bytes,
-- so no more are read.
CREATE FUNCTION belfry.lease_handovers(
  devices tid[],
  new_lease uuid,
  lease_seconds double precision
)
 RETURNS TABLE(
  set_id uuid,
  app text,
  provider text,
  urgent boolean,
  holder bigint,
  token text,
  attempts integer,
  subscription_id uuid,
  channel text,
  seq bigint,
  secret uuid,
  accepted_at timestamp with time zone,
  expires_at timestamp with time zone,
  wants_receipt boolean,
  urgency smallint,
  topic text,
  headers text,
  body bytea
)
 LANGUAGE plpgsql
AS $function$
#variable_conflict use_column
begin
  return query
    with d as (
      update belfry.bridge_devices
      set lease = new_lease, due_at = now() + make_interval(secs => lease_seconds),
        attempts = attempts + 1
      where ctid = any (devices) returning *
    )
    select d.set_id, d.app, d.provider, d.urgent, coalesce(d.holder, 0), d.token, d.attempts,
      head.subscription_id,
      (select s.channel from belfry.subscriptions s where s.id = m.subscription_id),
      m.seq, m.secret, m.accepted_at, m.expires_at, m.receipt_subscription_id is not null,
      m.urgency, m.topic, m.headers, substr(m.body, 1, 4097)
    from d
    left join lateral (
      select q.subscription_id, q.next_seq, lead(q.since) over (order by q.since) as rival_since
      from belfry.bridge_queue q where q.set_id = d.set_id order by q.since limit 1
    ) head on true
    left join lateral belfry.next_to_hand_over(head.subscription_id, head.next_seq) m
      on m.accepted_at <= coalesce(head.rival_since, 'infinity');
end
$function$;

-- ONLY KEPT FOR RELEASE 0.2.
-- From migration 016.
-- Leases the devices whose turn it is: for each app and provider, as many as it has room for.
CREATE FUNCTION belfry.lease_devices(
  apps text[],
  providers text[],
  rooms integer[],
  new_lease uuid,
  lease_seconds double precision
)
 RETURNS SETOF belfry.bridge_devices
 LANGUAGE plpgsql
AS $function$
declare
  fresh uuid[];
  -- The devices of those that had no turn yet, and the place of each one's lane in the arrays.
  idle tid[];
  idle_lanes bigint[];
  chosen tid[];
begin
  select array_agg(q.subscription_id), array_agg(d.ctid) filter (where d.due_at is null),
    array_agg(lane.n) filter (where d.due_at is null)
  into fresh, idle, idle_lanes
  from unnest(apps, providers) with ordinality lane (app, provider, n),
    lateral (
      select q.subscription_id, q.set_id from belfry.bridge_queue q
      where q.app = lane.app and q.provider = lane.provider and not q.noticed limit 500
    ) q,
    lateral (
      select d.ctid, d.due_at from belfry.bridge_devices d where d.set_id = q.set_id
      for no key update skip locked
    ) d;
  if fresh is not null then
    update belfry.bridge_queue set noticed = true where ctid = any (array(
      select ctid from belfry.bridge_queue where subscription_id = any (fresh)
      for no key update skip locked
    ));
  end if;

  -- Those that were already waiting go first. The idle ones that find no room join them.
  chosen := array(
    select turn.place
    from unnest(apps, providers, rooms) with ordinality lane (app, provider, room, n), lateral (
      select place from (
        select d.ctid as place from belfry.bridge_devices d
        where d.app = lane.app and d.provider = lane.provider and d.due_at <= now()
        order by d.due_at limit lane.room for no key update skip locked
      ) due
      union all
      select distinct i.place from unnest(idle, idle_lanes) i (place, n) where i.n = lane.n
      limit lane.room
    ) turn
  );
  idle := array(select unnest(idle) except select unnest(chosen));
  if idle <> '{}' then
    update belfry.bridge_devices set due_at = now() where ctid = any (idle);
  end if;

  return query
    update belfry.bridge_devices
    set lease = new_lease, due_at = now() + make_interval(secs => lease_seconds),
      attempts = attempts + 1
    where ctid = any (chosen) returning *;
end
$function$;

-- ONLY KEPT FOR RELEASE 0.2.
-- From migration 016.
-- As belfry.lease_devices, and gives each device's oldest message. It gives none if the row of the
-- queue is out of date, which settling mends. No provider takes 4,097 bytes, so no more are read.
CREATE FUNCTION belfry.claim_handovers(
  apps text[],
  providers text[],
  rooms integer[],
  new_lease uuid,
  lease_seconds double precision
)
 RETURNS TABLE(
  set_id uuid,
  app text,
  provider text,
  token text,
  attempts integer,
  subscription_id uuid,
  channel text,
  seq bigint,
  secret uuid,
  accepted_at timestamp with time zone,
  expires_at timestamp with time zone,
  wants_receipt boolean,
  urgency smallint,
  topic text,
  headers text,
  body bytea
)
 LANGUAGE plpgsql
AS $function$
#variable_conflict use_column
declare
  leased belfry.bridge_devices[] := array(
    select d from belfry.lease_devices(apps, providers, rooms, new_lease, lease_seconds) d
  );
begin
  return query
    select d.set_id, d.app, d.provider, d.token, d.attempts, head.subscription_id,
      (select s.channel from belfry.subscriptions s where s.id = m.subscription_id),
      m.seq, m.secret, m.accepted_at, m.expires_at, m.receipt_subscription_id is not null,
      m.urgency, m.topic, m.headers, substr(m.body, 1, 4097)
    from unnest(leased) d
    left join lateral (
      select q.subscription_id, q.next_seq, lead(q.since) over (order by q.since) as rival_since
      from belfry.bridge_queue q where q.set_id = d.set_id order by q.since limit 1
    ) head on true
    left join lateral belfry.next_to_hand_over(head.subscription_id, head.next_seq) m
      on m.accepted_at <= coalesce(head.rival_since, 'infinity');
end
$function$;
