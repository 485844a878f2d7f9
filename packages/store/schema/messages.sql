-- Messages and receipts: accepting, acknowledging and finishing.
-- Written by `npm run schema`. Do not edit.

-- From migration 001.
-- Rows are inserted and deleted, never updated, so a locked row keeps its ctid. Most live for
-- milliseconds: vacuum follows the number of dead rows, and never takes the lock to truncate.
CREATE TABLE belfry.messages (
  subscription_id uuid NOT NULL,
  seq bigint NOT NULL,
  secret uuid NOT NULL,
  xid xid8 NOT NULL DEFAULT pg_current_xact_id(),
  accepted_at timestamp with time zone NOT NULL,
  -- Null for a SimplePush update.
  expires_at timestamp with time zone,
  version bigint,
  receipt_subscription_id uuid,
  urgency smallint NOT NULL,
  topic text,
  traceparent text,
  headers text NOT NULL,
  body bytea STORAGE EXTERNAL NOT NULL,
  -- From migration 008.
  holder bigint,
  PRIMARY KEY (subscription_id, seq)
) WITH (
  autovacuum_vacuum_scale_factor=0.02,
  autovacuum_vacuum_threshold=20000,
  autovacuum_vacuum_cost_delay=0,
  vacuum_truncate=false
);
-- Transaction ids give no order after a restore.
CREATE INDEX messages_by_age ON belfry.messages (accepted_at);
CREATE INDEX messages_by_commit ON belfry.messages (xid);
CREATE INDEX messages_by_expiry ON belfry.messages (expires_at);
CREATE INDEX messages_by_receipt ON belfry.messages (receipt_subscription_id)
  WHERE receipt_subscription_id IS NOT NULL;
CREATE INDEX messages_by_topic ON belfry.messages (subscription_id, topic) WHERE topic IS NOT NULL;

-- From migration 001.
CREATE TABLE belfry.receipt_subscriptions (
  id uuid NOT NULL,
  last_seq bigint NOT NULL DEFAULT 0,
  used_at timestamp with time zone NOT NULL DEFAULT now(),
  -- From migration 008.
  holder bigint,
  PRIMARY KEY (id)
) WITH (
  fillfactor=70
);
CREATE INDEX receipt_subscriptions_idle ON belfry.receipt_subscriptions (used_at);

-- From migration 001.
CREATE TABLE belfry.receipts (
  receipt_subscription_id uuid NOT NULL,
  seq bigint NOT NULL,
  xid xid8 NOT NULL DEFAULT pg_current_xact_id(),
  created_at timestamp with time zone NOT NULL,
  -- The three parts of the message's id.
  message_subscription_id uuid NOT NULL,
  message_seq bigint NOT NULL,
  message_secret uuid NOT NULL,
  status smallint NOT NULL,
  -- From migration 008.
  holder bigint,
  PRIMARY KEY (receipt_subscription_id, seq),
  CHECK (status = ANY (ARRAY[204, 410]))
) WITH (
  autovacuum_vacuum_scale_factor=0.02,
  autovacuum_vacuum_threshold=20000,
  autovacuum_vacuum_cost_delay=0,
  vacuum_truncate=false
);
CREATE INDEX receipts_by_age ON belfry.receipts (created_at);
CREATE INDEX receipts_by_commit ON belfry.receipts (xid);
CREATE INDEX receipts_by_message ON belfry.receipts (message_secret);

-- From migration 003.
CREATE FUNCTION belfry.hex(id uuid)
 RETURNS text
 LANGUAGE sql
 IMMUTABLE
RETURN replace((id)::text, '-'::text, ''::text);

-- From migration 003.
CREATE FUNCTION belfry.receipt_json(receipt belfry.receipts)
 RETURNS jsonb
 LANGUAGE sql
 STABLE
