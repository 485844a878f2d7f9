-- The tallies of what each holder has stored.
-- Written by `npm run schema`. Do not edit.

-- From migration 008.
CREATE TABLE belfry.holder_key (
  only_row boolean NOT NULL DEFAULT true,
  secret text NOT NULL DEFAULT belfry.hex(gen_random_uuid()) || belfry.hex(gen_random_uuid()),
  PRIMARY KEY (only_row),
  CHECK (only_row)
);

-- From migration 011.
-- Holder 0 stands for rows that have none, and -1 for the whole. A row goes when it is all zeros.
CREATE TABLE belfry.tallies (
  holder bigint NOT NULL,
  sets bigint NOT NULL DEFAULT 0,
  subscriptions bigint NOT NULL DEFAULT 0,
  messages bigint NOT NULL DEFAULT 0,
  -- Those of the messages that will leave a receipt.
  receipts_owed bigint NOT NULL DEFAULT 0,
  receipts bigint NOT NULL DEFAULT 0,
  receipt_subscriptions bigint NOT NULL DEFAULT 0,
  topic_subscribers bigint NOT NULL DEFAULT 0,
  notifications bigint NOT NULL DEFAULT 0,
  bytes bigint NOT NULL DEFAULT 0,
  PRIMARY KEY (holder)
) WITH (
  fillfactor=70,
  vacuum_truncate=false
);

-- From migration 011.
CREATE TABLE belfry.tally_changes (
  xid xid8 NOT NULL DEFAULT pg_current_xact_id(),
  holder bigint NOT NULL,
  sets bigint NOT NULL DEFAULT 0,
  subscriptions bigint NOT NULL DEFAULT 0,
  messages bigint NOT NULL DEFAULT 0,
  receipts_owed bigint NOT NULL DEFAULT 0,
  receipts bigint NOT NULL DEFAULT 0,
  receipt_subscriptions bigint NOT NULL DEFAULT 0,
  topic_subscribers bigint NOT NULL DEFAULT 0,
  notifications bigint NOT NULL DEFAULT 0,
  bytes bigint NOT NULL DEFAULT 0
) WITH (
  autovacuum_vacuum_scale_factor=0,
  autovacuum_vacuum_threshold=10000,
  autovacuum_vacuum_cost_delay=0,
  autovacuum_analyze_threshold=10000000,
  vacuum_truncate=false
);
ALTER TABLE belfry.tally_changes REPLICA IDENTITY FULL;
CREATE INDEX tally_changes_by_commit ON belfry.tally_changes (xid);

-- From migration 011.
-- The last fold took every change that its snapshot saw.
CREATE TABLE belfry.last_fold (
  only_row boolean NOT NULL DEFAULT true,
  snapshot pg_snapshot NOT NULL DEFAULT '1:1:'::pg_snapshot,
  xid xid8 NOT NULL DEFAULT pg_current_xact_id(),
  folded_at timestamp with time zone NOT NULL DEFAULT '-infinity'::timestamp with time zone,
  PRIMARY KEY (only_row),
  CHECK (only_row)
);

-- From migration 011.
-- All of tally_changes, found without a walk through the folded rows that an old transaction keeps.
-- A restore writes last_fold under another transaction id than the row names. Its snapshot is then
-- that of another server, and is not used.
CREATE VIEW belfry.unfolded AS
 SELECT changes.place,
    changes.xid,
    changes.holder,
    changes.sets,
    changes.subscriptions,
    changes.messages,
    changes.receipts_owed,
    changes.receipts,
    changes.receipt_subscriptions,
    changes.topic_subscribers,
    changes.notifications,
    changes.bytes
   FROM ( SELECT
                CASE
                    WHEN last_fold.xmin = last_fold.xid::xid THEN last_fold.snapshot
                    ELSE '1:1:'::pg_snapshot
                END AS "case"
           FROM belfry.last_fold
         LIMIT 1) fold(snapshot),
    LATERAL ( SELECT tally_changes.ctid AS place,
            tally_changes.xid,
            tally_changes.holder,
            tally_changes.sets,
            tally_changes.subscriptions,
            tally_changes.messages,
            tally_changes.receipts_owed,
            tally_changes.receipts,
            tally_changes.receipt_subscriptions,
            tally_changes.topic_subscribers,
            tally_changes.notifications,
            tally_changes.bytes
           FROM belfry.tally_changes
          WHERE tally_changes.xid >= pg_snapshot_xmax(fold.snapshot)
        UNION ALL
         SELECT tally_changes.ctid,
            tally_changes.xid,
            tally_changes.holder,
            tally_changes.sets,
            tally_changes.subscriptions,
            tally_changes.messages,
            tally_changes.receipts_owed,
            tally_changes.receipts,
            tally_changes.receipt_subscriptions,
            tally_changes.topic_subscribers,
            tally_changes.notifications,
            tally_changes.bytes
           FROM belfry.tally_changes
          WHERE tally_changes.xid = ANY ((ARRAY( SELECT pg_snapshot_xip(fold.snapshot) AS pg_snapshot_xip)))
 OFFSET 0) changes;

