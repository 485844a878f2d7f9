import { fileURLToPath } from 'node:url';
import type pg from 'pg';
import Postgrator from 'postgrator';
import { connectToPrimary, serversOf } from './connection.ts';

const migrationLock = '108170593120890';
const oldestServer = 14;

export interface MigrationResult {
  from: number;
  to: number;
}

/** Applies all due migrations in one transaction. Processes that start together take turns. */
export function migrate(url: string): Promise<MigrationResult> {
  return changeSchema(url, async (client, migrations) => {
    const from = await migrations.getDatabaseVersion();
    const known = await migrations.getMaxVersion();
    if (from > known) await checkReadable(client, from, known);
    else await migrations.migrate();
    return { from, to: Math.max(from, known) };
  });
}

/** Runs `work` under the lock on the schema, and commits only if all of it succeeds. */
export async function changeSchema<Result>(
  url: string,
  work: (client: pg.Client, migrations: Postgrator) => Promise<Result>,
): Promise<Result> {
  const { client } = await connectToPrimary(serversOf(url));
  try {
    await checkServer(client);
    await client.query(`
      begin;
      set local statement_timeout = 0;
      set local idle_in_transaction_session_timeout = '30s';
      set local enable_seqscan = on;
      select pg_advisory_xact_lock(${migrationLock})`);
    const result = await work(client, migrationsOn(client));
    await client.query('commit');
    return result;
  } finally {
    await client.end();
  }
}

export function migrationsOn(client: pg.Client): Postgrator {
  const folder = fileURLToPath(new URL('../migrations/', import.meta.url));
  return new Postgrator({
    driver: 'pg',
    schemaTable: 'belfry.migrations',
    migrationPattern: `${folder.replace(/[\\*?[\]{}()!+@]/g, '\\$&')}*.sql`,
    newline: 'LF',
    execQuery: (sql) => client.query(sql),
  });
}

async function checkServer(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ major: number }>(
    `select current_setting('server_version_num')::integer / 10000 as major`,
  );
  const major = rows[0]?.major ?? 0;
  if (major < oldestServer) {
    throw new Error(`Belfry needs PostgreSQL ${oldestServer} or later; this server is ${major}.`);
  }
}

/** During a rolling update, the previous release starts on the next one's schema. */
async function checkReadable(client: pg.Client, version: number, known: number): Promise<void> {
  const { rows } = await client.query<{ oldest: number }>(
    'select oldest_reader as oldest from belfry.format',
  );
  if ((rows[0]?.oldest ?? Infinity) <= known) return;
  throw new Error(
    `The database was written by a newer Belfry (schema ${version}; this one knows ${known}) and was left untouched. Run the newer release, or restore a backup from before the upgrade.`,
  );
}
