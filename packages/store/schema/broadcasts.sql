-- The versions that every WebSocket can follow.
-- Written by `npm run schema`. Do not edit.

-- From migration 013.
-- source_version is what the source last listed. A version that differs from it was set by hand.
CREATE TABLE belfry.broadcasts (
  id text COLLATE "C" NOT NULL,
  version text NOT NULL,
  source_version text,
  changed_at timestamp with time zone NOT NULL DEFAULT now(),
  PRIMARY KEY (id)
);

-- From migration 013.
-- The node that polls the source. Whoever adds a broadcast locks this row, so that counts hold.
CREATE TABLE belfry.broadcast_lease (
  only_row boolean NOT NULL DEFAULT true,
  node text,
  expires_at timestamp with time zone NOT NULL DEFAULT '-infinity'::timestamp with time zone,
  PRIMARY KEY (only_row),
  CHECK (only_row)
);

-- From migration 013.
-- Returns false, and changes nothing, if the id is new and there is no room for it.
CREATE FUNCTION belfry.set_broadcast(new_id text, new_version text, capacity integer)
 RETURNS boolean
 LANGUAGE plpgsql
AS $function$
begin
  perform from belfry.broadcast_lease for update;
  if (select count(*) from belfry.broadcasts where id <> new_id) >= capacity then
    return false;
  end if;
  insert into belfry.broadcasts as b (id, version) values (new_id, new_version)
  on conflict (id) do update set version = excluded.version, changed_at = now()
  where b.version <> excluded.version;
  return true;
end
$function$;

-- From migration 013.
-- Takes the versions that the source has changed since it was last read, and returns their ids.
-- Returns null, and changes nothing, if there is no room for all. A node that has lost the lease
-- changes nothing either, since its answer may be older than that of the next.
CREATE FUNCTION belfry.take_broadcasts(poller text, ids text[], versions text[], capacity integer)
 RETURNS text[]
 LANGUAGE plpgsql
AS $function$
declare
  changed text[];
begin
  perform from belfry.broadcast_lease where node = poller for update;
  if not found then
    return '{}';
  end if;
  if (select count(*) from belfry.broadcasts where id <> all (ids)) + cardinality(ids) > capacity then
    return null;
  end if;
  with taken as (
    insert into belfry.broadcasts as b (id, version, source_version)
    select id, version, version from unnest(ids, versions) as listed (id, version)
    on conflict (id) do update
    set version = excluded.version, source_version = excluded.version, changed_at = now()
    where b.source_version is distinct from excluded.version
    returning id
  )
  select coalesce(array_agg(id), '{}') into changed from taken;
  return changed;
end
$function$;