RETURN jsonb_build_object('subscriptionId', belfry.hex((receipt).receipt_subscription_id), 'seq', (receipt).seq, 'acceptedAt', floor((EXTRACT(epoch FROM (receipt).created_at) * (1000)::numeric)), 'status', (receipt).status, 'message', jsonb_build_object('subscriptionId', belfry.hex((receipt).message_subscription_id), 'seq', (receipt).message_seq, 'secret', belfry.hex((receipt).message_secret)));

-- From migration 009.
-- Decides and stores a batch of push requests. The arrays have one element for each request.
--   ttls           0 is decided but not stored; null never expires
--   topics         '' is the topic of SimplePush updates, which no sender can choose
--   receipt_modes  'check' that it exists, 'use' it for the receipt, or 'create' it
CREATE FUNCTION belfry.accept_batch(
  subscription_ids uuid[],
  secrets uuid[],
  ttls bigint[],
  urgencies smallint[],
  topics text[],
  vapid_keys text[],
  receipt_ids uuid[],
  receipt_modes text[],
  versions bigint[],
  traceparents text[],
  content_headers text[],
  bodies bytea[],
  holders bigint[],
  max_backlog integer
)
 RETURNS TABLE(
  n integer,
  outcome text,
  set_id uuid,
  channel text,
  seq bigint,
  accepted_at timestamp with time zone
)
 LANGUAGE plpgsql
AS $function$
#variable_conflict use_column
declare
  request record;
  -- In the order of their ids, with null for one that does not exist.
  targets belfry.subscriptions[];
  target_ctids tid[];
  target belfry.subscriptions;
  place integer := 0;
  current_id uuid;
  -- At least as many as wait for the target; exactly as many if the batch could fill its backlog.
  waiting bigint;
  tight boolean;
  -- Topics under which a message waits, and ones under which none does, as far as is known.
  taken text[];
  cleared text[];
  replaces boolean;
  -- The linked receipt subscriptions that exist, and those of them not marked as used for an hour.
  known_receipts uuid[];
  idle_receipts uuid[];
  -- By request: its number in the subscription's sequence, or null if it was not accepted.
  seqs bigint[] := array_fill(null::bigint, array[cardinality(subscription_ids)]);
  -- By subscription that gained a message.
  changed integer := 0;
  changed_ctids tid[];
  changed_seqs bigint[];
  changed_counts bigint[];
  changed_versions bigint[];
