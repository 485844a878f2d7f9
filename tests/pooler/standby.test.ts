// A primary and its synchronous standby behind PgBouncer, whose clients see no connection break.
import { once } from 'node:events';
import { Database } from '../../packages/store/src/index.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { deliveredWithinMs, expectStory, followLog, reported } from '../support/belfry/health.ts';
import { Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { onDatabase, PgBouncer } from '../support/database/pgbouncer.ts';
import { silentLog } from '../support/database/postgres.ts';
import { startReplicatedPostgres } from '../support/database/replication.ts';
import { onRelease } from '../support/scratch.ts';
import { inParallel, until } from '../support/wait.ts';

const waiters = "from pg_stat_activity where wait_event = 'SyncRep'";
let primary, standby, pooler, deployment, node, http;

async function open(url) {
  const database = await Database.open(url, 'clustered', silentLog);
  onRelease(() => database.close());
  return database;
}

beforeAll(async () => {
  ({ primary, standby } = await startReplicatedPostgres());
  // With these defaults a commit would not wait, and nothing would tell of a cancelled wait.
  await primary.sql('alter role belfry set client_min_messages = error');
  await primary.sql('alter role belfry set synchronous_commit = off');
  for (const name of ['crowded', 'watched']) await primary.sql(`create database ${name}`);
  pooler = await PgBouncer.start(primary.url, { server_login_retry: 1 });
  const postgres = { url: pooler.url, stop: () => primary.stop() };
  deployment = await deploy('single', {}, { postgres });
  [node] = deployment.nodes;
  http = new Http(deployment);
});
afterAll(() => deployment?.stop());

test('with the standby away, nothing is accepted, and reading goes on in a small pool too', async () => {
  const small = await PgBouncer.start(primary.url, { default_pool_size: 3 });
  const crowd = await inParallel(4, 4, () => open(onDatabase(small.url, 'crowded')));
  const [{ push }, other] = [await http.subscribe(), await http.subscribe()];
  await http.send(other.push, 'stored before');
  const log = followLog(node);
  await standby.stop();
  expectPassing(await http.send(push), 503, 'database_unavailable');
  await reported([node], 'postgres', 0);
  const [{ text }] = await (await eventMonitor(http, other.url)).received(1);
  expect(text).toBe('stored before');

  // More nodes than server connections: their trial commits alone could take them all.
  await until(() => crowd.every((one) => one.health.commitsStall && one.watch.up), 'all to know');
  for (let check = 0; check < 3; check++) {
    await Promise.all(crowd.map(({ watch }) => once(watch, 'checked')));
    const waiting = await primary.sql(`select ${waiters} and datname = 'crowded'`);
    expect(waiting.length).toBeLessThanOrEqual(1);
  }
  const read = { name: 'read', flushless: true, text: 'select 1 as n' };
  for (const one of crowd) expect(await one.query(read)).toEqual([{ n: 1 }]);

  await standby.start();
  const recovery = 'Connected to PostgreSQL again';
  await expectStory(log, /PostgreSQL is down.*synchronous standby/, recovery);
  expect((await http.send(push)).status).toBe(201);
  await until(() => crowd.every((one) => one.writable));
});

test('a push whose wait for the standby is cancelled is not answered 201', async () => {
  const { push } = await http.subscribe();
  await standby.stop();
  const answer = http.send(push);
  const cancel = `select pg_cancel_backend(pid) ${waiters} and query like '%belfry.accept%'`;
  await until(async () => (await primary.sql(cancel)).length > 0);
  const response = await answer;
  await standby.start();
  await reported([node], 'postgres', 1);
  expectPassing(response, 503, 'database_unavailable');
});

test('a pooler that is turned to the standby is refused until that is promoted', async () => {
  const database = await open(onDatabase(pooler.url, 'watched'));
  const reconnected = once(database.watch, 'reconnected');
  const { url, push } = await http.subscribe();
  await http.send(push, 'before');
  const monitor = await eventMonitor(http, url);
  await monitor.received(1);

  await pooler.turnTo(standby.url);
  const read = { name: 'read', flushless: true, text: 'select' };
  await expect(database.query(read)).rejects.toMatchObject({ code: 'database_unavailable' });
  await reported([node], 'postgres', 0);
  await primary.stop();
  await standby.sql('select pg_promote()');
  expect(await reconnected).toEqual([false]);
  await reported([node], 'postgres', 1);
  expect((await http.send(push, 'after')).status).toBe(201);
  await until(() => monitor.texts.includes('after'), 'a message', deliveredWithinMs);
});
