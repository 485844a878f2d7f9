-- Notifications and their deliveries.
-- Written by `npm run schema`. Do not edit.

-- From migration 019.
CREATE TABLE belfry.notify_notifications (
  -- It begins with send_at, so ids compare as the times of sending do.
  id uuid NOT NULL,
  app_id bigint NOT NULL,
  created_at timestamp with time zone NOT NULL,
  send_at timestamp with time zone NOT NULL,
  expires_at timestamp with time zone NOT NULL,
  -- When notify_advance next has work with it. Null once it is closed.
  due_at timestamp with time zone,
  cancelled_at timestamp with time zone,
  -- When no delivery was left pending. The content, the tag and the topic go then.
  closed_at timestamp with time zone,
  -- Hashes of the Idempotency-Key and of the request.
  idempotency_key uuid,
  fingerprint uuid,
  -- What each delivery's report URL is derived from.
  report_secret uuid NOT NULL DEFAULT gen_random_uuid(),
  ttl integer NOT NULL,
  -- How many deliveries have been made, and for how many more there is room set aside.
  deliveries integer NOT NULL DEFAULT 0,
  reserved integer NOT NULL DEFAULT 0,
  no_subscription integer NOT NULL DEFAULT 0,
  urgency smallint NOT NULL,
  -- Whether the content is the app's own payload, or the beginning of a declarative message.
  verbatim boolean NOT NULL,
  stage text NOT NULL,
  audience text NOT NULL,
  tag text COLLATE "C",
  -- The audience has its deliveries up to this user.
  after_user text COLLATE "C" NOT NULL DEFAULT ''::text,
  -- A hash of the topic, keyed by the app.
  topic_id uuid,
  traceparent text,
  content text,
  PRIMARY KEY (id),
  CHECK (audience = ANY (ARRAY['users'::text, 'tag'::text, 'all'::text])),
  CHECK (stage = ANY (ARRAY['scheduled'::text, 'expanding'::text, 'expanded'::text]))
);
CREATE UNIQUE INDEX notify_notifications_by_key ON belfry.notify_notifications (app_id, idempotency_key)
  WHERE idempotency_key IS NOT NULL;
CREATE INDEX notify_notifications_closed ON belfry.notify_notifications (app_id, closed_at)
  WHERE closed_at IS NOT NULL;
CREATE INDEX notify_notifications_due ON belfry.notify_notifications (app_id, due_at)
  WHERE due_at IS NOT NULL;

-- From migration 019.
-- The named users of a notification, until their deliveries are made.
CREATE TABLE belfry.notify_recipients (
  notification_id uuid NOT NULL,
  app_id bigint NOT NULL,
  user_id text COLLATE "C" NOT NULL,
  PRIMARY KEY (notification_id, user_id)
);
CREATE INDEX notify_recipients_by_user ON belfry.notify_recipients (app_id, user_id, notification_id);

-- From migration 019.
-- A row is a delivery's place in the queue, and then its history. It is always inserted as pending,
-- so every change of state is an update.
CREATE TABLE belfry.notify_deliveries (
  notification_id uuid NOT NULL,
  app_id bigint NOT NULL,
  -- Null unless it is pending.
  due_at timestamp with time zone,
  changed_at timestamp with time zone NOT NULL DEFAULT now(),
  -- Since when its endpoint has answered 404, which is not yet believed.
  doubted_at timestamp with time zone,
  subscription_id uuid NOT NULL,
  topic_id uuid,
  -- For an endpoint at this Belfry: the secret of its message, by which the receipt finds it.
  message_secret uuid,
  -- Counts from 1 within the notification.
  n integer NOT NULL,
  attempts integer NOT NULL DEFAULT 0,
  -- Whether it goes before those of announcements.
  urgent boolean NOT NULL,
  -- Whether due_at is the end of a lease, until which the push may be on its way.
  leased boolean NOT NULL DEFAULT false,
  state text NOT NULL DEFAULT 'pending'::text,
  user_id text COLLATE "C" NOT NULL,
  destination text NOT NULL,
  reason text,
  PRIMARY KEY (notification_id, n)
) WITH (
  autovacuum_vacuum_scale_factor=0.02,
  autovacuum_vacuum_threshold=20000,
  vacuum_truncate=false
);
CREATE INDEX notify_deliveries_by_message ON belfry.notify_deliveries (message_secret)
  WHERE message_secret IS NOT NULL;
CREATE INDEX notify_deliveries_by_state ON belfry.notify_deliveries (notification_id, state, n);
CREATE INDEX notify_deliveries_by_topic ON belfry.notify_deliveries (subscription_id, topic_id, state, notification_id)
  WHERE topic_id IS NOT NULL;
