-- The service notify. No table refers to another by a foreign key: a million rows would each pay
-- for the check. Whatever adds rows for an app holds it instead (notify_hold_app), and removals wait.
-- Locks are taken in one order: app, users, notification, subscriptions, deliveries, each by its key.

-- The id is random, of 48 bits, and is also the holder of the app's bytes in the tallies.
create table belfry.notify_apps (
  id bigint primary key,
  name text not null,
  site text,
  subject text,
  vapid_public_key text not null,
  vapid_private_key text not null,
  -- Ids and tokens of the app are derived from it.
  secret bytea not null,
  -- Where the receipts of endpoints at this Belfry go.
  receipt_subscription_id uuid not null,
  created_at timestamptz not null default now(),
  -- From then on its rows are removed in steps, and this one last.
  removed_at timestamptz
);
create unique index notify_apps_by_name on belfry.notify_apps (name) where removed_at is null;

-- The id is the hash of an API key.
create table belfry.notify_keys (
  id uuid primary key,
  app_id bigint not null references belfry.notify_apps on delete cascade,
  created_at timestamptz not null default now()
);
create index notify_keys_of_app on belfry.notify_keys (app_id);

-- A user has no row of its own: it is its subscriptions and tags.
create table belfry.notify_subscriptions (
  app_id bigint not null,
  -- When this user first gave it, and last.
  created_at timestamptz not null default now(),
  seen_at timestamptz not null default now(),
  -- A hash of the endpoint, keyed by the app.
  id uuid not null unique,
  user_id text collate "C" not null,
  -- The endpoint's origin.
  destination text not null,
  endpoint text not null,
  p256dh bytea not null,
  auth bytea not null,
  primary key (app_id, user_id, id)
);

create table belfry.notify_tags (
  app_id bigint not null,
  user_id text collate "C" not null,
  tag text collate "C" not null,
  primary key (app_id, tag, user_id)
);
create index notify_tags_of_user on belfry.notify_tags (app_id, user_id);

create table belfry.notify_notifications (
  -- It begins with send_at, so ids compare as the times of sending do.
  id uuid primary key,
  app_id bigint not null,
  created_at timestamptz not null,
  send_at timestamptz not null,
  expires_at timestamptz not null,
  -- When notify_advance next has work with it. Null once it is closed.
  due_at timestamptz,
  cancelled_at timestamptz,
  -- When no delivery was left pending. The content, the tag and the topic go then.
  closed_at timestamptz,
  -- Hashes of the Idempotency-Key and of the request.
  idempotency_key uuid,
  fingerprint uuid,
  -- What each delivery's report URL is derived from.
  report_secret uuid not null default gen_random_uuid(),
  ttl integer not null,
  -- How many deliveries have been made, and for how many more there is room set aside.
  deliveries integer not null default 0,
  reserved integer not null default 0,
  no_subscription integer not null default 0,
  urgency smallint not null,
  -- Whether the content is the app's own payload, or the beginning of a declarative message.
  verbatim boolean not null,
  stage text not null check (stage in ('scheduled', 'expanding', 'expanded')),
  audience text not null check (audience in ('users', 'tag', 'all')),
  tag text collate "C",
  -- The audience has its deliveries up to this user.
  after_user text collate "C" not null default '',
  -- A hash of the topic, keyed by the app.
  topic_id uuid,
  traceparent text,
  content text
);
create index notify_notifications_due on belfry.notify_notifications (app_id, due_at)
  where due_at is not null;
create index notify_notifications_closed on belfry.notify_notifications (app_id, closed_at)
  where closed_at is not null;
create unique index notify_notifications_by_key
  on belfry.notify_notifications (app_id, idempotency_key) where idempotency_key is not null;

-- The named users of a notification, until their deliveries are made.
create table belfry.notify_recipients (
  notification_id uuid not null,
  app_id bigint not null,
  user_id text collate "C" not null,
  primary key (notification_id, user_id)
);
create index notify_recipients_by_user
  on belfry.notify_recipients (app_id, user_id, notification_id);