begin
  -- The range makes the scan go backwards, where it meets the newest version of a row first.
  -- A lateral join is a nested loop, so the rows come in the order of the ids.
  select array_agg(locked.s), array_agg(locked.ctid) into targets, target_ctids
  from (select distinct id from unnest(subscription_ids) id order by id) wanted
  left join lateral (
    select s, s.ctid from belfry.subscriptions s where s.id between wanted.id and wanted.id
    order by s.id desc limit 1 for no key update
  ) locked on true;
  accepted_at := date_trunc('milliseconds', clock_timestamp());

  if receipt_modes && '{check, use}' then
    select array_agg(rs.id),
      array_agg(rs.id) filter (where rs.used_at <= accept_batch.accepted_at - interval '1 hour')
    into known_receipts, idle_receipts
    from belfry.receipt_subscriptions rs where rs.id = any (receipt_ids);
  end if;

  for request in
    select * from unnest(
      subscription_ids, ttls, topics, vapid_keys, receipt_ids, receipt_modes, versions
    ) with ordinality r (id, ttl, topic, signed_by, receipt_id, receipt_mode, version, n)
    order by r.id, r.n
  loop
    if request.id is distinct from current_id then
      current_id := request.id;
      place := place + 1;
      target := targets[place];
      seq := target.last_seq;
      taken := '{}';
      cleared := '{}';
      waiting := target.last_seq - target.counted_seq;
      if waiting > 0 and waiting + cardinality(subscription_ids) > max_backlog then
        select count(*) into waiting from belfry.messages m
        where m.subscription_id = current_id
          and coalesce(m.expires_at > accept_batch.accepted_at, true);
      end if;
      tight := waiting > 0 and waiting + cardinality(subscription_ids) > max_backlog;
    end if;

    if tight and request.topic is not null and request.topic <> all (taken || cleared) then
      perform from belfry.messages m
      where m.subscription_id = current_id and m.topic = request.topic
        and coalesce(m.expires_at > accept_batch.accepted_at, true);
      if found then taken := taken || request.topic; else cleared := cleared || request.topic; end if;
    end if;
    replaces := request.topic is not null and request.topic = any (taken);
    outcome := case
      when target.id is null then 'unknown'
      when target.simplepush <> (request.version is not null) then 'wrong_method'
      when target.vapid_key is not null and request.signed_by is null then 'unsigned'
      when target.vapid_key <> request.signed_by then 'wrong_key'
      when request.receipt_mode <> 'create'
        and (request.receipt_id = any (known_receipts)) is not true then 'receipt_unknown'
      when request.version <= target.highest_version then 'old_version'
      when request.ttl > 0 and not replaces and waiting >= max_backlog then 'backlog_full'
      else 'accepted'
    end;

    if outcome = 'accepted' then
      if request.ttl is distinct from 0 then
        if seq = target.last_seq then changed := changed + 1; end if;
        seq := seq + 1;
        target.highest_version := request.version;
        if not replaces then
          waiting := waiting + 1;
          if request.topic is not null then taken := taken || request.topic; end if;
        end if;
        changed_ctids[changed] := target_ctids[place];
        changed_seqs[changed] := seq;
        changed_counts[changed] := seq - waiting;
        changed_versions[changed] := request.version;
      elsif replaces then
        waiting := waiting - 1;
        taken := array_remove(taken, request.topic);
        cleared := cleared || request.topic;
      end if;
      seqs[request.n] := seq;
    end if;

    n := request.n;
    set_id := target.set_id;
    channel := target.channel;
    return next;
  end loop;

  if changed > 0 then
    update belfry.subscriptions s
    set (last_seq, counted_seq, highest_version) = (
      select changed_seqs[i], changed_counts[i], changed_versions[i]
      from (select array_position(changed_ctids, s.ctid) offset 0) place (i)
    )
    where s.ctid = any (changed_ctids);

    insert into belfry.messages (
      subscription_id, seq, secret, accepted_at, expires_at, version, receipt_subscription_id,
      urgency, topic, traceparent, headers, body, holder
    )
    select r.id, r.seq, r.secret, accept_batch.accepted_at,
      accept_batch.accepted_at + make_interval(secs => r.ttl), r.version,
      case when r.receipt_mode <> 'check' then r.receipt_id end,
      r.urgency, r.topic, r.traceparent, r.headers, r.body, r.holder
    from unnest(
      subscription_ids, seqs, secrets, ttls, versions, receipt_ids, receipt_modes, urgencies,
      topics, traceparents, content_headers, bodies, holders
    ) r (
      id, seq, secret, ttl, version, receipt_id, receipt_mode, urgency,
      topic, traceparent, headers, body, holder
    )
    where r.seq is not null and r.ttl is distinct from 0;
  end if;

  -- Replacing comes after inserting, so a topic that is twice in the batch needs no special case.
  -- It leaves no receipt. A message that has already expired is left for its 410.
  if cardinality(array_remove(topics, null)) > 0 then
    delete from belfry.messages where ctid = any (array(
      select locked.ctid
      from (
        select newest.id, old.seq
        from (
          select r.id, r.topic, max(case when r.ttl = 0 then r.seq else r.seq - 1 end) as up_to
          from unnest(subscription_ids, seqs, topics, ttls) r (id, seq, topic, ttl)
          where r.topic is not null and r.seq is not null group by r.id, r.topic
        ) newest,
        lateral (
          select m.seq from belfry.messages m
          where m.subscription_id = newest.id and m.topic = newest.topic
            and m.seq - newest.up_to <= 0
            and coalesce(m.expires_at > accept_batch.accepted_at, true)
          offset 0
        ) old
        order by newest.id, old.seq offset 0
      ) replaced,
      lateral (
        select m.ctid from belfry.messages m
        where m.subscription_id = replaced.id and m.seq = replaced.seq for update
      ) locked
    ));
  end if;

  if 'create' = any (receipt_modes) then
    insert into belfry.receipt_subscriptions (id, holder)
    select r.id, r.holder
    from unnest(receipt_ids, receipt_modes, seqs, holders) r (id, mode, seq, holder)
    where r.mode = 'create' and r.seq is not null;
  end if;

  -- Marking one as used once an hour keeps it from expiring, without a lock for each message.
  if idle_receipts is not null then
    for current_id in
      select distinct r.id from unnest(receipt_ids, receipt_modes, seqs) r (id, mode, seq)
      where r.mode = 'use' and r.seq is not null and r.id = any (idle_receipts) order by r.id
    loop
      update belfry.receipt_subscriptions set used_at = accept_batch.accepted_at
      where id = current_id;
      if not found then
        raise serialization_failure using message = 'a receipt subscription was just removed';
      end if;
    end loop;
  end if;
