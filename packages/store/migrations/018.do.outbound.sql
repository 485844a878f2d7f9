-- The queues of the fan-out and the bridge gain what the outbound engine takes turns by: a row's
-- destination, and whether it is urgent. Triggers fill them in, so that it is done whichever release
-- writes the row.

alter table belfry.notifications
  -- The origin of its subscriber's URL.
  add column destination text,
  add column urgent boolean not null default false;

create function belfry.destination_of(address jsonb) returns text language sql immutable
return coalesce(
  regexp_replace(
    coalesce(address ->> 'endpoint', address ->> 'pushUrl', address ->> 'transportUri'),
    '^([a-z]+://)([^/?#]*@)?([^/?#]*).*$', '\1\3'
  ),
  'nowhere'
);

-- Greetings and the first few of each topic are urgent, so that a large topic holds up no other.
create function belfry.line_up_notification() returns trigger language plpgsql as $$
begin
  new.destination := belfry.destination_of((
    select s.address from belfry.topic_subscribers s
    where s.topic_id = new.topic_id and s.id = new.subscriber_id
  ));
  new.urgent := new.due_at <= belfry.turn_of(8)
    or coalesce((new.content -> 'priority')::integer >= 75, false);
  return new;
end
$$;
create trigger line_up before insert on belfry.notifications
for each row when (new.destination is null) execute function belfry.line_up_notification();

update belfry.notifications n set destination = belfry.destination_of((
  select s.address from belfry.topic_subscribers s
  where s.topic_id = n.topic_id and s.id = n.subscriber_id
));
create index notifications_by_line
  on belfry.notifications (destination, urgent, coalesce(holder, 0), due_at);

alter table belfry.bridge_devices
  -- Whether the message that it is due for has a high urgency.
  add column urgent boolean not null default false,
  -- A device whose token its provider refuses is due at infinity. This is then a hash of the app's
  -- settings at that time, and other settings give it its turn again.
  add column set_aside_under uuid;
create index bridge_devices_by_line
  on belfry.bridge_devices ((provider || '/' || app), urgent, coalesce(holder, 0), due_at)
  where due_at < 'infinity';
create index bridge_devices_set_aside on belfry.bridge_devices (app, provider, set_aside_under)
  where due_at = 'infinity';

create function belfry.line_up_device() returns trigger language plpgsql as $$
begin
  new.urgent := coalesce((
    select m.urgency = 3 from (
      select q.subscription_id, q.next_seq from belfry.bridge_queue q
      where q.set_id = new.set_id order by q.since limit 1
    ) head, lateral belfry.next_to_hand_over(head.subscription_id, head.next_seq) m
  ), false);
  return new;
end
$$;
create trigger line_up before update of due_at on belfry.bridge_devices
for each row when (new.lease is null and new.due_at < 'infinity')
execute function belfry.line_up_device();

-- An app that refuses what does not fit its provider's payload. Bridge nodes write this from their
-- apps file, for the nodes that accept.
create table belfry.bridge_limits (
  app text not null,
  provider text not null,
  -- The bytes of a payload that are left for the message's data.
  room integer not null,
  primary key (app, provider)
);

-- Gives a turn to devices that have gained a message. Returns whether there may be more.
create function belfry.notice_devices(apps text[], providers text[])
returns boolean language plpgsql as $$
declare
  fresh uuid[];
  idle tid[];
begin
  select array_agg(q.subscription_id), array_agg(d.ctid) filter (where d.due_at is null)
  into fresh, idle
  from unnest(apps, providers) served (app, provider),
    lateral (
      select q.subscription_id, q.set_id from belfry.bridge_queue q
      where q.app = served.app and q.provider = served.provider and not q.noticed limit 500
    ) q,
    lateral (
      select d.ctid, d.due_at from belfry.bridge_devices d where d.set_id = q.set_id
      for no key update skip locked
    ) d;
  if fresh is null then
    return false;
  end if;
  update belfry.bridge_queue set noticed = true where ctid = any (array(
    select ctid from belfry.bridge_queue where subscription_id = any (fresh)
    for no key update skip locked
  ));
  update belfry.bridge_devices set due_at = now() where ctid = any (idle);
  return cardinality(fresh) >= 500;
end
$$;

-- Leases these devices, which the caller has locked, and gives each one's oldest message. It gives
-- none if the row of the queue is out of date, which settling mends. No provider takes 4,097 bytes,
-- so no more are read.
create function belfry.lease_handovers(devices tid[], new_lease uuid, lease_seconds float8)
returns table (
  set_id uuid, app text, provider text, urgent boolean, holder bigint, token text, attempts integer,
  subscription_id uuid, channel text, seq bigint, secret uuid, accepted_at timestamptz,
  expires_at timestamptz, wants_receipt boolean, urgency smallint, topic text, headers text,
  body bytea
) language plpgsql as $$
#variable_conflict use_column
begin
  return query
    with d as (
      update belfry.bridge_devices
      set lease = new_lease, due_at = now() + make_interval(secs => lease_seconds),
        attempts = attempts + 1
      where ctid = any (devices) returning *
    )
    select d.set_id, d.app, d.provider, d.urgent, coalesce(d.holder, 0), d.token, d.attempts,
      head.subscription_id,
      (select s.channel from belfry.subscriptions s where s.id = m.subscription_id),
      m.seq, m.secret, m.accepted_at, m.expires_at, m.receipt_subscription_id is not null,
      m.urgency, m.topic, m.headers, substr(m.body, 1, 4097)
    from d
    left join lateral (
      select q.subscription_id, q.next_seq, lead(q.since) over (order by q.since) as rival_since
      from belfry.bridge_queue q where q.set_id = d.set_id order by q.since limit 1
    ) head on true
    left join lateral belfry.next_to_hand_over(head.subscription_id, head.next_seq) m
      on m.accepted_at <= coalesce(head.rival_since, 'infinity');
end
$$;
