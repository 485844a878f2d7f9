-- Devices, their subscriptions, and the invitations that admit them.
-- Written by `npm run schema`. Do not edit.

-- From migration 001.
-- A set is one user agent.
CREATE TABLE belfry.sets (
  id uuid NOT NULL,
  seen_at timestamp with time zone NOT NULL DEFAULT now(),
  -- From migration 008.
  -- A row's holder is the client address that made it, as a keyed hash of 48 bits. It is null in rows
  -- that the previous release wrote, and in imported ones. Nothing is looked up by it.
  holder bigint,
  -- From migration 012.
  -- The name of the invitation that the user agent last subscribed with.
  invitation text,
  PRIMARY KEY (id)
);
CREATE INDEX sets_by_invitation ON belfry.sets (invitation, id) WHERE invitation IS NOT NULL;
CREATE INDEX sets_idle ON belfry.sets (seen_at);

-- From migration 001.
-- Each accepted message updates last_seq. The spare room keeps those updates out of the indexes.
CREATE TABLE belfry.subscriptions (
  id uuid NOT NULL,
  set_id uuid NOT NULL,
  last_seq bigint NOT NULL DEFAULT 0,
  highest_version bigint,
  simplepush boolean NOT NULL,
  push_token text NOT NULL,
  vapid_key text,
  -- A UUID, spelled as the WebSocket user agent spelled it.
  channel text,
  -- From migration 007.
  -- No more than last_seq - counted_seq messages wait. Whoever raises last_seq keeps that true.
  counted_seq bigint NOT NULL DEFAULT 0,
  -- From migration 008.
  holder bigint,
  PRIMARY KEY (id),
  FOREIGN KEY (set_id) REFERENCES belfry.sets(id)
) WITH (
  fillfactor=70
);
CREATE UNIQUE INDEX simplepush_channels ON belfry.subscriptions ((channel::uuid)) WHERE simplepush;
CREATE UNIQUE INDEX subscriptions_of_set ON belfry.subscriptions (set_id, (channel::uuid));

-- From migration 012.
-- The id is a hash of the token. A revoked invitation stays until its devices have been removed.
CREATE TABLE belfry.invitations (
  id uuid NOT NULL,
  name text NOT NULL,
  created_at timestamp with time zone NOT NULL DEFAULT now(),
  revoked boolean NOT NULL DEFAULT false,
  PRIMARY KEY (id),
  UNIQUE (name)
);

-- From migration 010.
-- Removes whole sets, and single subscriptions. What waited for them ends with a 410.
-- A call removes at most max_messages; if more are left it keeps the subscriptions and answers
-- without "removals", and is to be made again.
CREATE FUNCTION belfry.unsubscribe_step(
  set_ids uuid[],
  subscription_ids uuid[],
  max_messages integer
)
 RETURNS jsonb
 LANGUAGE plpgsql
AS $function$
declare
  doomed tid[];
  outcome jsonb;
  removals jsonb;
begin
  set_ids := array(select s.id from belfry.sets s where s.id = any (set_ids) order by 1 for update);
  subscription_ids := subscription_ids
    || array(select s.id from belfry.subscriptions s where s.set_id = any (set_ids));
  subscription_ids := array(
    select s.id from belfry.subscriptions s where s.id = any (subscription_ids)
    order by 1 for update
  );
  doomed := array(
    select m.ctid from belfry.messages m where m.subscription_id = any (subscription_ids)
    order by m.subscription_id, m.seq limit max_messages for update
  );
  outcome := belfry.finish_batch('{}', doomed);
  if cardinality(doomed) = max_messages then return outcome; end if;

  with members as (
    delete from belfry.subscriptions s where s.id = any (subscription_ids) returning s.id, s.set_id
  ), sets as (
    delete from belfry.sets s where s.id = any (set_ids) returning s.id, s.id as set_id
  ), recorded as (
    insert into belfry.removals (id, set_id) (table members union all table sets) returning *
  )
  select jsonb_agg(jsonb_build_object('id', belfry.hex(id), 'setId', belfry.hex(set_id)))
  into removals from recorded;
  return outcome || jsonb_build_object('removals', coalesce(removals, '[]'));
