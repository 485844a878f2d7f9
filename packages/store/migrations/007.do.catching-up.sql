-- Tables are changed in the order in which statements lock them, as other nodes are at work.
-- The next migration, which is applied with this one, changes sets.
lock table belfry.sets;

-- No more than last_seq - counted_seq messages wait. Whoever raises last_seq keeps that true.
alter table belfry.subscriptions add column counted_seq bigint not null default 0;

-- Transaction ids give no order after a restore.
create index messages_by_age on belfry.messages (accepted_at);

-- A table that is published, and has no replica identity, refuses every delete.
alter table belfry.removals replica identity full;

-- A row of removals goes with the round that signals it. Its copy here stays for some minutes, for
-- a node that did not hear that round.
create table belfry.recent_removals (
  xid xid8 not null default pg_current_xact_id(),
  removed_at timestamptz not null default now(),
  id uuid not null,
  set_id uuid
);
alter table belfry.recent_removals replica identity full;
create index recent_removals_by_commit on belfry.recent_removals (xid);
create index recent_removals_by_age on belfry.recent_removals (removed_at);
insert into belfry.recent_removals (id, set_id) select id, set_id from belfry.removals;

create function belfry.keep_removals() returns trigger language plpgsql as $$
begin
  insert into belfry.recent_removals (id, set_id) select id, set_id from added;
  return null;
end
$$;
create trigger keep_removals after insert on belfry.removals referencing new table as added
for each statement execute function belfry.keep_removals();

-- Tells the rounds of this installation from those of another on the same NATS.
alter table belfry.repair add column installation text not null default left(gen_random_uuid()::text, 8);

-- Moved on by each node whose NATS server answers it, but does not bring it the rounds.
alter table belfry.repair add column split_until timestamptz not null default '-infinity';
