-- The counts of deliveries by state, and notify's bytes in the tallies.
-- Written by `npm run schema`. Do not edit.

-- From migration 019.
-- Counts are kept as the tallies are: triggers append changes, and a chore folds them into sums.
-- `kind` is a state of deliveries, or 'subscriptions', or 'scheduled' for such notifications.
CREATE TABLE belfry.notify_count_changes (
  app_id bigint NOT NULL,
  notification_id uuid,
  destination text NOT NULL,
  kind text NOT NULL,
  count bigint NOT NULL
) WITH (
  autovacuum_vacuum_scale_factor=0,
  autovacuum_vacuum_threshold=10000,
  autovacuum_vacuum_cost_delay=0,
  vacuum_truncate=false
);
ALTER TABLE belfry.notify_count_changes REPLICA IDENTITY FULL;
CREATE INDEX notify_count_changes_by_notification ON belfry.notify_count_changes (notification_id);

-- From migration 019.
CREATE TABLE belfry.notify_notification_sums (
  notification_id uuid NOT NULL,
  count bigint NOT NULL,
  kind text NOT NULL,
  PRIMARY KEY (notification_id, kind)
);

-- From migration 019.
CREATE TABLE belfry.notify_app_sums (
  app_id bigint NOT NULL,
  count bigint NOT NULL,
  kind text NOT NULL,
  destination text NOT NULL,
  PRIMARY KEY (app_id, kind, destination)
) WITH (
  fillfactor=70,
  vacuum_truncate=false
);

-- From migration 019.
-- A count is the sum of its rows in one of these.
CREATE VIEW belfry.notify_notification_counts AS
 SELECT notify_notification_sums.notification_id,
    notify_notification_sums.kind,
    notify_notification_sums.count
   FROM belfry.notify_notification_sums
UNION ALL
 SELECT notify_count_changes.notification_id,
    notify_count_changes.kind,
    notify_count_changes.count
   FROM belfry.notify_count_changes;

-- From migration 019.
CREATE VIEW belfry.notify_app_counts AS
 SELECT notify_app_sums.app_id,
    notify_app_sums.kind,
    notify_app_sums.destination,
    notify_app_sums.count
   FROM belfry.notify_app_sums
UNION ALL
 SELECT notify_count_changes.app_id,
    notify_count_changes.kind,
    notify_count_changes.destination,
    notify_count_changes.count
   FROM belfry.notify_count_changes;

CREATE FUNCTION belfry.count_notify_subscriptions()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
        begin
          case tg_op
            when 'INSERT' then 
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, null::uuid, destination, 'subscriptions', sum(sign), sum(sign * (370 + octet_length(endpoint) + 2 * octet_length(user_id))) from (select 1 as sign, * from added) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      ;
            when 'DELETE' then 
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, null::uuid, destination, 'subscriptions', sum(sign), sum(sign * (370 + octet_length(endpoint) + 2 * octet_length(user_id))) from (select -1 as sign, * from removed) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      ;
            when 'UPDATE' then 
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, null::uuid, destination, 'subscriptions', sum(sign), sum(sign * (370 + octet_length(endpoint) + 2 * octet_length(user_id))) from (select 1 as sign, * from added union all select -1, * from removed) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      ;
          end case;
          return null;
        end
        $function$;
CREATE TRIGGER count_insert AFTER INSERT ON belfry.notify_subscriptions REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.count_notify_subscriptions();
CREATE TRIGGER count_delete AFTER DELETE ON belfry.notify_subscriptions REFERENCING OLD TABLE AS removed
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.count_notify_subscriptions();
CREATE TRIGGER count_update AFTER UPDATE ON belfry.notify_subscriptions REFERENCING OLD TABLE AS removed NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.count_notify_subscriptions();

CREATE FUNCTION belfry.count_notify_tags()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
        begin
          case tg_op
            when 'INSERT' then 
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, null::uuid, null::text, null::text, sum(sign), sum(sign * (130 + 3 * octet_length(user_id) + 2 * octet_length(tag))) from (select 1 as sign, * from added) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      ;
            when 'DELETE' then 
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, null::uuid, null::text, null::text, sum(sign), sum(sign * (130 + 3 * octet_length(user_id) + 2 * octet_length(tag))) from (select -1 as sign, * from removed) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      ;
            when 'UPDATE' then 
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, null::uuid, null::text, null::text, sum(sign), sum(sign * (130 + 3 * octet_length(user_id) + 2 * octet_length(tag))) from (select 1 as sign, * from added union all select -1, * from removed) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      ;
          end case;
          return null;
        end
        $function$;
CREATE TRIGGER count_insert AFTER INSERT ON belfry.notify_tags REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.count_notify_tags();
CREATE TRIGGER count_delete AFTER DELETE ON belfry.notify_tags REFERENCING OLD TABLE AS removed
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.count_notify_tags();
CREATE TRIGGER count_update AFTER UPDATE ON belfry.notify_tags REFERENCING OLD TABLE AS removed NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.count_notify_tags();

