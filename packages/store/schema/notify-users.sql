-- The apps of notify, with their keys, subscriptions and tags.
-- Written by `npm run schema`. Do not edit.

-- From migration 019.
-- The id is random, of 48 bits, and is also the holder of the app's bytes in the tallies.
CREATE TABLE belfry.notify_apps (
  id bigint NOT NULL,
  name text NOT NULL,
  site text,
  subject text,
  vapid_public_key text NOT NULL,
  vapid_private_key text NOT NULL,
  -- Ids and tokens of the app are derived from it.
  secret bytea NOT NULL,
  -- Where the receipts of endpoints at this Belfry go.
  receipt_subscription_id uuid NOT NULL,
  created_at timestamp with time zone NOT NULL DEFAULT now(),
  -- From then on its rows are removed in steps, and this one last.
  removed_at timestamp with time zone,
  PRIMARY KEY (id)
);
CREATE UNIQUE INDEX notify_apps_by_name ON belfry.notify_apps (name) WHERE removed_at IS NULL;

-- From migration 019.
-- The id is the hash of an API key.
CREATE TABLE belfry.notify_keys (
  id uuid NOT NULL,
  app_id bigint NOT NULL,
  created_at timestamp with time zone NOT NULL DEFAULT now(),
  PRIMARY KEY (id),
  FOREIGN KEY (app_id) REFERENCES belfry.notify_apps(id) ON DELETE CASCADE
);
CREATE INDEX notify_keys_of_app ON belfry.notify_keys (app_id);

-- From migration 019.
-- A user has no row of its own: it is its subscriptions and tags.
CREATE TABLE belfry.notify_subscriptions (
  app_id bigint NOT NULL,
  -- When this user first gave it, and last.
  created_at timestamp with time zone NOT NULL DEFAULT now(),
  seen_at timestamp with time zone NOT NULL DEFAULT now(),
  -- A hash of the endpoint, keyed by the app.
  id uuid NOT NULL,
  user_id text COLLATE "C" NOT NULL,
  -- The endpoint's origin.
  destination text NOT NULL,
  endpoint text NOT NULL,
  p256dh bytea NOT NULL,
  auth bytea NOT NULL,
  PRIMARY KEY (app_id, user_id, id),
  UNIQUE (id)
);

-- From migration 019.
CREATE TABLE belfry.notify_tags (
  app_id bigint NOT NULL,
  user_id text COLLATE "C" NOT NULL,
  tag text COLLATE "C" NOT NULL,
  PRIMARY KEY (app_id, tag, user_id)
);
CREATE INDEX notify_tags_of_user ON belfry.notify_tags (app_id, user_id);

-- From migration 019.
CREATE FUNCTION belfry.notify_lock_key(kind text, name text)
 RETURNS bigint
 LANGUAGE sql
 IMMUTABLE
AS $function$ select hashtextextended(kind || ' ' || name, 0) $function$;

-- From migration 019.
-- Keeps the app, and each of its users, from being removed until this transaction ends. Returns
-- whether the app still exists.
CREATE FUNCTION belfry.notify_hold_app(app bigint)
 RETURNS boolean
 LANGUAGE plpgsql
AS $function$
begin
  perform pg_advisory_xact_lock_shared(belfry.notify_lock_key('app', app::text));
  return exists (select from belfry.notify_apps where id = app and removed_at is null);
end
$function$;

-- From migration 019.
-- Users share 64 locks, so that a batch of any size fits PostgreSQL's table of locks.
CREATE FUNCTION belfry.notify_lock_users(app bigint, users text[])
 RETURNS void
 LANGUAGE plpgsql
AS $function$
begin
  perform pg_advisory_xact_lock(belfry.notify_lock_key('users', app || ' ' || bucket))
  from (select distinct hashtext(user_id) & 63 from unnest(users) user_id order by 1) b (bucket);
end
$function$;

-- From migration 019.
-- Adds or renews subscriptions. The arrays have one element for each, and of two with one id the
-- later counts. Returns each id once, and nothing if the app has been removed.
CREATE FUNCTION belfry.notify_subscribe(
  app bigint,
  users text[],
  ids uuid[],
  destinations text[],
  endpoints text[],
  p256dhs bytea[],
  auths bytea[],
  most_for_user integer
)
 RETURNS TABLE(id uuid, known boolean)
 LANGUAGE plpgsql
AS $function$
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
$function$;

-- From migration 019.
CREATE FUNCTION belfry.notify_unsubscribe(app bigint, owner text, subscription uuid)
 RETURNS void
 LANGUAGE plpgsql
AS $function$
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
$function$;

-- From migration 019.
CREATE FUNCTION belfry.notify_set_tags(app bigint, owner text, tags text[])
 RETURNS void
 LANGUAGE plpgsql
AS $function$
begin
  if not belfry.notify_hold_app(app) then return; end if;
  perform belfry.notify_lock_users(app, array[owner]);
  delete from belfry.notify_tags where app_id = app and user_id = owner and tag <> all (tags);
  insert into belfry.notify_tags select app, owner, unnest(tags) on conflict do nothing;
end
$function$;

-- From migration 019.
-- Removes a user, with at most `most` rows of each kind of its history. Returns whether that was all.
CREATE FUNCTION belfry.notify_erase_user(app bigint, erased text, most integer)
 RETURNS boolean
 LANGUAGE plpgsql
AS $function$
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
$function$;
