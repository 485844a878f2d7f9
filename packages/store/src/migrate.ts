import { fileURLToPath } from 'node:url';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Logger } from 'pino';
import Postgrator from 'postgrator';
import { connectToPrimary, type Session } from './connection/session.ts';
import { serversOf, type Server } from './connection/url.ts';

const migrationLock = '108170593120890';
const lockEveryMs = 50;
const oldestServer = 14;
/** lock_not_available and deadlock_detected. */
const lostToOthers = new Set(['55P03', '40P01']);

interface MigrationResult {
  from: number;
  to: number;
}

/** A URL, or its servers. */
type Target = string | readonly Server[];

/**
 * Applies all due migrations in one transaction. Processes that start together take turns.
 *
 * While a migration waits for a table, every running node waits behind it. So it gives way to a
 * long transaction, such as a backup, and tries again.
 */
export async function migrate(target: Target, log?: Logger): Promise<MigrationResult> {
  const contested: string[] = [];
  for (let attempt = 0; ; attempt++) {
    try {
      return await migrateOnce(target, contested);
    } catch (error) {
      if (!(error instanceof pg.DatabaseError && lostToOthers.has(error.code ?? ''))) throw error;
      if (attempt === 0) log?.error('Migrating waits for a transaction that holds a table');
      await sleep(Math.min(250 * 2 ** attempt, 5_000));
    }
  }
}

function migrateOnce(target: Target, contested: string[]): Promise<MigrationResult> {
  return changeSchema(target, async (client, migrations) => {
    const from = await migrations.getDatabaseVersion();
    const known = await migrations.getMaxVersion();
    if (from > known) await checkReadable(client, from, known);
    if (from < known) await lockTables(client, contested);
    if (from <= known) await migrations.migrate();
    return { from, to: Math.max(from, known) };
  });
}

/**
 * Takes every table before any is changed. A migration that took them as it went would deadlock with
 * each statement that had meanwhile taken one table and come to wait for another.
 *
 * Statements take tables in about the order in which those were made. Where one does not, the table
 * that could not be had is put at the head of `contested`, and the next attempt begins with it.
 */
async function lockTables(client: pg.Client, contested: string[]): Promise<void> {
  const { rows } = await client.query<{ name: string }>(
    `select format('belfry.%I', relname) as name from pg_class
    where relnamespace = to_regnamespace('belfry') and relkind = 'r'
    order by array_position($1, format('belfry.%I', relname)), oid`,
    [contested],
  );
  // An autovacuum gives way only after `deadlock_timeout`. Nobody else waits behind this lock.
  await client.query(`set local lock_timeout = '10s'`);
  for (const { name } of rows) await client.query(`lock ${name} in share update exclusive mode`);

  await client.query(`set local lock_timeout = '500ms'`);
  for (const { name } of rows) {
    await client.query(`lock ${name}`).catch((error: unknown) => {
      contested.unshift(name);
      throw error;
    });
  }
}

/** Runs `work` under the lock on the schema, and commits only if all of it succeeds. */
export async function changeSchema<Result>(
  target: Target,
  work: (client: pg.Client, migrations: Postgrator) => Promise<Result>,
): Promise<Result> {
  const { client } = await connectToPrimary(
    typeof target === 'string' ? serversOf(target) : target,
  );
  try {
    await checkServer(client);
    await beginAlone(client);
    const result = await work(client, migrationsOn(client));
    await client.query('commit');
    return result;
  } finally {
    await client.end();
  }
}

/** It waits outside any transaction: many nodes that waited inside one would fill a pooler. */
async function beginAlone(client: Session): Promise<void> {
  for (;;) {
    await client.begin('read committed');
    const lock = await client.query(`select where pg_try_advisory_xact_lock(${migrationLock})`);
    if (lock.rowCount === 1) break;
    await client.query('rollback');
    await sleep(lockEveryMs * (1 + Math.random()));
  }
  await client.query(`
    set local idle_in_transaction_session_timeout = '30s';
    set local enable_seqscan = on`);
}

export function migrationsOn(client: pg.Client): Postgrator {
  const folder = fileURLToPath(new URL('../migrations/', import.meta.url));
  return new Postgrator({
    driver: 'pg',
    schemaTable: 'belfry.migrations',
    migrationPattern: `${folder.replace(/[\\*?[\]{}()!+@]/g, '\\$&')}*.sql`,
    newline: 'LF',
    async execQuery(sql) {
      // Even with IF NOT EXISTS, this needs the right to create schemas in the database.
      const needless = sql.startsWith('CREATE SCHEMA') && (await hasSchema(client));
      return needless ? { rows: [] } : client.query(sql);
    },
  });
}

async function hasSchema(client: pg.Client): Promise<boolean> {
  return Boolean(
    (await client.query(`select where to_regnamespace('belfry') is not null`)).rowCount,
  );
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
    'select oldest_reader as oldest from belfry.stored_format',
  );
  if ((rows[0]?.oldest ?? Infinity) <= known) return;
  throw new Error(
    `The database was written by a newer Belfry (schema ${version}; this one knows ${known}) and was left untouched. Run the newer release, or restore a backup from before the upgrade.`,
  );
}