-- A row is a delivery's place in the queue, and then its history. It is always inserted as pending,
-- so every change of state is an update.
create table belfry.notify_deliveries (
  notification_id uuid not null,
  app_id bigint not null,
  -- Null unless it is pending.
  due_at timestamptz,
  changed_at timestamptz not null default now(),
  -- Since when its endpoint has answered 404, which is not yet believed.
  doubted_at timestamptz,
  subscription_id uuid not null,
  topic_id uuid,
  -- For an endpoint at this Belfry: the secret of its message, by which the receipt finds it.
  message_secret uuid,
  -- Counts from 1 within the notification.
  n integer not null,
  attempts integer not null default 0,
  -- Whether it goes before those of announcements.
  urgent boolean not null,
  -- Whether due_at is the end of a lease, until which the push may be on its way.
  leased boolean not null default false,
  state text not null default 'pending',
  user_id text collate "C" not null,
  destination text not null,
  reason text,
  primary key (notification_id, n)
) with (
  autovacuum_vacuum_scale_factor = 0.02,
  autovacuum_vacuum_threshold = 20000,
  vacuum_truncate = false
);
create index notify_deliveries_due on belfry.notify_deliveries (destination, urgent, app_id, due_at)
  where due_at is not null;
create index notify_deliveries_by_state on belfry.notify_deliveries (notification_id, state, n);
create index notify_deliveries_by_user
  on belfry.notify_deliveries (app_id, user_id, notification_id);
create index notify_deliveries_by_topic
  on belfry.notify_deliveries (subscription_id, topic_id, state, notification_id)
  where topic_id is not null;
create index notify_deliveries_by_message on belfry.notify_deliveries (message_secret)
  where message_secret is not null;

-- Counts are kept as the tallies are: triggers append changes, and a chore folds them into sums.
-- `kind` is a state of deliveries, or 'subscriptions', or 'scheduled' for such notifications.
create table belfry.notify_count_changes (
  app_id bigint not null,
  notification_id uuid,
  destination text not null,
  kind text not null,
  count bigint not null
) with (
  autovacuum_vacuum_scale_factor = 0,
  autovacuum_vacuum_threshold = 10000,
  autovacuum_vacuum_cost_delay = 0,
  vacuum_truncate = false
);
alter table belfry.notify_count_changes replica identity full;
create index notify_count_changes_by_notification on belfry.notify_count_changes (notification_id);

create table belfry.notify_notification_sums (
  notification_id uuid not null,
  count bigint not null,
  kind text not null,
  primary key (notification_id, kind)
);

create table belfry.notify_app_sums (
  app_id bigint not null,
  count bigint not null,
  kind text not null,
  destination text not null,
  primary key (app_id, kind, destination)
) with (fillfactor = 70, vacuum_truncate = false);

-- A count is the sum of its rows in one of these.
create view belfry.notify_notification_counts as
select notification_id, kind, count from belfry.notify_notification_sums
union all
select notification_id, kind, count from belfry.notify_count_changes;

create view belfry.notify_app_counts as
select app_id, kind, destination, count from belfry.notify_app_sums
union all
select app_id, kind, destination, count from belfry.notify_count_changes;

-- Gives each table the triggers that keep its bytes in the tallies, and its counts.
--   bytes    what a row takes on disk with its indexes; services/notify/src/room.ts has the same
--   counted  its notification, destination and kind; a row with no kind is not counted
do $do$
declare
  kept record;
  -- The statement that takes in some rows. It is left to be given them, each with a sign.
  note text;
begin
  for kept in
    select * from (values
      (
        'subscriptions', '370 + octet_length(endpoint) + 2 * octet_length(user_id)',
        $$null::uuid, destination, 'subscriptions'$$
      ),
      ('tags', '130 + 3 * octet_length(user_id) + 2 * octet_length(tag)', null),
      (
        'notifications', '600 + coalesce(octet_length(content), 0) + 400 * reserved::bigint',
        $$null::uuid, '', case when stage = 'scheduled' then stage end$$
      ),
      ('recipients', '140 + 3 * octet_length(user_id)', null),
      (
        'deliveries',
        '340 + 2 * octet_length(user_id) + coalesce(octet_length(reason), 0)
          + case when topic_id is null then 0 else 100 end',
        'notification_id, destination, state'
      )
    ) tables (name, bytes, counted)
  loop
    note := format(
      $note$
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, %s, sum(sign), sum(sign * (%s)) from (%%s) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      $note$,
      coalesce(kept.counted, 'null::uuid, null::text, null::text'), kept.bytes
    );
    execute format(
      $create$
        create function belfry.count_notify_%1$s() returns trigger language plpgsql as $$
        begin
          case tg_op
            when 'INSERT' then %2$s;
            when 'DELETE' then %3$s;
            when 'UPDATE' then %4$s;
          end case;
          return null;
        end
        $$;
        create trigger count_insert after insert on belfry.notify_%1$s
        referencing new table as added
        for each statement execute function belfry.count_notify_%1$s();
        create trigger count_delete after delete on belfry.notify_%1$s
        referencing old table as removed
        for each statement execute function belfry.count_notify_%1$s();
        create trigger count_update after update on belfry.notify_%1$s
        referencing old table as removed new table as added
        for each statement execute function belfry.count_notify_%1$s();
      $create$,
      kept.name,
      format(note, 'select 1 as sign, * from added'),
      format(note, 'select -1 as sign, * from removed'),
      format(note, 'select 1 as sign, * from added union all select -1, * from removed')
    );
  end loop;
