import pg from 'pg';

export interface Table {
  table: string;
  columns: string[];
}

/** Tables that describe the database itself, or follow from its other tables. */
export const localTables: readonly string[] = [
  'migrations',
  'format',
  'stored_format',
  'tenants',
  'nodes',
  'clock',
  'repair',
  'removals',
  'recent_removals',
  'holder_key',
  'tallies',
  'tally_changes',
  'last_fold',
  'broadcast_lease',
  'bridge_claims',
  'notify_count_changes',
  'notify_notification_sums',
  'notify_app_sums',
  'bridge_limits',
];

/**
 * The tables that hold users' data, each after those it refers to. Transaction ids are left out,
 * since they mean nothing on another server, and so are holders, which tell of clients' addresses.
 */
export async function dataTables(client: pg.Client): Promise<Table[]> {
  const { rows } = await client.query<Table>(
    `
    select relname::text as table, array_agg(attname::text order by attnum) as columns
    from pg_class join pg_attribute on attrelid = pg_class.oid
    where relnamespace = to_regnamespace('belfry') and relkind = 'r'
      and relname <> all ($1) and attname <> 'holder'
      and attnum > 0 and not attisdropped and attgenerated = '' and atttypid <> 'xid8'::regtype
    group by pg_class.oid, relname`,
    [localTables],
  );
  const { rows: references } = await client.query<{ child: string; parent: string }>(`
    select (select relname from pg_class where oid = conrelid) as child,
      (select relname from pg_class where oid = confrelid) as parent
    from pg_constraint
    where connamespace = to_regnamespace('belfry') and contype = 'f' and conrelid <> confrelid`);
  const depthOf = (table: string): number =>
    Math.max(
      0,
      ...references.filter(({ child }) => child === table).map(({ parent }) => depthOf(parent) + 1),
    );
  return rows.sort((a, b) => depthOf(a.table) - depthOf(b.table) || a.table.localeCompare(b.table));
}

/** The part of a COPY statement that names a table. */
export function copyTarget({ table, columns }: Table): string {
  const names = columns.map((column) => pg.escapeIdentifier(column));
  return `belfry.${pg.escapeIdentifier(table)} (${names.join(', ')})`;
}