-- From migration 008.
-- A notification is held by whoever holds its subscriber.
CREATE FUNCTION belfry.inherit_holder()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
begin
  new.holder := (
    select s.holder from belfry.topic_subscribers s
    where s.topic_id = new.topic_id and s.id = new.subscriber_id
  );
  return new;
end
$function$;
CREATE TRIGGER inherit_holder BEFORE INSERT ON belfry.notifications
  FOR EACH ROW WHEN (new.holder IS NULL)
  EXECUTE FUNCTION belfry.inherit_holder();

-- From migration 008.
-- Removes those of a holder's sets that are empty, and returns them. One in which others have
-- subscriptions passes to one of those.
CREATE FUNCTION belfry.release_sets(old_holder bigint, set_ids uuid[])
 RETURNS SETOF uuid
 LANGUAGE plpgsql
AS $function$
begin
  set_ids := array(
    select s.id from belfry.sets s where s.id = any (set_ids) and s.holder = old_holder
    order by 1 for update
  );
  return query
    with removed as (
      delete from belfry.sets s where s.id = any (set_ids)
        and not exists (select from belfry.subscriptions m where m.set_id = s.id offset 0)
      returning s.id
    )
    insert into belfry.removals (id, set_id) select id, id from removed returning id;
  update belfry.sets s
  set holder = (select m.holder from belfry.subscriptions m where m.set_id = s.id limit 1)
  where s.id = any (set_ids);
end
$function$;

-- From migration 011.
-- Does nothing if there is nothing to fold, or if another fold is under way or is this recent.
CREATE FUNCTION belfry.fold_tallies(unless_within interval)
 RETURNS void
 LANGUAGE plpgsql
AS $function$
declare
  emptied bigint[];
begin
  if exists (select from belfry.last_fold where folded_at between now() - unless_within and now())
    or not exists (select from belfry.unfolded) then
    return;
  end if;
  if not pg_try_advisory_xact_lock(108170593120895) then return; end if;

  with taken as (
    delete from belfry.tally_changes where ctid = any (array(select place from belfry.unfolded))
    returning *
  ), noted as (
    update belfry.last_fold
    set snapshot = pg_current_snapshot(), xid = pg_current_xact_id(), folded_at = now()
  ), sums as (
    select coalesce(holder, -1) as holder, sum(sets) as sets, sum(subscriptions) as subscriptions,
      sum(messages) as messages, sum(receipts_owed) as receipts_owed, sum(receipts) as receipts,
      sum(receipt_subscriptions) as receipt_subscriptions,
      sum(topic_subscribers) as topic_subscribers, sum(notifications) as notifications,
      sum(bytes) as bytes
    from taken group by rollup (holder)
  ), added as (
    insert into belfry.tallies as t select * from sums
    where 0 <> any (array[
      sets, subscriptions, messages, receipts_owed, receipts, receipt_subscriptions,
      topic_subscribers, notifications, bytes
    ])
    on conflict (holder) do update set
      sets = t.sets + excluded.sets,
      subscriptions = t.subscriptions + excluded.subscriptions,
      messages = t.messages + excluded.messages,
      receipts_owed = t.receipts_owed + excluded.receipts_owed,
      receipts = t.receipts + excluded.receipts,
      receipt_subscriptions = t.receipt_subscriptions + excluded.receipt_subscriptions,
      topic_subscribers = t.topic_subscribers + excluded.topic_subscribers,
      notifications = t.notifications + excluded.notifications,
      bytes = t.bytes + excluded.bytes
    returning t.holder, t.bytes, t.notifications
  )
  -- Every other kind of row has bytes.
  select array_agg(holder) into emptied from added where bytes = 0 and notifications = 0;
  delete from belfry.tallies where holder = any (emptied);
end
$function$;