CREATE FUNCTION belfry.count_notify_notifications()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
        begin
          case tg_op
            when 'INSERT' then 
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, null::uuid, '', case when stage = 'scheduled' then stage end, sum(sign), sum(sign * (600 + coalesce(octet_length(content), 0) + 400 * reserved::bigint)) from (select 1 as sign, * from added) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      ;
            when 'DELETE' then 
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, null::uuid, '', case when stage = 'scheduled' then stage end, sum(sign), sum(sign * (600 + coalesce(octet_length(content), 0) + 400 * reserved::bigint)) from (select -1 as sign, * from removed) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      ;
            when 'UPDATE' then 
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, null::uuid, '', case when stage = 'scheduled' then stage end, sum(sign), sum(sign * (600 + coalesce(octet_length(content), 0) + 400 * reserved::bigint)) from (select 1 as sign, * from added union all select -1, * from removed) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      ;
          end case;
          return null;
        end
        $function$;
CREATE TRIGGER count_insert AFTER INSERT ON belfry.notify_notifications REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.count_notify_notifications();
CREATE TRIGGER count_delete AFTER DELETE ON belfry.notify_notifications REFERENCING OLD TABLE AS removed
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.count_notify_notifications();
CREATE TRIGGER count_update AFTER UPDATE ON belfry.notify_notifications REFERENCING OLD TABLE AS removed NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.count_notify_notifications();

CREATE FUNCTION belfry.count_notify_recipients()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
        begin
          case tg_op
            when 'INSERT' then 
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, null::uuid, null::text, null::text, sum(sign), sum(sign * (140 + 3 * octet_length(user_id))) from (select 1 as sign, * from added) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      ;
            when 'DELETE' then 
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, null::uuid, null::text, null::text, sum(sign), sum(sign * (140 + 3 * octet_length(user_id))) from (select -1 as sign, * from removed) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      ;
            when 'UPDATE' then 
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, null::uuid, null::text, null::text, sum(sign), sum(sign * (140 + 3 * octet_length(user_id))) from (select 1 as sign, * from added union all select -1, * from removed) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      ;
          end case;
          return null;
        end
        $function$;
CREATE TRIGGER count_insert AFTER INSERT ON belfry.notify_recipients REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.count_notify_recipients();
CREATE TRIGGER count_delete AFTER DELETE ON belfry.notify_recipients REFERENCING OLD TABLE AS removed
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.count_notify_recipients();
CREATE TRIGGER count_update AFTER UPDATE ON belfry.notify_recipients REFERENCING OLD TABLE AS removed NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.count_notify_recipients();

CREATE FUNCTION belfry.count_notify_deliveries()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
        begin
          case tg_op
            when 'INSERT' then 
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, notification_id, destination, state, sum(sign), sum(sign * (340 + 2 * octet_length(user_id) + coalesce(octet_length(reason), 0)
          + case when topic_id is null then 0 else 100 end)) from (select 1 as sign, * from added) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      ;
            when 'DELETE' then 
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, notification_id, destination, state, sum(sign), sum(sign * (340 + 2 * octet_length(user_id) + coalesce(octet_length(reason), 0)
          + case when topic_id is null then 0 else 100 end)) from (select -1 as sign, * from removed) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      ;
            when 'UPDATE' then 
        with changed (app_id, notification_id, destination, kind, count, bytes) as (
          select app_id, notification_id, destination, state, sum(sign), sum(sign * (340 + 2 * octet_length(user_id) + coalesce(octet_length(reason), 0)
          + case when topic_id is null then 0 else 100 end)) from (select 1 as sign, * from added union all select -1, * from removed) signed group by 1, 2, 3, 4
        ), counted as (
          insert into belfry.notify_count_changes
          select app_id, notification_id, destination, kind, count from changed
          where kind is not null and count <> 0
        )
        insert into belfry.tally_changes (holder, bytes)
        select app_id, sum(bytes) from changed group by app_id having sum(bytes) <> 0
      ;
          end case;
          return null;
        end
        $function$;
CREATE TRIGGER count_insert AFTER INSERT ON belfry.notify_deliveries REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.count_notify_deliveries();
CREATE TRIGGER count_delete AFTER DELETE ON belfry.notify_deliveries REFERENCING OLD TABLE AS removed
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.count_notify_deliveries();
CREATE TRIGGER count_update AFTER UPDATE ON belfry.notify_deliveries REFERENCING OLD TABLE AS removed NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.count_notify_deliveries();

-- From migration 019.
-- Adds the changes of counts to their sums, and closes the notifications that they leave with
-- nothing pending. Returns whether more may be waiting.
CREATE FUNCTION belfry.notify_fold_counts(most integer)
 RETURNS boolean
 LANGUAGE plpgsql
AS $function$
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
$function$;