end
$function$;

-- From migration 012.
-- Decides and stores a batch of requests to subscribe, each as belfry.subscribe would, which the
-- previous release calls. The arrays have one element for each request. One with no id asks only for
-- its set. For a channel that the set already has, the answer is that subscription's push token.
CREATE FUNCTION belfry.subscribe_batch(
  set_ids uuid[],
  create_sets boolean[],
  ids uuid[],
  push_tokens text[],
  vapid_keys text[],
  channels text[],
  simplepush_flags boolean[],
  holders bigint[],
  invitation_ids uuid[],
  max_members integer
)
 RETURNS TABLE(n bigint, outcome text, push_token text, set_is_new boolean)
 LANGUAGE plpgsql
AS $function$
#variable_conflict use_column
declare
  -- By request: the name of its invitation, and its place among those for its set, null if revoked.
  names text[];
  turns bigint[];
  new_sets uuid[];
  old_sets uuid[];
begin
  -- Revoking waits for this lock, and so finds every device that was admitted. It comes before
  -- those on sets.
  if cardinality(array_remove(invitation_ids, null)) > 0 then
    with held as materialized (
      select i.id, i.name from belfry.invitations i
      where i.id = any (invitation_ids) and not i.revoked order by i.id for share
    )
    select array_agg(held.name order by r.n) into names
    from unnest(invitation_ids) with ordinality r (id, n) left join held using (id);

    return query select r.n, 'revoked', null, false
    from unnest(invitation_ids, names) with ordinality r (id, name, n)
    where r.id is not null and r.name is null;
  end if;

  with requests as (
    select r.*,
      case when admitted then row_number() over (partition by set_id, admitted order by n) end as turn
    from unnest(set_ids, create_sets, holders, invitation_ids, names)
      with ordinality r (set_id, creates, holder, invitation_id, name, n),
    lateral (select invitation_id is null or name is not null) gate (admitted)
  ), made as (
    insert into belfry.sets (id, holder, invitation)
    select set_id, holder, name from requests where creates and turn is not null order by set_id, n
    on conflict do nothing returning id
  )
  select array_agg(turn order by n), array(table made),
    array(select set_id from requests where turn = 1 except table made)
  into turns, new_sets, old_sets from requests;

  if old_sets <> '{}' or 2 = any (turns) then
    old_sets := array(
      select s.id from belfry.sets s where s.id = any (old_sets) order by s.id for no key update
    );
    update belfry.sets s set seen_at = now(), invitation = coalesce((
      select r.name from unnest(set_ids, names) with ordinality r (set_id, name, n)
      where r.set_id = s.id and r.name is not null order by r.n desc limit 1
    ), s.invitation)
    where s.id = any (old_sets || array(
      select r.set_id from unnest(set_ids, turns) r (set_id, turn) where r.turn = 2
    ));
  end if;

  -- A turn has at most one request for each set, and sees what the turns before it have stored.
  for current_turn in 1..coalesce((select max(turn) from unnest(turns) turn), 0) loop
    return query
      with decided as materialized (
        select r.*, existing.push_token as old_token, case
          when r.set_id <> all (new_sets) and r.set_id <> all (old_sets) then 'set_unknown'
          when r.id is null then 'subscribed'
          when existing.push_token is not null then case
            when existing.vapid_key is distinct from r.vapid_key then 'channel_taken'
            else 'subscribed' end
          when (select count(*) from belfry.subscriptions s where s.set_id = r.set_id) >= max_members
            then 'set_full'
        end as outcome
        from unnest(turns, set_ids, ids, push_tokens, vapid_keys, channels, simplepush_flags, holders)
          with ordinality r (turn, set_id, id, push_token, vapid_key, channel, simplepush, holder, n)
        left join lateral (
          select s.push_token, s.vapid_key from belfry.subscriptions s
          where s.set_id = r.set_id and s.channel::uuid = r.channel::uuid limit 1
        ) existing on true
        where r.turn = current_turn
      ), added as (
        -- In one order on all nodes, since two that add the same SimplePush channel wait for each other.
        insert into belfry.subscriptions (id, set_id, push_token, vapid_key, channel, simplepush, holder)
        select id, set_id, push_token, vapid_key, channel, simplepush, holder
        from decided where outcome is null order by channel::uuid, n
        on conflict do nothing returning id
      )
      select d.n,
        coalesce(d.outcome, case when d.id in (table added) then 'subscribed' else 'channel_taken' end),
        coalesce(d.old_token, d.push_token), d.set_id = any (new_sets)
      from decided d;
  end loop;
