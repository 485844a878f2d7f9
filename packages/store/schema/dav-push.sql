-- Topics, their subscribers, and the fan-out of changes.
-- Written by `npm run schema`. Do not edit.

-- From migration 005.
-- Made by the first node that needs it. The secret keys the ids below and the DAV front's topics.
CREATE TABLE belfry.gateway_identity (
  only_row boolean NOT NULL DEFAULT true,
  public_key text NOT NULL,
  private_key text NOT NULL,
  secret bytea NOT NULL,
  PRIMARY KEY (only_row),
  CHECK (only_row)
);

-- From migration 005.
-- A subscriber is a client, or another gateway that has clients for the topic.
CREATE TABLE belfry.topic_subscribers (
  topic_id uuid NOT NULL,
  id uuid NOT NULL,
  topic text NOT NULL,
  address jsonb NOT NULL,
  client_id text,
  min_priority smallint NOT NULL,
  -- The kinds of change that it wants, one bit each.
  events smallint NOT NULL,
  renewed_at timestamp with time zone NOT NULL DEFAULT now(),
  expires_at timestamp with time zone NOT NULL,
  -- From migration 008.
  holder bigint,
  PRIMARY KEY (topic_id, id)
);
CREATE INDEX topic_subscribers_by_expiry ON belfry.topic_subscribers (expires_at);
CREATE INDEX topic_subscribers_by_id ON belfry.topic_subscribers (id);

-- From migration 005.
-- A change that the subscribers after `after_id` have yet to get; `passed` are before it.
CREATE TABLE belfry.topic_changes (
  topic_id uuid NOT NULL,
  after_id uuid NOT NULL DEFAULT '00000000-0000-0000-0000-000000000000'::uuid,
  passed integer NOT NULL DEFAULT 0,
  queued_at timestamp with time zone NOT NULL DEFAULT now(),
  change jsonb NOT NULL,
  PRIMARY KEY (topic_id, after_id)
) WITH (
  vacuum_truncate=false
);
CREATE INDEX topic_changes_by_turn ON belfry.topic_changes (queued_at);

-- From migration 005.
-- Changes that wait for one subscriber merge in the nil slot. A claim moves the row to a random
-- slot, which is its lease, so that nothing merges into what is already being sent.
CREATE TABLE belfry.notifications (
  topic_id uuid NOT NULL,
  subscriber_id uuid NOT NULL,
  slot uuid NOT NULL DEFAULT '00000000-0000-0000-0000-000000000000'::uuid,
  leased boolean NOT NULL DEFAULT false,
  attempts integer NOT NULL DEFAULT 0,
  due_at timestamp with time zone NOT NULL,
  content jsonb NOT NULL,
  -- From migration 008.
  holder bigint,
  destination text,
  urgent boolean NOT NULL DEFAULT false,
  PRIMARY KEY (topic_id, subscriber_id, slot)
) WITH (
  autovacuum_vacuum_cost_delay=0,
  vacuum_truncate=false
);
CREATE INDEX notifications_by_line ON belfry.notifications (destination, urgent, COALESCE(holder, 0::bigint), due_at);
CREATE INDEX notifications_by_turn ON belfry.notifications (due_at);

-- From migration 006.
-- An upstream gateway knows all of Belfry's application servers as one, so a topic there may belong
-- to only one of their scopes. A row of topic_subscribers holds it once the upstream has taken a
-- subscription; a row here holds it while the upstream is being asked.
CREATE TABLE belfry.relay_claims (
  claim uuid NOT NULL,
  -- Of the upstream and the topic's name, whatever the scope.
  id uuid NOT NULL,
  topic_id uuid NOT NULL,
  expires_at timestamp with time zone NOT NULL,
  PRIMARY KEY (claim, id)
);
CREATE INDEX relay_claims_by_expiry ON belfry.relay_claims (expires_at);
CREATE INDEX relay_claims_by_id ON belfry.relay_claims (id);