end
$function$;

-- From migration 010.
-- Deletes messages that the caller has locked, and writes their receipts in the same transaction.
-- An acknowledgement that comes after the TTL does not change the outcome: the message expired.
-- Returns {"delivered": n, "undelivered": n, "receipts": [...]}.
CREATE FUNCTION belfry.finish_batch(delivered tid[], undelivered tid[])
 RETURNS jsonb
 LANGUAGE plpgsql
AS $function$
declare
  finished_at timestamptz := date_trunc('milliseconds', clock_timestamp());
  -- Its arrays have one element for each receipt that is due, by receipt subscription.
  gone record;
  due record;
  newest bigint;
  -- Null where the receipt subscription has been removed.
  receipt_seqs bigint[] := '{}';
  receipts jsonb;
begin
  with removed as (
    delete from belfry.messages m where m.ctid = any (delivered || undelivered)
    returning m.receipt_subscription_id as id, m.subscription_id, m.seq, m.secret, m.holder,
      case when m.expires_at <= finished_at or m.ctid = any (undelivered) then 410 else 204 end
        as status
  )
  select * into gone from (
    select count(*) as total, count(*) filter (where status = 204) as acknowledged from removed
  ) counts, (
    select array_agg(id) as ids, array_agg(subscription_id) as subscription_ids,
      array_agg(seq) as seqs, array_agg(secret) as secrets, array_agg(status) as statuses,
      array_agg(holder) as holders
    from (select * from removed where id is not null order by id, subscription_id, seq) owed
  ) arrays;

  if gone.ids is not null then
    for due in select id, count(*) as total from unnest(gone.ids) id group by id order by id loop
      update belfry.receipt_subscriptions rs
      set last_seq = rs.last_seq + due.total,
        -- Left as it is when recent, so that the update touches no index.
        used_at = case when rs.used_at > finished_at - interval '1 hour' then rs.used_at
          else finished_at end
      where rs.id = due.id returning rs.last_seq into newest;
      for n in 1..due.total loop
        receipt_seqs := array_append(receipt_seqs, newest - due.total + n);
      end loop;
    end loop;

    with written as (
      insert into belfry.receipts as stored (
        created_at, receipt_subscription_id, seq,
        message_subscription_id, message_seq, message_secret, status, holder
      )
      select finished_at, r.* from unnest(
        gone.ids, receipt_seqs,
        gone.subscription_ids, gone.seqs, gone.secrets, gone.statuses, gone.holders
      ) r (id, seq, subscription_id, message_seq, secret, status, holder)
      where r.seq is not null
      returning stored.seq, belfry.receipt_json(stored) as receipt
    )
    select jsonb_agg(receipt order by seq) into receipts from written;
  end if;
  return jsonb_build_object(
    'delivered', gone.acknowledged, 'undelivered', gone.total - gone.acknowledged,
    'receipts', coalesce(receipts, '[]')
  );
end
$function$;

