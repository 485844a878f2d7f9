-- An app's webhook, and the events that wait for it.

create table belfry.notify_webhooks (
  app_id bigint primary key references belfry.notify_apps on delete cascade,
  -- When its receiver answered 410. No event is stored or sent until it is set again.
  disabled_at timestamptz,
  -- The latest attempt that failed.
  failed_at timestamptz,
  failure text,
  url text not null,
  secret bytea not null,
  -- Those that it wants to hear of.
  states text[] not null
);

-- A row lasts until the receiver has taken it, or for three days.
create table belfry.notify_events (
  app_id bigint not null,
  happened_at timestamptz not null default now(),
  due_at timestamptz not null default now(),
  id uuid not null default gen_random_uuid(),
  notification_id uuid not null,
  subscription_id uuid not null,
  failures integer not null default 0,
  urgent boolean not null,
  -- The app's name. So each app's receiver is paced by itself, also at a host that others share.
  destination text not null,
  state text not null,
  user_id text collate "C" not null,
  reason text,
  primary key (app_id, user_id, id)
) with (
  autovacuum_vacuum_scale_factor = 0.02,
  autovacuum_vacuum_threshold = 10000,
  vacuum_truncate = false
);
create index notify_events_due on belfry.notify_events (destination, urgent, app_id, due_at);
create index notify_events_by_age on belfry.notify_events (happened_at);

-- Whichever statement changes a delivery's state stores its event too. The old and the new rows are
-- grouped and not joined: a plan that was made for one row would take the square of a thousand.
create function belfry.store_notify_events() returns trigger language plpgsql as $$
declare
  listening bigint[];
begin
  listening := array(
    select app_id from (select distinct app_id from added where state <> 'pending') apps
    where exists (
      select from belfry.notify_webhooks w
      where w.app_id = apps.app_id and w.disabled_at is null offset 0
    )
  );
  if listening = '{}' then return null; end if;

  insert into belfry.notify_events
    (app_id, notification_id, subscription_id, urgent, destination, state, user_id, reason)
  select app_id, notification_id, subscription_id, urgent, hook.name, state, user_id, reason
  from (
    select app_id, notification_id, subscription_id, state, user_id,
      bool_or(urgent) as urgent, max(reason) as reason
    from (select true as is_new, * from added union all select false, * from removed) versions
    where app_id = any (listening)
    group by app_id, notification_id, n, subscription_id, state, user_id having bool_and(is_new)
  ) changed, lateral (
    select a.name from belfry.notify_webhooks w, belfry.notify_apps a
    where w.app_id = changed.app_id and a.id = changed.app_id and a.removed_at is null
      and changed.state = any (w.states)
    offset 0
  ) hook;
  return null;
end
$$;
create trigger store_events after update on belfry.notify_deliveries
referencing old table as removed new table as added
for each statement execute function belfry.store_notify_events();

-- Ends attempts. An event with no delay is done with, and the others are due again after theirs.
create function belfry.settle_notify_events(
  apps bigint[], users text[], ids uuid[], attempts integer[], delays float8[]
) returns void language plpgsql as $$
declare
  ended tid[];
  failed tid[];
  waits float8[];
begin
  select array_agg(place) filter (where delay is null),
    array_agg(place) filter (where is_due_again), array_agg(delay) filter (where is_due_again)
  into ended, failed, waits
  from (select * from unnest(apps, users, ids, attempts, delays) order by 3)
    job (app, owner, event, attempt, delay),
    lateral (
      -- Its lease may have run out, and another node's attempt have failed since.
      select ctid as place, delay is not null and failures = attempt - 1 as is_due_again
      from belfry.notify_events where app_id = app and user_id = owner and id = event for update
    ) held;
  delete from belfry.notify_events where ctid = any (ended);
  if failed is null then return; end if;
  update belfry.notify_events
  set failures = failures + 1,
    due_at = now() + make_interval(secs => waits[array_position(failed, ctid)])
  where ctid = any (failed);
end
$$;

-- The bytes are what a row takes on disk with its indexes. No update changes them.
create function belfry.tally_notify_events() returns trigger language plpgsql as $$
begin
  insert into belfry.tally_changes (holder, bytes)
  select app_id, tg_argv[0]::integer * sum(
    260 + 2 * octet_length(user_id) + octet_length(destination) + coalesce(octet_length(reason), 0)
  )
  from events group by app_id;
  return null;
end
$$;
create trigger tally_insert after insert on belfry.notify_events referencing new table as events
for each statement execute function belfry.tally_notify_events('1');
create trigger tally_delete after delete on belfry.notify_events referencing old table as events
for each statement execute function belfry.tally_notify_events('-1');