-- From migration 014.
-- A DAV server may have one collection under several paths, and each path is a topic of its own.
-- A row says by what the collection of a subscribed topic is recognised at the other paths.
CREATE TABLE belfry.collection_marks (
  topic_id uuid NOT NULL,
  -- A keyed hash of its resource id or sync token. Null while nothing tells it from others.
  mark uuid,
  -- Whether the mark is a sync token, which each write changes.
  moves boolean NOT NULL,
  -- The topics of the last other paths at which a write found the mark. They keep the connection
  -- when the mark falls behind: after writes at the same moment, or one past the front.
  writers uuid[] NOT NULL DEFAULT '{}'::uuid[],
  PRIMARY KEY (topic_id)
);
CREATE INDEX collection_marks_by_mark ON belfry.collection_marks (mark);
CREATE INDEX collection_marks_by_writer ON belfry.collection_marks USING gin (writers) WITH (fastupdate=off);

-- From migration 005.
-- Where a topic's nth notification stands in the queue. All turns are in the past, so all are due;
-- but they are a second apart, so the first few of a later topic go before the bulk of a large one.
CREATE FUNCTION belfry.turn_of(nth bigint)
 RETURNS timestamp with time zone
 LANGUAGE sql
 STABLE
RETURN ((now() - '3 days'::interval) + ((nth)::double precision * '00:00:01'::interval));

-- From migration 005.
CREATE FUNCTION belfry.in_both(a jsonb, b jsonb)
 RETURNS jsonb
 LANGUAGE sql
 IMMUTABLE
RETURN (SELECT COALESCE(jsonb_agg(item.value), '[]'::jsonb) AS "coalesce" FROM jsonb_array_elements(in_both.a) item(value) WHERE (in_both.b @> item.value));

-- From migration 005.
-- One change that reaches everybody whom either would have reached.
CREATE FUNCTION belfry.merge_changes(a jsonb, b jsonb)
 RETURNS jsonb
 LANGUAGE sql
 IMMUTABLE
RETURN jsonb_strip_nulls(jsonb_build_object('priority', GREATEST((a -> 'priority'::text), (b -> 'priority'::text)), 'at', GREATEST((a -> 'at'::text), (b -> 'at'::text)), 'timestamp', (CASE WHEN ((a -> 'at'::text) > (b -> 'at'::text)) THEN a ELSE b END -> 'timestamp'::text), 'clientId', CASE WHEN ((a -> 'clientId'::text) = (b -> 'clientId'::text)) THEN (a -> 'clientId'::text) ELSE NULL::jsonb END, 'events', (((a -> 'events'::text))::integer | ((b -> 'events'::text))::integer), 'except', belfry.in_both((a -> 'except'::text), (b -> 'except'::text)), 'via', belfry.in_both((a -> 'via'::text), (b -> 'via'::text))));

-- From migration 005.
-- Returns the topics that have no subscribers. Nothing is queued for those.
CREATE FUNCTION belfry.queue_changes(topic_ids uuid[], changes jsonb[])
 RETURNS SETOF uuid
 LANGUAGE plpgsql
AS $function$
declare
  one record;
begin
  for one in select * from unnest(topic_ids, changes) given (topic_id, change) order by 1 loop
    perform from belfry.topic_subscribers s
    where s.topic_id = one.topic_id and s.expires_at > now() order by s.id limit 1;
    if found then
      insert into belfry.topic_changes as c (topic_id, change) values (one.topic_id, one.change)
      on conflict (topic_id, after_id) do update
      set change = belfry.merge_changes(c.change, excluded.change);
    else
      return next one.topic_id;
    end if;
  end loop;
end
$function$;

-- From migration 005.
-- Takes the changes that have waited longest one page further. Returns how many it took.
CREATE FUNCTION belfry.spread_changes(max_changes integer, page_size integer)
 RETURNS integer
 LANGUAGE plpgsql
AS $function$
declare
  job belfry.topic_changes;
  page belfry.topic_subscribers[];
  taken integer := 0;