-- From migration 010.
-- The rows are locked one by one, and then deleted by ctid. One delete with a join would cost less, but
-- is planned as a scan of the whole table whenever that was last analysed while it was empty.
CREATE FUNCTION belfry.acknowledge_batch(
  subscription_ids uuid[],
  seqs bigint[],
  secrets uuid[],
  arrived boolean[]
)
 RETURNS jsonb
 LANGUAGE plpgsql
AS $function$
declare
  delivered tid[];
  undelivered tid[];
begin
  select array_agg(locked.ctid) filter (where ack.arrived),
    array_agg(locked.ctid) filter (where not ack.arrived)
  into delivered, undelivered
  from (
    select * from unnest(subscription_ids, seqs, secrets, arrived) a (id, seq, secret, arrived)
    order by a.id, a.seq
  ) ack,
  lateral (
    select m.ctid from belfry.messages m
    where m.subscription_id = ack.id and m.seq = ack.seq and m.secret = ack.secret for update
  ) locked;
  return belfry.finish_batch(delivered, undelivered);
end
$function$;

-- From migration 015.
-- As belfry.accept_batch, at less cost, for a batch of plain pushes: Web Push messages with a TTL
-- above 0, no topic and no receipt subscription.
--
-- Nearly all of those are accepted, so one update both locks each subscription and takes its next
-- number. A push that may have to be refused gives its number back. It goes to belfry.accept_batch
-- with those that follow another for the same subscription. All their rows are locked by then, so
-- the order of locks is kept.
CREATE FUNCTION belfry.accept_plain(
  subscription_ids uuid[],
  secrets uuid[],
  ttls bigint[],
  urgencies smallint[],
  vapid_keys text[],
  traceparents text[],
  content_headers text[],
  bodies bytea[],
  holders bigint[],
  max_backlog integer
)
 RETURNS TABLE(
  n integer,
  outcome text,
  set_id uuid,
  channel text,
  seq bigint,
  accepted_at timestamp with time zone
)
 LANGUAGE plpgsql
AS $function$
#variable_conflict use_column
declare
  fits boolean;
  -- By request: its number in the subscription's sequence, or null if it is still to be decided.
  seqs bigint[] := array_fill(null::bigint, array[cardinality(subscription_ids)]);
  doubtful uuid[];
  rest record;
begin
  outcome := 'accepted';
  -- The scan of the index goes in the order of the ids, and ends before the loop begins.
  for n, set_id, channel, seq, fits in
    update belfry.subscriptions s set last_seq = s.last_seq + 1
    where s.id = any (subscription_ids)
    returning array_position(subscription_ids, s.id), s.set_id, s.channel, s.last_seq,
      not s.simplepush and s.last_seq - s.counted_seq <= max_backlog and (
        s.vapid_key is null or s.vapid_key = vapid_keys[array_position(subscription_ids, s.id)]
      )
  loop
    if fits then
      accepted_at := coalesce(accepted_at, date_trunc('milliseconds', clock_timestamp()));
      seqs[n] := seq;
      return next;
    else
      doubtful := doubtful || subscription_ids[n];
    end if;
  end loop;

  if accepted_at is not null then
    insert into belfry.messages (
      subscription_id, seq, secret, accepted_at, expires_at, urgency, traceparent, headers, body,
      holder
    )
    select r.id, r.seq, r.secret, accept_plain.accepted_at,
      accept_plain.accepted_at + make_interval(secs => r.ttl),
      r.urgency, r.traceparent, r.headers, r.body, r.holder
    from (
      select unnest(subscription_ids), unnest(seqs), unnest(secrets), unnest(ttls),
        unnest(urgencies), unnest(traceparents), unnest(content_headers), unnest(bodies),
        unnest(holders)
    ) r (id, seq, secret, ttl, urgency, traceparent, headers, body, holder)
    where r.seq is not null;
  end if;
  if array_position(seqs, null) is null then return; end if;

  if doubtful is not null then
    update belfry.subscriptions s set last_seq = s.last_seq - 1 where s.id = any (doubtful);
  end if;
  select array_agg(i) as places, array_agg(subscription_ids[i]) as ids,
    array_agg(secrets[i]) as secrets, array_agg(ttls[i]) as ttls,
    array_agg(urgencies[i]) as urgencies, array_agg(vapid_keys[i]) as vapid_keys,
    array_agg(traceparents[i]) as traceparents, array_agg(content_headers[i]) as headers,
    array_agg(bodies[i]) as bodies, array_agg(holders[i]) as holders
  into rest from unnest(array_positions(seqs, null)) i;
  return query
    select rest.places[v.n], v.outcome, v.set_id, v.channel, v.seq, v.accepted_at
    from belfry.accept_batch(
      rest.ids, rest.secrets, rest.ttls, rest.urgencies, '{}', rest.vapid_keys, '{}', '{}', '{}',
      rest.traceparents, rest.headers, rest.bodies, rest.holders, max_backlog
    ) v;