end
$function$;

-- ONLY KEPT FOR RELEASE 0.1.
-- From migration 003.
-- Removes whole sets, and single subscriptions. What waited for them ends with a 410.
-- A call removes at most max_messages; if more are left it keeps the subscriptions and answers
-- without "removals", and is to be made again.
CREATE FUNCTION belfry.unsubscribe(set_ids uuid[], subscription_ids uuid[], max_messages integer)
 RETURNS jsonb
 LANGUAGE plpgsql
AS $function$
declare
  doomed tid[];
  outcome jsonb;
  removals jsonb;
begin
  set_ids := array(select s.id from belfry.sets s where s.id = any (set_ids) order by 1 for update);
  subscription_ids := subscription_ids
    || array(select s.id from belfry.subscriptions s where s.set_id = any (set_ids));
  subscription_ids := array(
    select s.id from belfry.subscriptions s where s.id = any (subscription_ids)
    order by 1 for update
  );
  doomed := array(
    select m.ctid from belfry.messages m where m.subscription_id = any (subscription_ids)
    order by m.subscription_id, m.seq limit max_messages for update
  );
  outcome := belfry.finish('{}', doomed);
  if cardinality(doomed) = max_messages then return outcome; end if;

  with members as (
    delete from belfry.subscriptions s where s.id = any (subscription_ids) returning s.id, s.set_id
  ), sets as (
    delete from belfry.sets s where s.id = any (set_ids) returning s.id, s.id as set_id
  ), recorded as (
    insert into belfry.removals (id, set_id) (table members union all table sets) returning *
  )
  select jsonb_agg(jsonb_build_object('id', belfry.hex(id), 'setId', belfry.hex(set_id)))
  into removals from recorded;
  return outcome || jsonb_build_object('removals', coalesce(removals, '[]'));
end
$function$;

-- ONLY KEPT FOR RELEASE 0.1.
-- From migration 004.
-- Adds a subscription to a set. For a channel that the set already has, it returns that
-- subscription's push token instead, so that registering can be repeated.
CREATE FUNCTION belfry.subscribe(
  wanted_set uuid,
  create_set boolean,
  new_id uuid,
  new_push_token text,
  new_vapid_key text,
  new_channel text,
  is_simplepush boolean,
  max_members integer,
  OUT outcome text,
  OUT push_token text
)
 RETURNS record
 LANGUAGE plpgsql
AS $function$
declare
  existing belfry.subscriptions;
begin
  if create_set then
    insert into belfry.sets (id) values (wanted_set) on conflict do nothing;
  end if;
  update belfry.sets set seen_at = now() where id = wanted_set;
  if not found then
    outcome := 'set_unknown';
    return;
  end if;

  select * into existing from belfry.subscriptions s
  where s.set_id = wanted_set and s.channel::uuid = new_channel::uuid;
  if found then
    outcome := case when existing.vapid_key is distinct from new_vapid_key then 'channel_taken'
      else 'subscribed' end;
    push_token := existing.push_token;
  elsif (select count(*) from belfry.subscriptions s where s.set_id = wanted_set) >= max_members then
    outcome := 'set_full';
  else
    insert into belfry.subscriptions (id, set_id, push_token, vapid_key, channel, simplepush)
    values (new_id, wanted_set, new_push_token, new_vapid_key, new_channel, is_simplepush)
    on conflict do nothing;
    outcome := case when found then 'subscribed' else 'channel_taken' end;
    push_token := new_push_token;
  end if;
end
$function$;
