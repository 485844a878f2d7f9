-- Leasing deliveries, and what answers, reports and receipts make of them.
-- Written by `npm run schema`. Do not edit.

-- From migration 020.
-- Leases these deliveries, which the caller has locked. One that needs no push now has no endpoint.
-- `about` is what all deliveries of its notification share, and only one of them has it.
CREATE FUNCTION belfry.notify_lease(places tid[], lease_seconds double precision, own_origin text)
 RETURNS TABLE(
  notification uuid,
  n integer,
  destination text,
  urgent boolean,
  holder bigint,
  target uuid,
  recipient text,
  attempts integer,
  "doubtedAt" timestamp with time zone,
  "messageSecret" uuid,
  endpoint text,
  p256dh bytea,
  auth bytea,
  about json
)
 LANGUAGE plpgsql
AS $function$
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
$function$;

-- From migration 020.
-- The state of a delivery whose push has not been taken: pending, unless there is no more point.
CREATE FUNCTION belfry.notify_state_without_push(d belfry.notify_deliveries, was_tried boolean)
 RETURNS text
 LANGUAGE plpgsql
 STABLE
AS $function$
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
$function$;

-- From migration 020.
-- Removes subscriptions that their service has called dead, and ends what waits for them.
CREATE FUNCTION belfry.notify_remove_dead(ids uuid[])
 RETURNS void
 LANGUAGE plpgsql
AS $function$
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
$function$;

-- From migration 020.
-- Ends leases. The arrays have one element for each. A state of 'pending' comes with a delay, and
-- with no reason if no push was tried. It is dropped if another node has leased the row since.
CREATE FUNCTION belfry.notify_settle(
  ids uuid[],
  ns integer[],
  attempt_numbers integer[],
  states text[],
  reasons text[],
  delays double precision[],
  doubts double precision[],
  dead uuid[]
)
 RETURNS void
 LANGUAGE plpgsql
AS $function$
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
$function$;

-- From migration 020.
-- Takes the word of devices, each with the secret of its report URL. Returns the place of each
-- report whose delivery exists.
CREATE FUNCTION belfry.notify_report(ids uuid[], ns integer[], secrets uuid[], events text[])
 RETURNS SETOF bigint
 LANGUAGE plpgsql
AS $function$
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
$function$;

-- From migration 020.
-- Turns the receipts of pushes to this Belfry's own endpoints into states. Returns whether more may
-- be waiting. `max_ttl` is the longest that a message is kept here.
CREATE FUNCTION belfry.notify_take_receipts(most integer, max_ttl bigint)
 RETURNS boolean
 LANGUAGE plpgsql
AS $function$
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
$function$;
