-- Which releases and processes may use the database.
-- Written by `npm run schema`. Do not edit.

CREATE TABLE belfry.migrations (
  version bigint NOT NULL,
  name text,
  md5 text,
  run_at timestamp with time zone,
  PRIMARY KEY (version)
);

CREATE TABLE belfry.stored_format (
  only_row boolean NOT NULL DEFAULT true,
  oldest_reader integer NOT NULL,
  PRIMARY KEY (only_row),
  CHECK (only_row)
);

-- From migration 017.
-- A process that is connected directly shows that it runs by a session lock, 108170593120889: shared
-- in a cluster, exclusive if it is alone. Behind a pooler it has no session, and holds a lease of 10
-- seconds here. It writes the lease under that same lock, so each kind of holder excludes the other.
--
-- Unlogged, so that a lease is like a lock: it waits for no standby, and ends with a crash or a failover.
CREATE UNLOGGED TABLE belfry.tenants (
  id uuid NOT NULL,
  alone boolean NOT NULL,
  renewed_at timestamp with time zone NOT NULL,
  PRIMARY KEY (id)
);

-- From migration 022.
-- The nodes of a cluster, for a day after each has gone. Redis forgets a node within seconds, and
-- only this tells one that has stopped from one that has died, or from one that never was.
--
-- Unlogged, so that a heartbeat waits for no disk and no standby. Each node enters itself again.
CREATE UNLOGGED TABLE belfry.nodes (
  -- New at each start.
  id uuid NOT NULL,
  name text NOT NULL,
  address text NOT NULL,
  services text[] NOT NULL,
  seen_at timestamp with time zone NOT NULL,
  -- It has said that it stops.
  left_cleanly boolean NOT NULL,
  PRIMARY KEY (id)
);

-- From migration 023.
-- A device is removed after 60 days in which it could have connected. Time that no node has seen pass
-- does not count: Belfry was stopped, or the clock has jumped.
CREATE TABLE belfry.clock (
  only_row boolean NOT NULL DEFAULT true,
  -- A running node moves it on every ten minutes.
  seen_at timestamp with time zone NOT NULL DEFAULT now(),
  -- The sum of the gaps, until 60 days after the last.
  unseen interval NOT NULL DEFAULT '00:00:00'::interval,
  last_gap_at timestamp with time zone NOT NULL DEFAULT now(),
  PRIMARY KEY (only_row),
  CHECK (only_row)
);

-- From migration 017.
-- It looks both ways, since the clock may be set back.
CREATE FUNCTION belfry.is_live(renewed_at timestamp with time zone)
 RETURNS boolean
 LANGUAGE sql
AS $function$
  select abs(extract(epoch from clock_timestamp() - renewed_at)) < 10
$function$;

-- From migration 017.
CREATE FUNCTION belfry.try_tenancy_lock(is_alone boolean)
 RETURNS boolean
 LANGUAGE sql
AS $function$
  select case when is_alone then pg_try_advisory_xact_lock(108170593120889)
    else pg_try_advisory_xact_lock_shared(108170593120889) end
$function$;

-- From migration 017.
-- When a lease that keeps the caller out was last renewed; null if there is none.
CREATE FUNCTION belfry.rival_lease(me uuid, is_alone boolean)
 RETURNS timestamp with time zone
 LANGUAGE sql
AS $function$
  select max(renewed_at) from belfry.tenants
  where id is distinct from me and (alone or is_alone) and belfry.is_live(renewed_at)
$function$;

-- From migration 017.
CREATE FUNCTION belfry.take_lease(
  me uuid,
  is_alone boolean,
  OUT taken boolean,
  OUT rival timestamp with time zone
)
 RETURNS record
 LANGUAGE plpgsql
AS $function$
begin
  perform set_config('synchronous_commit', 'off', true);
  lock table belfry.tenants in row exclusive mode;
  taken := belfry.try_tenancy_lock(is_alone);
  rival := belfry.rival_lease(me, is_alone);
  taken := taken and rival is null;
  if not taken then return; end if;
  insert into belfry.tenants values (me, is_alone, clock_timestamp())
  on conflict (id) do update set renewed_at = excluded.renewed_at;
  delete from belfry.tenants where id = any (array(
    select id from belfry.tenants where not belfry.is_live(renewed_at) for update skip locked
  ));
end
$function$;

-- From migration 017.
-- Returns whether the lease has held without a gap. One that is being contested is left to run on.
CREATE FUNCTION belfry.keep_lease(me uuid)
 RETURNS boolean
 LANGUAGE plpgsql
AS $function$
declare
  lease belfry.tenants;
begin
  perform set_config('synchronous_commit', 'off', true);
  select * into lease from belfry.tenants where id = me and belfry.is_live(renewed_at);
  if not found then return false; end if;
  if lease.renewed_at between now() - interval '1.5 seconds' and now() then return true; end if;
  if not belfry.try_tenancy_lock(lease.alone) then return true; end if;
  update belfry.tenants set renewed_at = clock_timestamp()
  where id = me and belfry.is_live(renewed_at);
  return found;
end
$function$;

-- ONLY KEPT FOR RELEASE 0.1.
-- From migration 017.
CREATE VIEW belfry.format AS
 SELECT only_row,
    oldest_reader
   FROM belfry.stored_format
  WHERE belfry.refuse_beside_lease();

-- ONLY KEPT FOR RELEASE 0.1.
-- From migration 017.
-- Release 0.1 knows nothing of leases. At its start it takes the lock, and then reads belfry.format:
-- so that is where it is refused. Whoever has a lock on belfry.tenants too is only seeing to a lease.
CREATE FUNCTION belfry.refuse_beside_lease()
 RETURNS boolean
 LANGUAGE plpgsql
AS $function$
begin
  if exists (
    with locks as materialized (
      select * from pg_locks
      where granted and database = (select oid from pg_database where datname = current_database())
    )
    select from locks held
    where locktype = 'advisory' and objsubid = 1
      and classid::bigint << 32 | objid::bigint = 108170593120889
      and not exists (select from locks where pid = held.pid and relation = 'belfry.tenants'::regclass)
      and belfry.rival_lease(null, mode = 'ExclusiveLock') is not null
  ) then
    raise object_in_use using message =
      'Another Belfry process is using this database. To run several, give every one of them --nats-url and --redis-url.';
  end if;
  return true;
end
$function$;