end
$do$;

create function belfry.notify_lock_key(kind text, name text) returns bigint
language sql immutable as $$ select hashtextextended(kind || ' ' || name, 0) $$;

-- Keeps the app, and each of its users, from being removed until this transaction ends. Returns
-- whether the app still exists.
create function belfry.notify_hold_app(app bigint) returns boolean language plpgsql as $$
begin
  perform pg_advisory_xact_lock_shared(belfry.notify_lock_key('app', app::text));
  return exists (select from belfry.notify_apps where id = app and removed_at is null);
end
$$;

-- Users share 64 locks, so that a batch of any size fits PostgreSQL's table of locks.
create function belfry.notify_lock_users(app bigint, users text[]) returns void
language plpgsql as $$
begin
  perform pg_advisory_xact_lock(belfry.notify_lock_key('users', app || ' ' || bucket))
  from (select distinct hashtext(user_id) & 63 from unnest(users) user_id order by 1) b (bucket);
end
$$;

-- Ends what waits for subscriptions that their users no longer have. A delivery that is locked or on
-- its way is left: its answer ends it, or else its next claim.
create function belfry.notify_end_waiting(
  lost belfry.notify_subscriptions[], new_state text, why text
) returns void language plpgsql as $$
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
$$;

-- Adds or renews subscriptions. The arrays have one element for each, and of two with one id the
-- later counts. Returns each id once, and nothing if the app has been removed.
create function belfry.notify_subscribe(
  app bigint, users text[], ids uuid[], destinations text[], endpoints text[], p256dhs bytea[],
  auths bytea[], most_for_user integer
) returns table (id uuid, known boolean) language plpgsql as $$
#variable_conflict use_column
declare
  -- What other users had.
  moved belfry.notify_subscriptions[];
  surplus belfry.notify_subscriptions[];
  began timestamptz;
begin
  if not belfry.notify_hold_app(app) then return; end if;
  perform belfry.notify_lock_users(app, users);
  began := clock_timestamp();

  select array_agg(held.s) into moved
  from (
    select distinct on (g.id) g.id, g.user_id
    from unnest(ids, users) with ordinality g (id, user_id, place) order by g.id, g.place desc
  ) given, lateral (
    select s from belfry.notify_subscriptions s where s.id = given.id for update
  ) held
  where (held.s).user_id <> given.user_id;

  return query
    insert into belfry.notify_subscriptions as s
      (app_id, seen_at, id, user_id, destination, endpoint, p256dh, auth)
    select distinct on (g.id) app, began + g.place * interval '1 microsecond',
      g.id, g.user_id, g.destination, g.endpoint, g.p256dh, g.auth
    from unnest(ids, users, destinations, endpoints, p256dhs, auths)
      with ordinality g (id, user_id, destination, endpoint, p256dh, auth, place)
    order by g.id, g.place desc
    on conflict (id) do update
    set user_id = excluded.user_id, p256dh = excluded.p256dh, auth = excluded.auth,
      seen_at = excluded.seen_at,
      created_at = case when s.user_id = excluded.user_id then s.created_at else now() end
    returning s.id, s.xmax <> 0;

  with removed as (
    delete from belfry.notify_subscriptions s where s.ctid = any (array(
      select old.ctid from (select distinct unnest(users)) u (user_id), lateral (
        select ctid from belfry.notify_subscriptions where app_id = app and user_id = u.user_id
        order by seen_at desc offset most_for_user
      ) old
    )) returning s
  )
  select array_agg(s) into surplus from removed;
  perform belfry.notify_end_waiting(moved || surplus, 'cancelled', 'The subscription was removed');
end
$$;

create function belfry.notify_unsubscribe(app bigint, owner text, subscription uuid) returns void
language plpgsql as $$
declare
  lost belfry.notify_subscriptions[];
begin
  with removed as (
    delete from belfry.notify_subscriptions s
    where s.app_id = app and s.user_id = owner and s.id = subscription returning s
  )
  select array_agg(s) into lost from removed;
  perform belfry.notify_end_waiting(lost, 'cancelled', 'The subscription was removed');
