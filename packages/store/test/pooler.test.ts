import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { onDatabase, PgBouncer } from '../../../tests/support/database/pgbouncer.ts';
import { Postgres, silentLog, sql } from '../../../tests/support/database/postgres.ts';
import { startReplicatedPostgres } from '../../../tests/support/database/replication.ts';
import { onRelease } from '../../../tests/support/scratch.ts';
import { inParallel, until } from '../../../tests/support/wait.ts';
import { Database, exportData, importData } from '../src/index.ts';

let postgres, pooler;
const databases = {};

async function open(url) {
  const database = await Database.open(url, 'clustered', silentLog);
  onRelease(() => database.close());
  return database;
}

beforeAll(async () => {
  postgres = await Postgres.create();
  postgres.configure(
    'synchronous_commit = off',
    "wal_writer_delay = '10s'",
    'default_transaction_isolation = serializable',
    "datestyle = 'German'",
    "timezone = 'Asia/Kathmandu'",
  );
  await postgres.start();
  pooler = await PgBouncer.start(postgres.url);
  databases.pooled = await open(pooler.url);
  databases.direct = await open(postgres.url);
  await postgres.sql('create table notes (n integer)');
});

describe.each(['direct', 'pooled'])("%s, whatever the server's defaults", (way) => {
  const ask = (name, text, values) => databases[way].queryRow({ name, text }, values);

  test('a commit is on the disk when it is answered', async () => {
    const write = 'insert into notes values ($1) returning pg_current_wal_insert_lsn() as lsn';
    for (let n = 0; n < 10; n++) {
      const { lsn } = await ask('write', write, [n]);
      const read = 'select pg_current_wal_flush_lsn() > $1 as flushed';
      expect(await ask('flushed', read, [lsn])).toEqual({ flushed: true });
    }
  });

  test('a statement reads what is committed, and its values come back as they went', async () => {
    const values = [new Date(1e12), [Buffer.from([0, 39, 255])], "'); --"];
    const text = `
      select current_setting('transaction_isolation') as isolation,
        $1::timestamptz as at, ($2::bytea[])[1] as bytes, $3::text as text`;
    expect(await ask('echo', text, values)).toEqual({
      isolation: 'read committed',
      at: 1e12,
      bytes: values[1][0],
      text: values[2],
    });
  });

  test('a statement that fails is rolled back, and the next one works', async () => {
    const failing = 'insert into notes select 1000 / n from generate_series(1, 0, -1) n';
    await expect(ask('failing', failing)).rejects.toThrow('SQLSTATE 22012');
    expect(await ask('count', 'select count(*) from notes where n = 1000')).toEqual({ count: 0 });
  });
});

test('the server ends a statement that takes too long', async () => {
  const slow = { name: 'slow', text: 'select pg_sleep(60)' };
  const cancelled = { code: 'database_unavailable', cause: { code: '57014' } };
  await Promise.all(
    Object.values(databases).map((one) => expect(one.query(slow)).rejects.toMatchObject(cancelled)),
  );
});

/** The types of the messages with which a statement is sent to `url`, once it is warm. */
async function messagesTo(url) {
  const writes = [];
  const tap = createServer((client) => {
    const server = connect(new URL(url).port, '127.0.0.1');
    const sent = writes[writes.push([]) - 1];
    client.on('data', (chunk) => sent.push(chunk)).on('error', () => server.destroy());
    client.pipe(server.on('error', () => client.destroy())).pipe(client);
  }).listen(0, '127.0.0.1');
  await once(tap, 'listening');
  onRelease(() => tap.close());
  const database = await open(Object.assign(new URL(url), { port: tap.address().port }).href);
  for (const word of ['cold', 'warm', 'next']) {
    await database.query({ name: 'word', text: 'select $1::text' }, [`<${word}>`]);
  }
  const sent = writes.find((chunks) => chunks.some((chunk) => chunk.includes('<warm>')));
  const bytes = sent.find((chunk) => chunk.includes('<warm>'));
  let types = '';
  for (let at = 0; at < bytes.length; at += 1 + bytes.readUInt32BE(at + 1)) {
    types += String.fromCharCode(bytes[at]);
  }
  return types;
}

test('a direct statement is only bound and run, and a pooled one has one Sync', async () => {
  expect(await messagesTo(postgres.url)).toBe('BDES');
  expect(await messagesTo(pooler.url)).toMatch(/^(PBDE)+S$/);
});

test("nothing stays behind for the pooler's other clients", async () => {
  // With one server connection to each database, a neighbour gets the very one that Belfry had.
  const single = await PgBouncer.start(postgres.url, { default_pool_size: 1 });
  const urls = ['used', 'restored'].map((name) => onDatabase(single.url, name));
  for (const name of ['used', 'restored']) await postgres.sql(`create database ${name}`);
  const session = `
    select pg_backend_pid() as pid,
      (select json_object_agg(name, setting) from pg_settings where name !~ '^plpgsql') as settings,
      array(select objid from pg_locks where locktype = 'advisory' and pid = pg_backend_pid()) as locks,
      array(select name from pg_prepared_statements) as prepared,
      array(select pg_listening_channels()) as channels`;
  const neighbours = () => Promise.all(urls.map((url) => sql(url, session)));
  const before = await neighbours();

  const database = await open(urls[0]);
  await database.query({ name: 'set', text: 'insert into belfry.sets values (gen_random_uuid())' });
  await once(database.watch, 'checked');
  expect(await neighbours()).toEqual(before);

  const archive = new PassThrough();
  const [bytes] = await Promise.all([buffer(archive), exportData(urls[0], archive, () => {})]);
  expect(await importData(urls[1], new PassThrough().end(bytes), () => {})).toMatchObject({
    sets: 1,
  });
  expect(await neighbours()).toEqual(before);
});

test('where the pooler allows few clients, statements take turns on those', async () => {
  const sparing = await PgBouncer.start(postgres.url, { max_client_conn: 3 });
  const database = await open(sparing.url);
  await until(() => database.query({ name: 'one', text: 'select' }));
  const nap = { name: 'nap', text: 'select pg_sleep(0.01)' };
  expect(await inParallel(40, 8, () => database.query(nap))).toHaveLength(40);
  expect(sparing.child.output).toContain('no more connections allowed');
});

test('a failover is noticed even if it breaks no connection and fails no statement', async () => {
  const { primary, standby } = await startReplicatedPostgres();
  const front = await PgBouncer.start(primary.url);
  const { watch } = await open(front.url);
  const reconnected = once(watch, 'reconnected');
  await standby.sql('select pg_promote()');
  await front.turnTo(standby.url);
  const sameHistory = false;
  expect(await reconnected).toEqual([sameHistory]);
});