end
$function$;

-- ONLY KEPT FOR RELEASE 0.1.
-- From migration 002.
-- Decides and stores a batch of push requests. The arrays have one element for each request.
--   ttls           0 is decided but not stored; null never expires
--   topics         '' is the topic of SimplePush updates, which no sender can choose
--   receipt_modes  'check' that it exists, 'use' it for the receipt, or 'create' it
CREATE FUNCTION belfry.accept(
  subscription_ids uuid[],
  secrets uuid[],
  ttls bigint[],
  urgencies smallint[],
  topics text[],
  vapid_keys text[],
  receipt_ids uuid[],
  receipt_modes text[],
  versions bigint[],
  traceparents text[],
  content_headers text[],
  bodies bytea[],
  max_backlog integer
)
 RETURNS TABLE(
  n integer,
  outcome text,
  set_id uuid,
  channel text,
  seq bigint,
  accepted_at timestamp with time zone
)
 LANGUAGE plpgsql
AS $function$
#variable_conflict use_column
declare
  request record;
  current_id uuid;
  waiting bigint;
  highest bigint;
  -- Topics under which this batch has stored a message, and ones that a TTL of 0 has cleared.
  taken text[];
  cleared text[];
  replaces boolean;
  -- By request: its number in the subscription's sequence, or null if it was not accepted.
  seqs bigint[] := array_fill(null::bigint, array[cardinality(subscription_ids)]);
  -- By subscription that gained a message.
  changed integer := 0;
  changed_ids uuid[];
  changed_seqs bigint[];
  changed_versions bigint[];