CREATE FUNCTION belfry.tally_sets()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
        begin
          case tg_op
            when 'INSERT' then insert into belfry.tally_changes (holder, sets, receipts_owed, bytes)
      select coalesce(holder, 0), + count(*), + count(*) filter (where false), + sum(130)
      from added r group by holder;
            when 'DELETE' then insert into belfry.tally_changes (holder, sets, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(130)
      from removed r group by holder;
            when 'UPDATE' then insert into belfry.tally_changes (holder, sets, receipts_owed, bytes)
      select coalesce(holder, 0), + count(*), + count(*) filter (where false), + sum(130)
      from (select new.*) r group by holder; insert into belfry.tally_changes (holder, sets, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(130)
      from (select old.*) r group by holder;
            when 'TRUNCATE' then insert into belfry.tally_changes (holder, sets, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(130)
      from belfry.sets r group by holder;
          end case;
          return null;
        end
        $function$;
CREATE TRIGGER tally_insert AFTER INSERT ON belfry.sets REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_sets();
CREATE TRIGGER tally_delete AFTER DELETE ON belfry.sets REFERENCING OLD TABLE AS removed
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_sets();
CREATE TRIGGER tally_update AFTER UPDATE OF holder ON belfry.sets
  FOR EACH ROW
  EXECUTE FUNCTION belfry.tally_sets();
CREATE TRIGGER tally_truncate BEFORE TRUNCATE ON belfry.sets
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_sets();

CREATE FUNCTION belfry.tally_subscriptions()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
        begin
          case tg_op
            when 'INSERT' then insert into belfry.tally_changes (holder, subscriptions, receipts_owed, bytes)
      select coalesce(holder, 0), + count(*), + count(*) filter (where false), + sum(450)
      from added r group by holder;
            when 'DELETE' then insert into belfry.tally_changes (holder, subscriptions, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(450)
      from removed r group by holder;
            when 'UPDATE' then insert into belfry.tally_changes (holder, subscriptions, receipts_owed, bytes)
      select coalesce(holder, 0), + count(*), + count(*) filter (where false), + sum(450)
      from (select new.*) r group by holder; insert into belfry.tally_changes (holder, subscriptions, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(450)
      from (select old.*) r group by holder;
            when 'TRUNCATE' then insert into belfry.tally_changes (holder, subscriptions, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(450)
      from belfry.subscriptions r group by holder;
          end case;
          return null;
        end
        $function$;
CREATE TRIGGER tally_insert AFTER INSERT ON belfry.subscriptions REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_subscriptions();
CREATE TRIGGER tally_delete AFTER DELETE ON belfry.subscriptions REFERENCING OLD TABLE AS removed
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_subscriptions();
CREATE TRIGGER tally_update AFTER UPDATE OF holder ON belfry.subscriptions
  FOR EACH ROW
  EXECUTE FUNCTION belfry.tally_subscriptions();
CREATE TRIGGER tally_truncate BEFORE TRUNCATE ON belfry.subscriptions
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_subscriptions();

CREATE FUNCTION belfry.tally_messages()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
        begin
          case tg_op
            when 'INSERT' then insert into belfry.tally_changes (holder, messages, receipts_owed, bytes)
      select coalesce(holder, 0), + count(*), + count(*) filter (where receipt_subscription_id is not null), + sum(280 + (octet_length(body) + octet_length(headers)) * 5 / 4
          + coalesce(octet_length(traceparent), 0) + case when topic is null then 0 else 140 end)
      from added r group by holder;
            when 'DELETE' then insert into belfry.tally_changes (holder, messages, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where receipt_subscription_id is not null), - sum(280 + (octet_length(body) + octet_length(headers)) * 5 / 4
          + coalesce(octet_length(traceparent), 0) + case when topic is null then 0 else 140 end)
      from removed r group by holder;
            when 'UPDATE' then insert into belfry.tally_changes (holder, messages, receipts_owed, bytes)
      select coalesce(holder, 0), + count(*), + count(*) filter (where receipt_subscription_id is not null), + sum(280 + (octet_length(body) + octet_length(headers)) * 5 / 4
          + coalesce(octet_length(traceparent), 0) + case when topic is null then 0 else 140 end)
      from (select new.*) r group by holder; insert into belfry.tally_changes (holder, messages, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where receipt_subscription_id is not null), - sum(280 + (octet_length(body) + octet_length(headers)) * 5 / 4
          + coalesce(octet_length(traceparent), 0) + case when topic is null then 0 else 140 end)
      from (select old.*) r group by holder;
            when 'TRUNCATE' then insert into belfry.tally_changes (holder, messages, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where receipt_subscription_id is not null), - sum(280 + (octet_length(body) + octet_length(headers)) * 5 / 4
          + coalesce(octet_length(traceparent), 0) + case when topic is null then 0 else 140 end)
      from belfry.messages r group by holder;
          end case;
          return null;
        end
        $function$;
CREATE TRIGGER tally_insert AFTER INSERT ON belfry.messages REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_messages();
CREATE TRIGGER tally_delete AFTER DELETE ON belfry.messages REFERENCING OLD TABLE AS removed
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_messages();
CREATE TRIGGER tally_update AFTER UPDATE OF holder ON belfry.messages
  FOR EACH ROW
  EXECUTE FUNCTION belfry.tally_messages();
CREATE TRIGGER tally_truncate BEFORE TRUNCATE ON belfry.messages
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_messages();

CREATE FUNCTION belfry.tally_receipt_subscriptions()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
        begin
          case tg_op
            when 'INSERT' then insert into belfry.tally_changes (holder, receipt_subscriptions, receipts_owed, bytes)
      select coalesce(holder, 0), + count(*), + count(*) filter (where false), + sum(170)
      from added r group by holder;
            when 'DELETE' then insert into belfry.tally_changes (holder, receipt_subscriptions, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(170)
      from removed r group by holder;
            when 'UPDATE' then insert into belfry.tally_changes (holder, receipt_subscriptions, receipts_owed, bytes)
      select coalesce(holder, 0), + count(*), + count(*) filter (where false), + sum(170)
      from (select new.*) r group by holder; insert into belfry.tally_changes (holder, receipt_subscriptions, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(170)
      from (select old.*) r group by holder;
            when 'TRUNCATE' then insert into belfry.tally_changes (holder, receipt_subscriptions, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(170)
      from belfry.receipt_subscriptions r group by holder;
          end case;
          return null;
        end
        $function$;
CREATE TRIGGER tally_insert AFTER INSERT ON belfry.receipt_subscriptions REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_receipt_subscriptions();
CREATE TRIGGER tally_delete AFTER DELETE ON belfry.receipt_subscriptions REFERENCING OLD TABLE AS removed
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_receipt_subscriptions();
CREATE TRIGGER tally_update AFTER UPDATE OF holder ON belfry.receipt_subscriptions
  FOR EACH ROW
  EXECUTE FUNCTION belfry.tally_receipt_subscriptions();
CREATE TRIGGER tally_truncate BEFORE TRUNCATE ON belfry.receipt_subscriptions
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_receipt_subscriptions();

CREATE FUNCTION belfry.tally_receipts()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
        begin
          case tg_op
            when 'INSERT' then insert into belfry.tally_changes (holder, receipts, receipts_owed, bytes)
      select coalesce(holder, 0), + count(*), + count(*) filter (where false), + sum(260)
      from added r group by holder;
            when 'DELETE' then insert into belfry.tally_changes (holder, receipts, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(260)
      from removed r group by holder;
            when 'UPDATE' then insert into belfry.tally_changes (holder, receipts, receipts_owed, bytes)
      select coalesce(holder, 0), + count(*), + count(*) filter (where false), + sum(260)
      from (select new.*) r group by holder; insert into belfry.tally_changes (holder, receipts, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(260)
      from (select old.*) r group by holder;
            when 'TRUNCATE' then insert into belfry.tally_changes (holder, receipts, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(260)
      from belfry.receipts r group by holder;
          end case;
          return null;
        end
        $function$;
CREATE TRIGGER tally_insert AFTER INSERT ON belfry.receipts REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_receipts();
CREATE TRIGGER tally_delete AFTER DELETE ON belfry.receipts REFERENCING OLD TABLE AS removed
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_receipts();
CREATE TRIGGER tally_update AFTER UPDATE OF holder ON belfry.receipts
  FOR EACH ROW
  EXECUTE FUNCTION belfry.tally_receipts();
CREATE TRIGGER tally_truncate BEFORE TRUNCATE ON belfry.receipts
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_receipts();

CREATE FUNCTION belfry.tally_topic_subscribers()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
        begin
          case tg_op
            when 'INSERT' then insert into belfry.tally_changes (holder, topic_subscribers, receipts_owed, bytes)
      select coalesce(holder, 0), + count(*), + count(*) filter (where false), + sum(620 + octet_length(topic) + octet_length(address::text)
          + coalesce(octet_length(client_id), 0))
      from added r group by holder;
            when 'DELETE' then insert into belfry.tally_changes (holder, topic_subscribers, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(620 + octet_length(topic) + octet_length(address::text)
          + coalesce(octet_length(client_id), 0))
      from removed r group by holder;
            when 'UPDATE' then insert into belfry.tally_changes (holder, topic_subscribers, receipts_owed, bytes)
      select coalesce(holder, 0), + count(*), + count(*) filter (where false), + sum(620 + octet_length(topic) + octet_length(address::text)
          + coalesce(octet_length(client_id), 0))
      from (select new.*) r group by holder; insert into belfry.tally_changes (holder, topic_subscribers, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(620 + octet_length(topic) + octet_length(address::text)
          + coalesce(octet_length(client_id), 0))
      from (select old.*) r group by holder;
            when 'TRUNCATE' then insert into belfry.tally_changes (holder, topic_subscribers, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(620 + octet_length(topic) + octet_length(address::text)
          + coalesce(octet_length(client_id), 0))
      from belfry.topic_subscribers r group by holder;
          end case;
          return null;
        end
        $function$;
CREATE TRIGGER tally_insert AFTER INSERT ON belfry.topic_subscribers REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_topic_subscribers();
CREATE TRIGGER tally_delete AFTER DELETE ON belfry.topic_subscribers REFERENCING OLD TABLE AS removed
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_topic_subscribers();
CREATE TRIGGER tally_update AFTER UPDATE OF holder, address, client_id ON belfry.topic_subscribers
  FOR EACH ROW
  EXECUTE FUNCTION belfry.tally_topic_subscribers();
CREATE TRIGGER tally_truncate BEFORE TRUNCATE ON belfry.topic_subscribers
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_topic_subscribers();

CREATE FUNCTION belfry.tally_notifications()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
        begin
          case tg_op
            when 'INSERT' then insert into belfry.tally_changes (holder, notifications, receipts_owed, bytes)
      select coalesce(holder, 0), + count(*), + count(*) filter (where false), + sum(case when content ? 'subscribed' then 260 + octet_length(content::text) else 0 end)
      from added r group by holder;
            when 'DELETE' then insert into belfry.tally_changes (holder, notifications, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(case when content ? 'subscribed' then 260 + octet_length(content::text) else 0 end)
      from removed r group by holder;
            when 'UPDATE' then insert into belfry.tally_changes (holder, notifications, receipts_owed, bytes)
      select coalesce(holder, 0), + count(*), + count(*) filter (where false), + sum(case when content ? 'subscribed' then 260 + octet_length(content::text) else 0 end)
      from (select new.*) r group by holder; insert into belfry.tally_changes (holder, notifications, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(case when content ? 'subscribed' then 260 + octet_length(content::text) else 0 end)
      from (select old.*) r group by holder;
            when 'TRUNCATE' then insert into belfry.tally_changes (holder, notifications, receipts_owed, bytes)
      select coalesce(holder, 0), - count(*), - count(*) filter (where false), - sum(case when content ? 'subscribed' then 260 + octet_length(content::text) else 0 end)
      from belfry.notifications r group by holder;
          end case;
          return null;
        end
        $function$;
CREATE TRIGGER tally_insert AFTER INSERT ON belfry.notifications REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_notifications();
CREATE TRIGGER tally_delete AFTER DELETE ON belfry.notifications REFERENCING OLD TABLE AS removed
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_notifications();
CREATE TRIGGER tally_update AFTER UPDATE OF holder ON belfry.notifications
  FOR EACH ROW
  EXECUTE FUNCTION belfry.tally_notifications();
CREATE TRIGGER tally_truncate BEFORE TRUNCATE ON belfry.notifications
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.tally_notifications();

-- From migration 016.
-- src/bridge/devices.ts has the same figure.
CREATE FUNCTION belfry.tally_bridge_devices()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
begin
  insert into belfry.tally_changes (holder, bytes)
  select coalesce(holder, 0), sign * (300 + coalesce(octet_length(token), 0))
  from (values (1, new.set_id, new.holder, new.token), (-1, old.set_id, old.holder, old.token))
    versions (sign, set_id, holder, token)
  where set_id is not null;
  return null;
end
$function$;
CREATE TRIGGER tally AFTER INSERT OR DELETE OR UPDATE OF token, holder ON belfry.bridge_devices
  FOR EACH ROW
  EXECUTE FUNCTION belfry.tally_bridge_devices();

-- ONLY KEPT FOR RELEASE 0.1.
-- From migration 011.
-- Nodes of the previous release do not fold. While only they run, their rounds of repair do.
CREATE FUNCTION belfry.fold_when_overdue()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
begin
  perform belfry.fold_tallies('10 seconds');
  return null;
end
$function$;
CREATE TRIGGER fold_when_overdue AFTER UPDATE OF round ON belfry.repair
  FOR EACH ROW
  EXECUTE FUNCTION belfry.fold_when_overdue();