begin
  -- One node at a time, since each would wait for the next page of a change that the other holds.
  perform pg_advisory_xact_lock(108170593120891);
  for job in
    select * from (
      select * from belfry.topic_changes order by queued_at limit max_changes for update skip locked
    ) oldest order by topic_id, after_id desc
  loop
    taken := taken + 1;
    delete from belfry.topic_changes c where c.topic_id = job.topic_id and c.after_id = job.after_id;
    page := array(
      select s from belfry.topic_subscribers s
      where s.topic_id = job.topic_id and s.id > job.after_id order by s.id limit page_size
    );

    insert into belfry.notifications as n (topic_id, subscriber_id, due_at, content)
    select s.topic_id, s.id, belfry.turn_of(job.passed + s.ordinality),
      job.change || jsonb_build_object('except', '[]'::jsonb, 'events', wanted)
    from unnest(page) with ordinality s,
      lateral (select s.events & (job.change -> 'events')::integer) bits (wanted)
    where s.expires_at > now() and wanted <> 0
      and s.min_priority <= (job.change -> 'priority')::integer
      and (s.client_id = job.change ->> 'clientId') is not true
      and not job.change -> 'except' ? replace(s.id::text, '-', '')
    order by s.id
    on conflict (topic_id, subscriber_id, slot) do update
    set content = belfry.merge_changes(n.content, excluded.content);

    continue when cardinality(page) < page_size;
    insert into belfry.topic_changes as c (topic_id, after_id, passed, change)
    values (job.topic_id, (page[page_size]).id, job.passed + page_size, job.change)
    on conflict (topic_id, after_id) do update
    set change = belfry.merge_changes(c.change, excluded.change);
  end loop;
  return taken;
end
$function$;

-- From migration 006.
-- Claims all the topics, or claims none and returns the ids that another scope holds.
CREATE FUNCTION belfry.claim_relayed_topics(topic_ids uuid[], ids uuid[], new_claim uuid)
 RETURNS SETOF uuid
 LANGUAGE plpgsql
AS $function$
begin
  perform pg_advisory_xact_lock(108170593120892);
  return query
    select held.id from (
      select s.id, s.topic_id, s.expires_at from belfry.topic_subscribers s where s.id = any (ids)
      union all
      select c.id, c.topic_id, c.expires_at from belfry.relay_claims c where c.id = any (ids)
      offset 0
    ) held where held.topic_id <> all (topic_ids) and held.expires_at > now();
  if not found then
    -- Longer than a request to an upstream may take.
    insert into belfry.relay_claims (claim, topic_id, id, expires_at)
    select new_claim, given.*, now() + interval '2 minutes' from unnest(topic_ids, ids) given;
  end if;
end
$function$;

-- From migration 008.
-- Adds or renews one subscriber on several topics. The caller has checked that there is room.
-- `greetings` has, at the place of a topic, a first notification to queue under it.
CREATE FUNCTION belfry.subscribe_to_topics_as(
  new_holder bigint,
  topic_ids uuid[],
  ids uuid[],
  topics text[],
  greetings jsonb[],
  new_address jsonb,
  new_client_id text,
  new_min_priority smallint,
  new_events smallint,
  new_expiry timestamp with time zone,
  never_shorten boolean
)
 RETURNS void
 LANGUAGE plpgsql
AS $function$
begin
  insert into belfry.topic_subscribers as s
    (topic_id, id, topic, address, client_id, min_priority, events, expires_at, holder)
  select given.*, new_address, new_client_id, new_min_priority, new_events, new_expiry, new_holder
  from unnest(topic_ids, ids, topics) given order by 1, 2
  on conflict (topic_id, id) do update
  set address = excluded.address, client_id = excluded.client_id, events = excluded.events,
    min_priority = excluded.min_priority, renewed_at = now(),
    expires_at = greatest(excluded.expires_at, case when never_shorten then s.expires_at end),
    holder = coalesce(s.holder, excluded.holder);

  -- The slot follows from the content, so that renewals add nothing while a greeting waits.
  insert into belfry.notifications (topic_id, subscriber_id, slot, due_at, content, holder)
  select topic_id, id, encode(substr(sha256(jsonb_send(greeting)), 1, 16), 'hex')::uuid,
    belfry.turn_of(0), greeting, new_holder
  from unnest(topic_ids, ids, greetings) given (topic_id, id, greeting)
  where greeting is not null order by 1, 2
  on conflict do nothing;
