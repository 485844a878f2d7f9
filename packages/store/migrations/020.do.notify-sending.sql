-- How a notification of notify gets its deliveries, and how each of them reaches its end.

-- Whether a push of this delivery may be on its way.
create function belfry.notify_is_leased(d belfry.notify_deliveries) returns boolean
language sql stable return (d).leased and (d).due_at > now();

-- Ends the older deliveries that wait under the same topic, for the same subscriptions.
create function belfry.notify_replace_older(newer belfry.notify_deliveries[]) returns void
language plpgsql as $$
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
$$;

create function belfry.notify_has_newer(d belfry.notify_deliveries) returns boolean
language plpgsql stable as $$
begin
  return exists (
    select from belfry.notify_deliveries o
    where o.subscription_id = d.subscription_id and o.topic_id = d.topic_id
      and o.state = any ('{pending, sent, delivered, opened}')
      and o.notification_id > d.notification_id
  );
end
$$;

-- The next users of a notification's audience, in order.
create function belfry.notify_next_users(note belfry.notify_notifications, most integer)
returns text[] language plpgsql as $$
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
$$;

-- Makes the deliveries of some more users, for the subscriptions that they had at the time of
-- sending. Returns the notification as it then is.
create function belfry.notify_expand(inout note belfry.notify_notifications)
language plpgsql as $$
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
$$;

-- The state in which a notification's pending deliveries are to end, once it is over.
create function belfry.notify_end_of(note belfry.notify_notifications) returns text
language sql stable return case
  when (note).cancelled_at < (note).expires_at then 'cancelled'
  when (note).expires_at <= now() then 'expired'
end;

-- Takes a notification that the caller has locked a step further. Returns the rows that it wrote.
create function belfry.notify_step(note belfry.notify_notifications) returns integer
language plpgsql as $$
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
$$;

-- Gives some of an app's due notifications a step each. Returns whether there was any.
create function belfry.notify_advance(app bigint) returns boolean language plpgsql as $$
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
$$;

-- Stores a notification, and takes its first step unless it is scheduled. `given` has the columns
-- that the request decides. The outcome is 'accepted', 'known', 'conflict', 'full' or 'no app'.
create function belfry.notify_accept(
  given jsonb, users text[], most_scheduled integer, out outcome text, out id uuid, out stage text
) language plpgsql as $$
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
$$;

-- Cancels what has not left. Returns whether the app has such a notification.
create function belfry.notify_cancel(app bigint, wanted uuid) returns boolean
language plpgsql as $$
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
$$;

-- Leases these deliveries, which the caller has locked. One that needs no push now has no endpoint.
-- `about` is what all deliveries of its notification share, and only one of them has it.
create function belfry.notify_lease(places tid[], lease_seconds float8, own_origin text)
returns table (
  notification uuid, n integer, destination text, urgent boolean, holder bigint, target uuid,
  recipient text, attempts integer, "doubtedAt" timestamptz, "messageSecret" uuid, endpoint text,
  p256dh bytea, auth bytea, about json
) language plpgsql as $$
#variable_conflict use_column
declare
  leased_now belfry.notify_deliveries[];
  with_topic belfry.notify_deliveries[];
  inside bigint[];
begin
  with taken as (
    update belfry.notify_deliveries d
    set due_at = now() + make_interval(secs => lease_seconds), leased = true,
      attempts = attempts + 1,
      message_secret = case when destination = own_origin
        then coalesce(message_secret, gen_random_uuid()) end
    where ctid = any (places) returning d, d.topic_id, d.app_id, d.message_secret
  )
  select array_agg(d), array_agg(d) filter (where topic_id is not null),
    array_agg(app_id) filter (where message_secret is not null)
  into leased_now, with_topic, inside from taken;
  perform belfry.notify_replace_older(with_topic);

  -- One that has not been used for a week has expired.
  if inside is not null then
    insert into belfry.receipt_subscriptions (id, holder)
    select a.receipt_subscription_id, a.id from belfry.notify_apps a
    where a.id = any (inside) and not exists (
      select from belfry.receipt_subscriptions where id = a.receipt_subscription_id offset 0
    ) on conflict do nothing;
  end if;

  return query
    with notes as materialized (
      select first.*, live.about
      from (select notification_id, min(n) as n from unnest(leased_now) group by 1) first, lateral (
        select json_build_object(
          'content', note.content, 'verbatim', note.verbatim, 'ttl', note.ttl,
          'expiresAt', floor(date_part('epoch', note.expires_at) * 1000), 'urgency', note.urgency,
          'topic', belfry.hex(note.topic_id), 'reportSecret', belfry.hex(note.report_secret),
          'traceparent', note.traceparent, 'site', a.site, 'subject', a.subject,
          'publicKey', a.vapid_public_key, 'privateKey', a.vapid_private_key,
          'secret', encode(a.secret, 'hex')
        ) as about
        from belfry.notify_notifications note, belfry.notify_apps a
        where note.id = first.notification_id and belfry.notify_end_of(note) is null
          and a.id = note.app_id and a.removed_at is null
        offset 0
      ) live
    )
    select d.notification_id, d.n, d.destination, d.urgent, d.app_id, d.subscription_id, d.user_id,
      d.attempts, d.doubted_at, d.message_secret, s.endpoint, s.p256dh, s.auth,
      case when d.n = notes.n then notes.about end
    from unnest(leased_now) d
    left join notes using (notification_id)
    left join lateral (
      select s.endpoint, s.p256dh, s.auth from belfry.notify_subscriptions s
      where s.id = d.subscription_id and s.user_id || '' = d.user_id and notes.n is not null
        -- Behind an older push that is on its way it waits, or that one could arrive last.
        and (d.topic_id is null or not belfry.notify_has_newer(d) and not exists (
          select from belfry.notify_deliveries o
          where o.subscription_id = d.subscription_id and o.topic_id = d.topic_id
            and o.state = 'pending' and o.notification_id < d.notification_id
        ))
      offset 0
    ) s on true;
