-- The nodes of a cluster, for a day after each has gone. Redis forgets a node within seconds, and
-- only this tells one that has stopped from one that has died, or from one that never was.
--
-- Unlogged, so that a heartbeat waits for no disk and no standby. Each node enters itself again.
create unlogged table belfry.nodes (
  -- New at each start.
  id uuid primary key,
  name text not null,
  address text not null,
  services text[] not null,
  seen_at timestamptz not null,
  -- It has said that it stops.
  left_cleanly boolean not null
);
