import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import pg from 'pg';
import { onDatabase, PgBouncer } from '../../../tests/support/database/pgbouncer.ts';
import { Postgres, silentLog, sql } from '../../../tests/support/database/postgres.ts';
import { onRelease } from '../../../tests/support/scratch.ts';
import { until } from '../../../tests/support/wait.ts';
import { Database, importData, migrate } from '../src/index.ts';

const inUse = /^Another Belfry process is using this database/;
let postgres, pooler;
let made = 0;

beforeAll(async () => {
  postgres = await Postgres.start();
  pooler = await PgBouncer.start(postgres.url);
  await postgres.sql('create database migrated');
  await migrate(onDatabase(postgres.url, 'migrated'));
});

/** A database of the test's own, since the tests mostly wait, and so run side by side. */
async function newDatabase(template = 'migrated') {
  const name = `tenancy_${made++}`;
  await postgres.sql(`create database ${name} template ${template}`);
  return { direct: onDatabase(postgres.url, name), pooled: onDatabase(pooler.url, name) };
}

async function open(url, tenancy) {
  const database = await Database.open(url, tenancy, silentLog);
  let closed;
  const close = () => (closed ??= database.close());
  onRelease(close);
  return { watch: database.watch, close };
}

/** What release 0.1 does each time that it connects. `start` is what it adds the first time. */
async function firstRelease(url, tenancy) {
  const client = new pg.Client(url);
  await client.connect();
  onRelease(() => client.end());
  const take = tenancy === 'alone' ? 'pg_try_advisory_lock' : 'pg_try_advisory_lock_shared';
  await until(async () => (await client.query(`select where ${take}(108170593120889)`)).rowCount);
  return { start: () => sql(url, 'select oldest_reader as oldest from belfry.format') };
}

test.concurrent.each([
  ['pooled', 'alone', 'pooled', 'alone'],
  ['pooled', 'alone', 'pooled', 'clustered'],
  ['pooled', 'clustered', 'pooled', 'alone'],
  ['pooled', 'alone', 'direct', 'alone'],
  ['pooled', 'alone', 'direct', 'clustered'],
  ['pooled', 'clustered', 'direct', 'alone'],
  ['direct', 'alone', 'pooled', 'alone'],
  ['direct', 'alone', 'pooled', 'clustered'],
  ['direct', 'clustered', 'pooled', 'alone'],
])('one process (%s, %s) keeps out another (%s, %s) until it stops', async (...kinds) => {
  const urls = await newDatabase();
  const first = await open(urls[kinds[0]], kinds[1]);
  await expect(open(urls[kinds[2]], kinds[3])).rejects.toThrow(inUse);
  await once(first.watch, 'checked');
  expect(first.watch.up).toBe(true);
  await first.close();
  expect(await sql(urls.direct, 'table belfry.tenants')).toEqual([]);
  expect((await open(urls[kinds[2]], kinds[3])).watch.up).toBe(true);
});

test.concurrent(
  'of lone processes that start together on an empty database, one runs',
  async () => {
    const { pooled, direct } = await newDatabase('template0');
    const starts = [pooled, pooled, pooled, direct].map((url) => open(url, 'alone'));
    const refused = (await Promise.allSettled(starts)).filter(({ reason }) => reason);
    expect(refused.map(({ reason }) => reason.message)).toEqual(
      Array(3).fill(expect.stringMatching(inUse)),
    );
  },
);

test.concurrent.each(['pooled', 'direct'])(
  'a process (%s) waits for the lease of one that was killed',
  async (way) => {
    const urls = await newDatabase();
    const [{ end }] = await sql(
      urls.direct,
      `insert into belfry.tenants values (gen_random_uuid(), true, now() - interval '6 seconds')
       returning renewed_at + interval '10 seconds' as end`,
    );
    const { watch } = await open(urls[way], 'alone');
    expect(watch.clock.now()).toBeGreaterThanOrEqual(end.getTime());
  },
);

test.concurrent('a process whose lease went to another is displaced', async () => {
  const { pooled, direct } = await newDatabase();
  const { watch } = await open(pooled, 'alone');
  const displaced = once(watch, 'displaced');
  await sql(direct, 'update belfry.tenants set id = gen_random_uuid()');
  await until(() => !watch.up);
  await sql(direct, 'update belfry.tenants set renewed_at = now()');
  expect((await displaced)[0].message).toMatch(inUse);
});

test.concurrent('nothing is imported under a pooled process', async () => {
  const urls = await newDatabase();
  await open(urls.pooled, 'clustered');
  for (const url of Object.values(urls)) {
    await expect(importData(url, new PassThrough(), () => {})).rejects.toThrow('is running');
  }
});

describe('beside release 0.1', () => {
  const pairs = [
    ['alone', 'alone'],
    ['alone', 'clustered'],
    ['clustered', 'alone'],
  ];

  test.concurrent.each(pairs)('it (%s) keeps out a pooled process (%s)', async (its, ours) => {
    const { pooled, direct } = await newDatabase();
    await firstRelease(direct, its);
    await expect(open(pooled, ours)).rejects.toThrow(inUse);
  });

  test.concurrent.each(pairs)('it (%s) is kept out by a pooled process (%s)', async (its, ours) => {
    const { pooled, direct } = await newDatabase();
    await open(pooled, ours);
    await expect((await firstRelease(direct, its)).start()).rejects.toThrow(inUse);
  });

  test.concurrent('nodes of a cluster run together, however they are connected', async () => {
    const { pooled, direct } = await newDatabase();
    await Promise.all([pooled, pooled, direct].map((url) => open(url, 'clustered')));
    expect(await (await firstRelease(direct, 'clustered')).start()).toEqual([{ oldest: 1 }]);
  });

  test.concurrent('a pooled process gives way if it returns from an outage', async () => {
    const { pooled, direct } = await newDatabase();
    const { watch } = await open(pooled, 'alone');
    await firstRelease(direct, 'alone');
    await until(() => !watch.up);
    expect((await once(watch, 'displaced'))[0].message).toMatch(inUse);
  });
});
