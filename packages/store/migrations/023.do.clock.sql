-- A device is removed after 60 days in which it could have connected. Time that no node has seen pass
-- does not count: Belfry was stopped, or the clock has jumped.
create table belfry.clock (
  only_row boolean primary key default true check (only_row),
  -- A running node moves it on every ten minutes.
  seen_at timestamptz not null default now(),
  -- The sum of the gaps, until 60 days after the last.
  unseen interval not null default '0',
  last_gap_at timestamptz not null default now()
);
insert into belfry.clock default values;