end
$function$;

-- From migration 018.
CREATE FUNCTION belfry.destination_of(address jsonb)
 RETURNS text
 LANGUAGE sql
 IMMUTABLE
RETURN COALESCE(regexp_replace(COALESCE((address ->> 'endpoint'::text), (address ->> 'pushUrl'::text), (address ->> 'transportUri'::text)), '^([a-z]+://)([^/?#]*@)?([^/?#]*).*$'::text, '\1\3'::text), 'nowhere'::text);

-- From migration 018.
-- Greetings and the first few of each topic are urgent, so that a large topic holds up no other.
CREATE FUNCTION belfry.line_up_notification()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
begin
  new.destination := belfry.destination_of((
    select s.address from belfry.topic_subscribers s
    where s.topic_id = new.topic_id and s.id = new.subscriber_id
  ));
  new.urgent := new.due_at <= belfry.turn_of(8)
    or coalesce((new.content -> 'priority')::integer >= 75, false);
  return new;
end
$function$;
CREATE TRIGGER line_up BEFORE INSERT ON belfry.notifications
  FOR EACH ROW WHEN (new.destination IS NULL)
  EXECUTE FUNCTION belfry.line_up_notification();

-- ONLY KEPT FOR RELEASE 0.1.
-- From migration 005.
-- Adds or renews one subscriber on several topics, or on none. `greetings` has, at the place of a
-- topic, a first notification to queue under it.
CREATE FUNCTION belfry.subscribe_to_topics(
  topic_ids uuid[],
  ids uuid[],
  topics text[],
  greetings jsonb[],
  new_address jsonb,
  new_client_id text,
  new_min_priority smallint,
  new_events smallint,
  new_expiry timestamp with time zone,
  never_shorten boolean,
  max_per_topic integer,
  max_rows bigint
)
 RETURNS text
 LANGUAGE plpgsql
AS $function$
declare
  one record;
begin
  for one in select * from unnest(topic_ids, ids) given (topic_id, id) loop
    perform from belfry.topic_subscribers s where s.topic_id = one.topic_id and s.id = one.id;
    continue when found;
    if pg_stat_get_live_tuples('belfry.topic_subscribers'::regclass)
      + pg_stat_get_live_tuples('belfry.notifications'::regclass) >= max_rows then
      return 'storage_full';
    end if;
    -- Ids are keyed hashes, so the lowest 64th of their range is a fair sample.
    if 64 * (
      select count(*) from belfry.topic_subscribers s
      where s.topic_id = one.topic_id and s.id < '04000000-0000-0000-0000-000000000000'
    ) >= max_per_topic then
      return 'topic_full';
    end if;
  end loop;

  insert into belfry.topic_subscribers as s
    (topic_id, id, topic, address, client_id, min_priority, events, expires_at)
  select given.*, new_address, new_client_id, new_min_priority, new_events, new_expiry
  from unnest(topic_ids, ids, topics) given order by 1, 2
  on conflict (topic_id, id) do update
  set address = excluded.address, client_id = excluded.client_id, events = excluded.events,
    min_priority = excluded.min_priority, renewed_at = now(),
    expires_at = greatest(excluded.expires_at, case when never_shorten then s.expires_at end);

  -- The slot follows from the content, so that renewals add nothing while a greeting waits.
  insert into belfry.notifications (topic_id, subscriber_id, slot, due_at, content)
  select topic_id, id, encode(substr(sha256(jsonb_send(greeting)), 1, 16), 'hex')::uuid,
    belfry.turn_of(0), greeting
  from unnest(topic_ids, ids, greetings) given (topic_id, id, greeting)
  where greeting is not null order by 1, 2
  on conflict do nothing;
  return 'subscribed';
end
$function$;