begin
  perform from (select distinct id from unnest(subscription_ids) id order by id) wanted,
    lateral (select from belfry.subscriptions s where s.id = wanted.id for no key update) locked;
  accepted_at := date_trunc('milliseconds', clock_timestamp());

  for request in
    select r.*, s.*,
      r.topic is not null and exists (
        select from belfry.messages m
        where m.subscription_id = r.id and m.topic = r.topic
          and coalesce(m.expires_at > accept.accepted_at, true)
        offset 0
      ) as topic_waits,
      r.receipt_mode in ('check', 'use') and not exists (
        select from belfry.receipt_subscriptions rs where rs.id = r.receipt_id offset 0
      ) as receipt_unknown
    from unnest(subscription_ids, ttls, topics, vapid_keys, receipt_ids, receipt_modes, versions)
      with ordinality r (id, ttl, topic, signed_by, receipt_id, receipt_mode, version, n)
    left join lateral (
      select set_id, channel, simplepush, vapid_key, last_seq, highest_version,
        -- The span of the sequence bounds the backlog, and costs one probe instead of a count.
        coalesce(last_seq + 1 - (
          select m.seq from belfry.messages m where m.subscription_id = s.id order by m.seq limit 1
        ), 0) as span
      from belfry.subscriptions s where s.id = r.id limit 1
    ) s on true
    order by r.id, r.n
  loop
    if request.id is distinct from current_id then
      current_id := request.id;
      seq := request.last_seq;
      highest := request.highest_version;
      taken := '{}';
      cleared := '{}';
      waiting := request.span;
      if waiting > 0 and waiting + cardinality(subscription_ids) > max_backlog then
        select count(*) into waiting from belfry.messages m
        where m.subscription_id = current_id and coalesce(m.expires_at > accept.accepted_at, true);
      end if;
    end if;

    replaces := request.topic is not null
      and (request.topic = any (taken) or request.topic_waits and request.topic <> all (cleared));
    outcome := case
      when request.set_id is null then 'unknown'
      when request.simplepush <> (request.version is not null) then 'wrong_method'
      when request.vapid_key is not null and request.signed_by is null then 'unsigned'
      when request.vapid_key <> request.signed_by then 'wrong_key'
      when request.receipt_unknown then 'receipt_unknown'
      when request.version <= highest then 'old_version'
      when request.ttl > 0 and not replaces and waiting >= max_backlog then 'backlog_full'
      else 'accepted'
    end;

    if outcome = 'accepted' then
      if request.ttl is distinct from 0 then
        if seq = request.last_seq then changed := changed + 1; end if;
        seq := seq + 1;
        highest := request.version;
        changed_ids[changed] := current_id;
        changed_seqs[changed] := seq;
        changed_versions[changed] := highest;
        if not replaces then waiting := waiting + 1; end if;
        if request.topic is not null then taken := taken || request.topic; end if;
      elsif replaces then
        waiting := waiting - 1;
        taken := array_remove(taken, request.topic);
        cleared := cleared || request.topic;
      end if;
      seqs[request.n] := seq;
    end if;

    n := request.n;
    set_id := request.set_id;
    channel := request.channel;
    return next;
  end loop;

  if changed > 0 then
    update belfry.subscriptions s
    set last_seq = changed_seqs[array_position(changed_ids, s.id)],
      highest_version = changed_versions[array_position(changed_ids, s.id)]
    where s.id = any (changed_ids);

    insert into belfry.messages (
      subscription_id, seq, secret, accepted_at, expires_at, version, receipt_subscription_id,
      urgency, topic, traceparent, headers, body
    )
    select r.id, r.seq, r.secret, accept.accepted_at,
      accept.accepted_at + make_interval(secs => r.ttl), r.version,
      case when r.receipt_mode <> 'check' then r.receipt_id end,
      r.urgency, r.topic, r.traceparent, r.headers, r.body
    from unnest(
      subscription_ids, seqs, secrets, ttls, versions, receipt_ids, receipt_modes, urgencies,
      topics, traceparents, content_headers, bodies
    ) r (
      id, seq, secret, ttl, version, receipt_id, receipt_mode, urgency,
      topic, traceparent, headers, body
    )
    where r.seq is not null and r.ttl is distinct from 0;
  end if;

  -- Replacing comes after inserting, so a topic that is twice in the batch needs no special case.
  -- It leaves no receipt. A message that has already expired is left for its 410.
  if cardinality(array_remove(topics, null)) > 0 then
    delete from belfry.messages where ctid = any (array(
      select locked.ctid
      from (
        select r.id, old.seq
        from unnest(subscription_ids, seqs, topics, ttls) r (id, seq, topic, ttl),
          lateral (
            select m.seq from belfry.messages m
            where m.subscription_id = r.id and m.topic = r.topic
              and (m.seq - r.seq < 0 or m.seq - r.seq = 0 and r.ttl = 0)
              and coalesce(m.expires_at > accept.accepted_at, true)
            offset 0
          ) old
        where r.topic is not null and r.seq is not null
        group by r.id, old.seq order by r.id, old.seq
      ) replaced,
      lateral (
        select m.ctid from belfry.messages m
        where m.subscription_id = replaced.id and m.seq = replaced.seq for update
      ) locked
    ));
  end if;

  if cardinality(array_remove(receipt_ids, null)) > 0 then
    insert into belfry.receipt_subscriptions (id)
    select r.id from unnest(receipt_ids, receipt_modes, seqs) r (id, mode, seq)
    where r.mode = 'create' and r.seq is not null;

    for current_id in
      select distinct r.id from unnest(receipt_ids, receipt_modes, seqs) r (id, mode, seq)
      where r.mode = 'use' and r.seq is not null order by r.id
    loop
      -- Marking it as used once an hour keeps it from expiring, without a lock for each message.
      continue when exists (
        select from belfry.receipt_subscriptions rs
        where rs.id = current_id and rs.used_at > accept.accepted_at - interval '1 hour'
      );
      update belfry.receipt_subscriptions set used_at = accept.accepted_at where id = current_id;
      if not found then
        raise serialization_failure using message = 'a receipt subscription was just removed';
      end if;
    end loop;
  end if;