CREATE INDEX notify_deliveries_by_user ON belfry.notify_deliveries (app_id, user_id, notification_id);
CREATE INDEX notify_deliveries_due ON belfry.notify_deliveries (destination, urgent, app_id, due_at)
  WHERE due_at IS NOT NULL;

-- From migration 019.
-- Ends what waits for subscriptions that their users no longer have. A delivery that is locked or on
-- its way is left: its answer ends it, or else its next claim.
CREATE FUNCTION belfry.notify_end_waiting(
  lost belfry.notify_subscriptions[],
  new_state text,
  why text
)
 RETURNS void
 LANGUAGE plpgsql
AS $function$
begin
  if lost is null then return; end if;
  update belfry.notify_deliveries
  set state = new_state, reason = why, due_at = null, leased = false, changed_at = now()
  where ctid = any (array(
    select d.ctid from unnest(lost) s, lateral (
      select ctid from belfry.notify_deliveries
      where app_id = s.app_id and user_id = s.user_id and subscription_id = s.id
        and state = 'pending' and not (leased and due_at > now())
      for update skip locked
    ) d
  ));
end
$function$;

-- From migration 019.
CREATE FUNCTION belfry.notify_has_pending(notification uuid)
 RETURNS boolean
 LANGUAGE plpgsql
 STABLE
AS $function$
begin
  return exists (
    select from belfry.notify_deliveries where notification_id = notification and state = 'pending'
  );
end
$function$;

-- From migration 019.
-- Closes those of the notifications that have all their deliveries, and none pending. One that is
-- locked is in notify_advance, which comes here itself.
CREATE FUNCTION belfry.notify_close(ids uuid[])
 RETURNS void
 LANGUAGE plpgsql
AS $function$
begin
  update belfry.notify_notifications
  set closed_at = now(), due_at = null, reserved = 0, after_user = '',
    content = null, tag = null, topic_id = null, traceparent = null
  where ctid = any (array(
    select done.ctid from unnest(ids) wanted, lateral (
      select ctid from belfry.notify_notifications
      where id = wanted and stage = 'expanded' and closed_at is null
        and not belfry.notify_has_pending(id)
      for update skip locked
    ) done
  ));
end
$function$;

-- From migration 020.
-- Whether a push of this delivery may be on its way.
CREATE FUNCTION belfry.notify_is_leased(d belfry.notify_deliveries)
 RETURNS boolean
 LANGUAGE sql
 STABLE
RETURN ((d).leased AND ((d).due_at > now()));

-- From migration 020.
-- Ends the older deliveries that wait under the same topic, for the same subscriptions.
CREATE FUNCTION belfry.notify_replace_older(newer belfry.notify_deliveries[])
 RETURNS void
 LANGUAGE plpgsql
AS $function$
begin
  if newer is null then return; end if;
  update belfry.notify_deliveries
  set state = 'replaced', due_at = null, leased = false, changed_at = now()
  where ctid = any (array(
    select older.ctid from unnest(newer) d, lateral (
      select o.ctid from belfry.notify_deliveries o
      where o.subscription_id = d.subscription_id and o.topic_id = d.topic_id
        and o.state = 'pending' and o.notification_id < d.notification_id
        and not belfry.notify_is_leased(o)
      for update skip locked
    ) older
  ));
end
$function$;

-- From migration 020.
CREATE FUNCTION belfry.notify_has_newer(d belfry.notify_deliveries)
 RETURNS boolean
 LANGUAGE plpgsql
 STABLE
AS $function$
begin
  return exists (
    select from belfry.notify_deliveries o
    where o.subscription_id = d.subscription_id and o.topic_id = d.topic_id
      and o.state = any ('{pending, sent, delivered, opened}')
      and o.notification_id > d.notification_id
  );
end
$function$;

-- From migration 020.
-- The next users of a notification's audience, in order.
CREATE FUNCTION belfry.notify_next_users(note belfry.notify_notifications, most integer)
 RETURNS text[]
 LANGUAGE plpgsql
AS $function$
declare
  users text[];
begin
  case note.audience
    when 'users' then
      with taken as (
        delete from belfry.notify_recipients where ctid = any (array(
          select ctid from belfry.notify_recipients where notification_id = note.id
          order by user_id limit most
        )) returning user_id
      )
      select array(table taken order by 1) into users;
    when 'tag' then
      users := array(
        select user_id from belfry.notify_tags
        where app_id = note.app_id and tag = note.tag and user_id > note.after_user
        order by user_id limit most
      );
    when 'all' then
      users := array(
        (
          select distinct user_id from belfry.notify_subscriptions
          where app_id = note.app_id and user_id > note.after_user order by 1 limit most
        ) union (
          select distinct user_id from belfry.notify_tags
          where app_id = note.app_id and user_id > note.after_user order by 1 limit most
        ) order by 1 limit most
      );
  end case;
  return users;