end
$$;

-- The state of a delivery whose push has not been taken: pending, unless there is no more point.
create function belfry.notify_state_without_push(d belfry.notify_deliveries, was_tried boolean)
returns text language plpgsql stable as $$
declare
  note belfry.notify_notifications;
begin
  select * into note from belfry.notify_notifications where id = d.notification_id;
  if belfry.notify_end_of(note) is not null then return belfry.notify_end_of(note); end if;
  if note.ttl = 0 and was_tried then return 'expired'; end if;
  if d.topic_id is not null and belfry.notify_has_newer(d) then return 'replaced'; end if;
  perform from belfry.notify_subscriptions
  where app_id = d.app_id and user_id = d.user_id and id = d.subscription_id;
  if found then return 'pending'; end if;
  perform from belfry.notify_deliveries
  where app_id = d.app_id and user_id = d.user_id and subscription_id = d.subscription_id
    and state = 'gone';
  return case when found then 'gone' else 'cancelled' end;
end
$$;

-- Removes subscriptions that their service has called dead, and ends what waits for them.
create function belfry.notify_remove_dead(ids uuid[]) returns void language plpgsql as $$
declare
  lost belfry.notify_subscriptions[];
begin
  if ids is null then return; end if;
  with removed as (
    delete from belfry.notify_subscriptions s where s.ctid = any (array(
      select held.ctid from (select distinct unnest(ids) order by 1) dead (id), lateral (
        select ctid from belfry.notify_subscriptions where id = dead.id for update
      ) held
    )) returning s
  )
  select array_agg(s) into lost from removed;
  perform belfry.notify_end_waiting(lost, 'gone', 'Its service has said that the subscription is dead');
end
$$;

-- Ends leases. The arrays have one element for each. A state of 'pending' comes with a delay, and
-- with no reason if no push was tried. It is dropped if another node has leased the row since.
create function belfry.notify_settle(
  ids uuid[], ns integer[], attempt_numbers integer[], states text[], reasons text[],
  delays float8[], doubts float8[], dead uuid[]
) returns void language plpgsql as $$
declare
  places tid[];
  requests bigint[];
  stored_inside belfry.notify_deliveries[];
begin
  perform belfry.notify_remove_dead(dead);
  select array_agg(held.ctid), array_agg(job.i),
    array_agg(held.d) filter (where job.state = 'sent' and held.is_replacing)
  into places, requests, stored_inside
  from (select * from unnest(ids, ns, attempt_numbers, states) with ordinality order by 1, 2)
    job (id, n, attempt, state, i),
    lateral (
      select d.ctid, d.state, d.attempts, case when d.topic_id is not null then d end as d,
        d.topic_id is not null and d.message_secret is not null as is_replacing
      from belfry.notify_deliveries d where d.notification_id = job.id and d.n = job.n for update
    ) held
  where held.state = 'pending' and (job.state <> 'pending' or held.attempts = job.attempt);

  update belfry.notify_deliveries d
  set (state, reason, due_at, changed_at) = (
    select new_state, case when new_state <> 'sent' then coalesce(job.reason, d.reason) end,
      case when new_state = 'pending' then now() + make_interval(secs => job.delay) end, now()
    from (
      select case job.state
        when 'pending' then belfry.notify_state_without_push(d, job.reason is not null)
        else job.state
      end offset 0
    ) decided (new_state)
  ),
    leased = false,
    attempts = d.attempts - (job.state = 'pending' and job.reason is null)::integer,
    doubted_at = to_timestamp(job.doubt / 1000)
  from unnest(places, requests) held (place, i)
  join unnest(states, reasons, delays, doubts) with ordinality job (state, reason, delay, doubt, i)
    using (i)
  where d.ctid = any (places) and d.ctid = held.place;

  -- A message that another has replaced at this Belfry leaves no receipt.
  if stored_inside is null then return; end if;
  update belfry.notify_deliveries set state = 'replaced', changed_at = now()
  where ctid = any (array(
    select older.ctid from unnest(stored_inside) d, lateral (
      select o.ctid from belfry.notify_deliveries o
      where o.subscription_id = d.subscription_id and o.topic_id = d.topic_id and o.state = 'sent'
        and o.notification_id < d.notification_id
        and not exists (select from belfry.receipts where message_secret = o.message_secret offset 0)
      order by o.notification_id desc limit 10 for update skip locked
    ) older
  ));
