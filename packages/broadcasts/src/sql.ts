import type { Broadcast } from '@belfry/protocol';
import { unflushed, type Database } from '@belfry/store';

/** Every node that holds agents keeps all of them in memory. */
export const maxBroadcasts = 1_000;

export interface StoredBroadcast {
  id: string;
  version: string;
  /** What the source last listed, or empty. A `version` that differs from it was set by hand. */
  sourceVersion: string;
  changedAt: number;
}

const read = {
  name: 'read-broadcasts',
  flushless: true,
  text: `
    select id, version, coalesce(source_version, '') as "sourceVersion", changed_at as "changedAt"
    from belfry.broadcasts order by id`,
};

const set = {
  name: 'set-broadcast',
  text: `select belfry.set_broadcast($1, $2, ${maxBroadcasts}) as stored`,
};

const remove = {
  name: 'remove-broadcast',
  text: 'delete from belfry.broadcasts where id = $1 returning id',
};

const take = {
  name: 'take-broadcasts',
  text: `select belfry.take_broadcasts($1, $2, $3, ${maxBroadcasts}) as changed`,
};

/* Losing a change of the lease in a crash only moves a poll, so it does not wait for the disk. */

const lease = {
  name: 'broadcast-lease',
  routine: true,
  flushless: true,
  text: `
    update belfry.broadcast_lease set node = $1, expires_at = now() + $2 * interval '1 millisecond'
    where (node = $1 or expires_at not between now() and now() + interval '10 minutes')
      and ${unflushed}
    returning node`,
};

const release = {
  name: 'broadcast-release',
  flushless: true,
  text: `
    update belfry.broadcast_lease set node = null, expires_at = '-infinity'
    where node = $1 and ${unflushed}`,
};

export function readBroadcasts(database: Database): Promise<StoredBroadcast[]> {
  return database.query(read);
}

/** Returns false if the id is new, and there is no room for it. */
export async function setBroadcast(database: Database, [id, version]: Broadcast): Promise<boolean> {
  return (await database.queryRow<{ stored: boolean }>(set, [id, version])).stored;
}

/** Returns whether there was one. */
export async function removeBroadcast(database: Database, id: string): Promise<boolean> {
  return (await database.query(remove, [id])).length > 0;
}

/**
 * Stores what the source has changed, if `node` still has the lease. Returns the ids of those, or
 * null if there is no room for all that it lists.
 */
export async function takeBroadcasts(
  database: Database,
  node: string,
  listed: readonly Broadcast[],
): Promise<string[] | null> {
  const values = [node, listed.map(([id]) => id), listed.map(([, version]) => version)];
  return (await database.queryRow<{ changed: string[] | null }>(take, values)).changed;
}

/** Takes or renews the right to poll the source. Returns false while another node has it. */
export async function leaseBroadcastSource(
  database: Database,
  node: string,
  forMs: number,
): Promise<boolean> {
  return (await database.query(lease, [node, forMs])).length > 0;
}

export async function releaseBroadcastSource(database: Database, node: string): Promise<void> {
  await database.query(release, [node]);
}