end
$$;

create function belfry.notify_set_tags(app bigint, owner text, tags text[]) returns void
language plpgsql as $$
begin
  if not belfry.notify_hold_app(app) then return; end if;
  perform belfry.notify_lock_users(app, array[owner]);
  delete from belfry.notify_tags where app_id = app and user_id = owner and tag <> all (tags);
  insert into belfry.notify_tags select app, owner, unnest(tags) on conflict do nothing;
end
$$;

create function belfry.notify_has_pending(notification uuid) returns boolean
language plpgsql stable as $$
begin
  return exists (
    select from belfry.notify_deliveries where notification_id = notification and state = 'pending'
  );
end
$$;

-- Closes those of the notifications that have all their deliveries, and none pending. One that is
-- locked is in notify_advance, which comes here itself.
create function belfry.notify_close(ids uuid[]) returns void language plpgsql as $$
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
$$;

-- Removes a user, with at most `most` rows of each kind of its history. Returns whether that was all.
create function belfry.notify_erase_user(app bigint, erased text, most integer) returns boolean
language plpgsql as $$
declare
  awaited uuid[];
  delivered uuid[];
begin
  -- So that no delivery is being made from a subscription that goes here.
  perform pg_advisory_xact_lock(belfry.notify_lock_key('app', app::text));
  delete from belfry.notify_subscriptions where app_id = app and user_id = erased;
  delete from belfry.notify_tags where app_id = app and user_id = erased;

  with removed as (
    delete from belfry.notify_recipients where ctid = any (array(
      select ctid from belfry.notify_recipients where app_id = app and user_id = erased limit most
    )) returning notification_id
  )
  select coalesce(array_agg(notification_id), '{}') into awaited from removed;
  update belfry.notify_notifications n set stage = 'expanded', cancelled_at = now()
  where id = any (awaited) and stage = 'scheduled'
    and not exists (select from belfry.notify_recipients where notification_id = n.id offset 0);

  with removed as (
    delete from belfry.notify_deliveries where ctid = any (array(
      select ctid from belfry.notify_deliveries where app_id = app and user_id = erased
      order by notification_id, n limit most for update
    )) returning notification_id
  )
  select coalesce(array_agg(notification_id), '{}') into delivered from removed;

  update belfry.notify_notifications n set after_user = coalesce((
    select user_id from belfry.notify_deliveries where notification_id = n.id
    order by notification_id desc, notify_deliveries.n desc limit 1
  ), '')
  where app_id = app and due_at < now() + interval '1 minute' and after_user = erased;
  perform belfry.notify_close(awaited || delivered);

  return not exists (select from belfry.notify_recipients where app_id = app and user_id = erased)
    and not exists (select from belfry.notify_deliveries where app_id = app and user_id = erased);
end
$$;

-- Adds the changes of counts to their sums, and closes the notifications that they leave with
-- nothing pending. Returns whether more may be waiting.
create function belfry.notify_fold_counts(most integer) returns boolean language plpgsql as $$
declare
  changes belfry.notify_count_changes[];
  emptied tid[];
  finished uuid[];
begin
  if not pg_try_advisory_xact_lock(belfry.notify_lock_key('fold', '')) then return false; end if;
  with taken as (
    delete from belfry.notify_count_changes c
    where ctid = any (array(select ctid from belfry.notify_count_changes limit most)) returning c
  )
  select array_agg(c) into changes from taken;
  if changes is null then return false; end if;

  with added as (
    insert into belfry.notify_app_sums as s (app_id, kind, destination, count)
    select app_id, kind, destination, sum(count) from unnest(changes) group by 1, 2, 3
    on conflict (app_id, kind, destination) do update set count = s.count + excluded.count
    returning ctid as place, count
  )
  select array_agg(place) into emptied from added where count = 0;
  delete from belfry.notify_app_sums where ctid = any (emptied);

  with added as (
    insert into belfry.notify_notification_sums as s (notification_id, kind, count)
    select notification_id, kind, sum(count) from unnest(changes)
    where notification_id is not null group by 1, 2
    on conflict (notification_id, kind) do update set count = s.count + excluded.count
    returning ctid as place, *
  )
  select array_agg(place), array_agg(notification_id) filter (where kind = 'pending')
  into emptied, finished from added where count = 0;
  delete from belfry.notify_notification_sums where ctid = any (emptied);

  perform belfry.notify_close(finished);
  return cardinality(changes) = most;
end
$$;
