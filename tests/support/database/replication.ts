import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Postgres } from './postgres.ts';
import { until } from '../wait.ts';

/** A primary whose commits wait for its one standby. */
export async function startReplicatedPostgres() {
  const primary = await Postgres.create();
  const standby = await Postgres.create(primary);
  primary.configure("synchronous_standby_names = '*'");
  standby.configure(`primary_conninfo = '${primary.url}'`, "wal_retrieve_retry_interval = '200ms'");
  writeFileSync(join(standby.folder, 'standby.signal'), '');
  await primary.start();
  await standby.start();
  const synchronous = "select from pg_stat_replication where sync_state = 'sync'";
  await until(async () => (await primary.sql(synchronous)).length);
  return { primary, standby };
}
