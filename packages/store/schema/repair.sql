-- The rounds of repair, and the removals that they signal.
-- Written by `npm run schema`. Do not edit.

-- From migration 001.
-- What was deleted since the last round of repair, so that its monitors end even if the first
-- notice was lost. A set has set_id = id; a receipt subscription has no set_id.
CREATE TABLE belfry.removals (
  id uuid NOT NULL,
  set_id uuid
);
ALTER TABLE belfry.removals REPLICA IDENTITY FULL;
CREATE INDEX removals_by_id ON belfry.removals (id);

-- From migration 001.
-- The next round of repair covers the transactions that `next` sees and `done` does not.
CREATE TABLE belfry.repair (
  only_row boolean NOT NULL DEFAULT true,
  round bigint NOT NULL DEFAULT 0,
  done pg_snapshot NOT NULL DEFAULT pg_current_snapshot(),
  next pg_snapshot NOT NULL DEFAULT pg_current_snapshot(),
  not_before timestamp with time zone NOT NULL DEFAULT now(),
  -- From migration 007.
  -- Tells the rounds of this installation from those of another on the same NATS.
  installation text NOT NULL DEFAULT "left"(gen_random_uuid()::text, 8),
  -- From migration 007.
  -- Moved on by each node whose NATS server answers it, but does not bring it the rounds.
  split_until timestamp with time zone NOT NULL DEFAULT '-infinity'::timestamp with time zone,
  PRIMARY KEY (only_row),
  CHECK (only_row)
);

-- From migration 007.
-- A row of removals goes with the round that signals it. Its copy here stays for some minutes, for
-- a node that did not hear that round.
CREATE TABLE belfry.recent_removals (
  xid xid8 NOT NULL DEFAULT pg_current_xact_id(),
  removed_at timestamp with time zone NOT NULL DEFAULT now(),
  id uuid NOT NULL,
  set_id uuid
);
ALTER TABLE belfry.recent_removals REPLICA IDENTITY FULL;
CREATE INDEX recent_removals_by_age ON belfry.recent_removals (removed_at);
CREATE INDEX recent_removals_by_commit ON belfry.recent_removals (xid);

-- From migration 007.
CREATE FUNCTION belfry.keep_removals()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
begin
  insert into belfry.recent_removals (id, set_id) select id, set_id from added;
  return null;
end
$function$;
CREATE TRIGGER keep_removals AFTER INSERT ON belfry.removals REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT
  EXECUTE FUNCTION belfry.keep_removals();