end
$function$;

-- From migration 020.
-- Makes the deliveries of some more users, for the subscriptions that they had at the time of
-- sending. Returns the notification as it then is.
CREATE FUNCTION belfry.notify_expand(INOUT note belfry.notify_notifications)
 RETURNS belfry.notify_notifications
 LANGUAGE plpgsql
AS $function$
declare
  most constant integer := 500;
  users text[] := belfry.notify_next_users(note, most);
  is_all boolean := cardinality(users) < most;
  is_urgent boolean := note.deliveries + note.no_subscription + cardinality(users) <= 10;
  made integer;
  reached integer;
  with_topic belfry.notify_deliveries[];
begin
  with added as (
    insert into belfry.notify_deliveries as d
      (notification_id, app_id, due_at, subscription_id, topic_id, n, urgent, user_id, destination)
    select note.id, note.app_id,
      -- Announcements take turns: the first users of each go before the later users of any.
      case when is_urgent then clock_timestamp() else to_timestamp(note.deliveries) end,
      s.id, note.topic_id, note.deliveries + row_number() over (), is_urgent, s.user_id,
      s.destination
    from unnest(users) u (id), lateral (
      select id, user_id, destination from belfry.notify_subscriptions
      where app_id = note.app_id and user_id = u.id and created_at <= note.send_at offset 0
    ) s
    returning d, d.user_id, d.topic_id
  )
  select count(*), count(distinct user_id), array_agg(d) filter (where topic_id is not null)
  into made, reached, with_topic from added;
  if note.cancelled_at is null then perform belfry.notify_replace_older(with_topic); end if;

  update belfry.notify_notifications
  set stage = case when is_all then 'expanded' else 'expanding' end,
    due_at = case when is_all then expires_at else clock_timestamp() end,
    after_user = case when is_all or audience = 'users' then '' else users[most] end,
    deliveries = deliveries + made,
    no_subscription = no_subscription + cardinality(users) - reached,
    reserved = case when is_all then 0 else greatest(0, reserved - made) end
  where id = note.id returning * into note;
end
$function$;

-- From migration 020.
-- The state in which a notification's pending deliveries are to end, once it is over.
CREATE FUNCTION belfry.notify_end_of(note belfry.notify_notifications)
 RETURNS text
 LANGUAGE sql
 STABLE
RETURN CASE WHEN ((note).cancelled_at < (note).expires_at) THEN 'cancelled'::text WHEN ((note).expires_at <= now()) THEN 'expired'::text ELSE NULL::text END;

-- From migration 020.
-- Takes a notification that the caller has locked a step further. Returns the rows that it wrote.
CREATE FUNCTION belfry.notify_step(note belfry.notify_notifications)
 RETURNS integer
 LANGUAGE plpgsql
AS $function$
declare
  most constant integer := 2000;
  before integer := note.deliveries + note.no_subscription;
  ending text := belfry.notify_end_of(note);
  ended integer := 0;
begin
  if note.stage <> 'expanded' then note := belfry.notify_expand(note); end if;
  if ending is not null then
    update belfry.notify_deliveries
    set state = ending, due_at = null, leased = false, changed_at = now()
    where ctid = any (array(
      select d.ctid from belfry.notify_deliveries d
      where d.notification_id = note.id and d.state = 'pending' and not belfry.notify_is_leased(d)
      order by d.n limit most for update skip locked
    ));
    get diagnostics ended = row_count;
    -- What is on its way ends with its answer, or here once its lease has run out.
    update belfry.notify_notifications
    set due_at = clock_timestamp()
      + case when stage = 'expanded' and ended < most then interval '1 second' else '0' end
    where id = note.id;
  end if;
  if note.stage = 'expanded' then perform belfry.notify_close(array[note.id]); end if;
  return note.deliveries + note.no_subscription - before + ended;
end
$function$;

-- From migration 020.
-- Gives some of an app's due notifications a step each. Returns whether there was any.
CREATE FUNCTION belfry.notify_advance(app bigint)
 RETURNS boolean
 LANGUAGE plpgsql
AS $function$
declare
  note belfry.notify_notifications;
  work integer := 0;
begin
  if not belfry.notify_hold_app(app) then return false; end if;
  while work < 1000 loop
    select * into note from belfry.notify_notifications
    where app_id = app and due_at <= clock_timestamp()
    order by due_at limit 1 for update skip locked;
    exit when not found;
    work := work + 20 + belfry.notify_step(note);
  end loop;
  return work > 0;
end
$function$;