end
$$;

-- Takes the word of devices, each with the secret of its report URL. Returns the place of each
-- report whose delivery exists.
create function belfry.notify_report(ids uuid[], ns integer[], secrets uuid[], events text[])
returns setof bigint language plpgsql as $$
declare
  known bigint[];
  delivered tid[];
  opened tid[];
begin
  select array_agg(r.i),
    array_agg(d.ctid) filter (where r.event = 'delivered' and d.state in ('pending', 'sent')),
    array_agg(d.ctid) filter (where r.event = 'opened' and d.state in ('pending', 'sent', 'delivered'))
  into known, delivered, opened
  from (
    select * from unnest(ids, ns, secrets, events) with ordinality r (id, n, secret, event, i)
    where r.secret = (
      select left(encode(sha256((belfry.hex(report_secret) || r.n)::bytea), 'hex'), 32)::uuid
      from belfry.notify_notifications where id = r.id
    ) order by r.id, r.n
  ) r, lateral (
    select ctid, state from belfry.notify_deliveries where notification_id = r.id and n = r.n
    for update
  ) d;
  update belfry.notify_deliveries
  set state = case when ctid = any (opened) then 'opened' else 'delivered' end,
    reason = null, due_at = null, leased = false, changed_at = now()
  where ctid = any (delivered || opened);
  return query select unnest(known);
end
$$;

-- Turns the receipts of pushes to this Belfry's own endpoints into states. Returns whether more may
-- be waiting. `max_ttl` is the longest that a message is kept here.
create function belfry.notify_take_receipts(most integer, max_ttl bigint) returns boolean
language plpgsql as $$
declare
  taken belfry.receipts[];
  places tid[];
  states text[];
  dead uuid[];
begin
  with removed as (
    delete from belfry.receipts r where r.ctid = any (array(
      select first.ctid from belfry.notify_apps a, lateral (
        select ctid from belfry.receipts where receipt_subscription_id = a.receipt_subscription_id
        order by seq limit most for update skip locked
      ) first limit most
    )) returning r
  )
  select array_agg(r) into taken from removed;
  if taken is null then return false; end if;

  select array_agg(place), array_agg(state),
    array_agg(subscription_id) filter (where state = 'gone')
  into places, states, dead
  from (
    -- After a fault a push may have been stored twice, and the better receipt counts.
    select distinct on (d.ctid) d.ctid as place, d.subscription_id, case
      when r.status = 204 then 'delivered'
      when r.created_at + interval '1 second' >= least(
        (select expires_at from belfry.notify_notifications where id = d.notification_id),
        d.changed_at + make_interval(secs => max_ttl)
      ) then 'expired'
      when exists (select from belfry.subscriptions where id = r.message_subscription_id offset 0)
        then 'failed'
      else 'gone'
    end as state
    from unnest(taken) r, lateral (
      select ctid, * from belfry.notify_deliveries where message_secret = r.message_secret for update
    ) d
    where d.state in ('pending', 'sent') order by d.ctid, r.status
  ) judged;

  update belfry.notify_deliveries d
  set state = told.state, due_at = null, leased = false, changed_at = now(),
    reason = case told.state
      when 'failed' then 'The device could not use it'
      when 'gone' then 'The device has unsubscribed'
    end
  from unnest(places, states) told (place, state)
  where d.ctid = any (places) and d.ctid = told.place;
  perform belfry.notify_remove_dead(dead);
  return cardinality(taken) = most;
end
$$;

-- Removes some history that is older than this, oldest first. Returns whether there was any.
create function belfry.notify_forget(before timestamptz) returns boolean language plpgsql as $$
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
$$;