end
$function$;

-- ONLY KEPT FOR RELEASE 0.1.
-- From migration 003.
-- Deletes messages that the caller has locked, and writes their receipts in the same transaction.
-- An acknowledgement that comes after the TTL does not change the outcome: the message expired.
-- Returns {"delivered": n, "undelivered": n, "receipts": [...]}.
CREATE FUNCTION belfry.finish(delivered tid[], undelivered tid[])
 RETURNS jsonb
 LANGUAGE plpgsql
AS $function$
declare
  finished_at timestamptz := date_trunc('milliseconds', clock_timestamp());
  due record;
  newest bigint;
  counts bigint[] := '{0, 0}';
  receipts jsonb[] := '{}';
begin
  for due in
    with removed as (
      delete from belfry.messages m where m.ctid = any (delivered || undelivered)
      returning m.receipt_subscription_id, m.subscription_id, m.seq, m.secret,
        case when m.expires_at <= finished_at or m.ctid = any (undelivered) then 410 else 204 end
          as status
    )
    select receipt_subscription_id as id, count(*) as total,
      count(*) filter (where status = 204) as acknowledged,
      array_agg(subscription_id) as subscription_ids, array_agg(seq) as seqs,
      array_agg(secret) as secrets, array_agg(status) as statuses
    from removed group by receipt_subscription_id order by receipt_subscription_id
  loop
    counts := array[counts[1] + due.acknowledged, counts[2] + due.total - due.acknowledged];
    continue when due.id is null;

    update belfry.receipt_subscriptions rs
    set last_seq = rs.last_seq + due.total,
      -- Left as it is when recent, so that the update touches no index.
      used_at = case when rs.used_at > finished_at - interval '1 hour' then rs.used_at
        else finished_at end
    where rs.id = due.id returning rs.last_seq into newest;
    continue when not found;

    with written as (
      insert into belfry.receipts as stored (
        receipt_subscription_id, seq, created_at,
        message_subscription_id, message_seq, message_secret, status
      )
      select due.id, newest - due.total + r.n, finished_at, r.id, r.seq, r.secret, r.status
      from unnest(due.subscription_ids, due.seqs, due.secrets, due.statuses)
        with ordinality r (id, seq, secret, status, n)
      returning stored as receipt
    )
    select receipts || array_agg(belfry.receipt_json(written.receipt) order by (written.receipt).seq)
    into receipts from written;
  end loop;
  return jsonb_build_object(
    'delivered', counts[1], 'undelivered', counts[2], 'receipts', to_jsonb(receipts)
  );
end
$function$;

-- ONLY KEPT FOR RELEASE 0.1.
-- From migration 003.
CREATE FUNCTION belfry.acknowledge(
  subscription_ids uuid[],
  seqs bigint[],
  secrets uuid[],
  arrived boolean[]
)
 RETURNS jsonb
 LANGUAGE plpgsql
AS $function$
declare
  delivered tid[];
  undelivered tid[];
begin
  select array_agg(locked.ctid) filter (where ack.arrived),
    array_agg(locked.ctid) filter (where not ack.arrived)
  into delivered, undelivered
  from (
    select * from unnest(subscription_ids, seqs, secrets, arrived) a (id, seq, secret, arrived)
    order by a.id, a.seq
  ) ack,
  lateral (
    select m.ctid from belfry.messages m
    where m.subscription_id = ack.id and m.seq = ack.seq and m.secret = ack.secret for update
  ) locked;
  return belfry.finish(delivered, undelivered);
end
$function$;