-- From migration 020.
-- Stores a notification, and takes its first step unless it is scheduled. `given` has the columns
-- that the request decides. The outcome is 'accepted', 'known', 'conflict', 'full' or 'no app'.
CREATE FUNCTION belfry.notify_accept(
  given jsonb,
  users text[],
  most_scheduled integer,
  OUT outcome text,
  OUT id uuid,
  OUT stage text
)
 RETURNS record
 LANGUAGE plpgsql
AS $function$
#variable_conflict use_column
declare
  note belfry.notify_notifications :=
    jsonb_populate_record(null::belfry.notify_notifications, given);
  earlier belfry.notify_notifications;
begin
  outcome := 'no app';
  if not belfry.notify_hold_app(note.app_id) then return; end if;
  if note.idempotency_key is not null then
    perform pg_advisory_xact_lock(belfry.notify_lock_key('key', note.idempotency_key::text));
    select * into earlier from belfry.notify_notifications
    where app_id = note.app_id and idempotency_key = note.idempotency_key;
    if found then
      outcome := case when earlier.fingerprint = note.fingerprint then 'known' else 'conflict' end;
      id := earlier.id;
      return;
    end if;
  end if;

  note.created_at := clock_timestamp();
  note.send_at := greatest(note.send_at, note.created_at);
  outcome := 'full';
  if note.send_at > note.created_at and most_scheduled <= (
    select sum(count) from belfry.notify_app_counts where app_id = note.app_id and kind = 'scheduled'
  ) then return; end if;

  insert into belfry.notify_notifications (
    id, app_id, created_at, send_at, due_at, expires_at, stage, idempotency_key, fingerprint, ttl,
    reserved, urgency, verbatim, audience, tag, topic_id, traceparent, content
  ) values (
    (
      lpad(to_hex((extract(epoch from note.send_at) * 1e6)::bigint), 13, '0')
        || lpad(to_hex((extract(epoch from note.created_at) * 1e3)::bigint), 11, '0')
        || left(gen_random_uuid()::text, 8)
    )::uuid,
    note.app_id, note.created_at, note.send_at, note.send_at,
    -- A TTL of 0 gets one attempt, for which its turn has to come.
    note.send_at + make_interval(secs => case note.ttl when 0 then 30 else note.ttl end),
    case when note.send_at > note.created_at then 'scheduled' else 'expanding' end,
    note.idempotency_key, note.fingerprint, note.ttl, note.reserved, note.urgency, note.verbatim,
    note.audience, note.tag, note.topic_id, note.traceparent, note.content
  ) returning * into note;
  if users is not null then
    insert into belfry.notify_recipients select distinct note.id, note.app_id, unnest(users);
  end if;
  if note.stage = 'expanding' then perform belfry.notify_step(note); end if;
  select 'accepted', n.id, n.stage into outcome, id, stage
  from belfry.notify_notifications n where n.id = note.id;
end
$function$;

-- From migration 020.
-- Cancels what has not left. Returns whether the app has such a notification.
CREATE FUNCTION belfry.notify_cancel(app bigint, wanted uuid)
 RETURNS boolean
 LANGUAGE plpgsql
AS $function$
declare
  note belfry.notify_notifications;
begin
  if not belfry.notify_hold_app(app) then return false; end if;
  select * into note from belfry.notify_notifications where id = wanted for update;
  if note.app_id is distinct from app then return false; end if;
  if belfry.notify_end_of(note) is not null
    or note.stage = 'expanded' and not belfry.notify_has_pending(wanted)
  then return true; end if;

  -- One whose time has not come has no audience yet, and gets none.
  if note.stage = 'scheduled' then
    delete from belfry.notify_recipients where notification_id = wanted;
  end if;
  update belfry.notify_notifications
  set cancelled_at = now(), stage = case stage when 'scheduled' then 'expanded' else stage end
  where id = wanted returning * into note;
  perform belfry.notify_step(note);
  return true;
end
$function$;

-- From migration 020.
-- Removes some history that is older than this, oldest first. Returns whether there was any.
CREATE FUNCTION belfry.notify_forget(before timestamp with time zone)
 RETURNS boolean
 LANGUAGE plpgsql
AS $function$
declare
  most constant integer := 2000;
  old uuid[] := array(
    select first.id from belfry.notify_apps a, lateral (
      select id from belfry.notify_notifications where app_id = a.id and closed_at < before
      order by closed_at limit 500 for update skip locked
    ) first limit 500
  );
begin
  if old = '{}' then return false; end if;
  delete from belfry.notify_deliveries where ctid = any (array(
    select d.ctid from unnest(old) note (id), lateral (
      select ctid from belfry.notify_deliveries where notification_id = note.id
      order by n limit most for update skip locked
    ) d limit most
  ));
  delete from belfry.notify_notifications note where id = any (old) and not exists (
    select from belfry.notify_deliveries where notification_id = note.id offset 0
  );
  return true;
end
$function$;
