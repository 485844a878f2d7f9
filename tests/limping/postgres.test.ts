import pg from 'pg';
import { belfry } from '../support/belfry.ts';
import { totalsOf } from '../support/control.ts';
import { expectAllKinds, openReaders } from '../support/expect-all-kinds.ts';
import { expectDelivery } from '../support/expect-delivery.ts';
import { caughtUp, expectStory, followLog, metricOf, reported } from '../support/health.ts';
import { deliveredWithinMs, reportedWithinMs } from '../support/health.ts';
import { Http } from '../support/http.ts';
import { eventMonitor } from '../support/monitors.ts';
import { onDemand } from '../support/on-demand.ts';
import { onRelease } from '../support/scratch.ts';
import { inParallel, until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
const recovery = 'Connected to PostgreSQL again';
let node, databaseUrl;

// As a careful administrator sets it up: a role that owns one schema, and may create no other.
beforeAll(async () => {
  await cluster.sql(`
    create role tenant login password 'secret';
    create schema belfry authorization tenant;
    grant usage on schema belfry to public`);
  databaseUrl = cluster.postgres.url.replace(/\/\/.*@/, '//tenant:secret@');
  node = await cluster.add({ databaseUrl });
});

const round = async () => Number((await cluster.sql('select round from belfry.repair'))[0].round);

async function roundsPass(count) {
  const first = await round();
  await until(async () => (await round()) >= first + count, `${count} rounds of repair`);
}

test('a role that owns a ready-made schema needs nothing more', () => expectDelivery(http, node));

test('a publication of all tables hinders nothing', async () => {
  await cluster.sql('create publication everything for all tables');
  await expectAllKinds(http, node, await openReaders(http, node));
  await roundsPass(3);
  expect(await cluster.sql('table belfry.removals')).toEqual([]);
  // Each table that a later migration adds has to pass this too.
  const withoutIdentity = `
    select relname from pg_class c
    where relnamespace = 'belfry'::regnamespace and relkind = 'r' and relreplident <> 'f'
      and not exists (select from pg_index where indrelid = c.oid and indisprimary)`;
  expect(await cluster.sql(withoutIdentity)).toEqual([]);
  await cluster.sql('drop publication everything');
});

test('while repair fails, that shows, and a message with no notice still arrives', async () => {
  const { url, push } = await http.subscribe({ node });
  await http.send(push, 'noticed');
  const monitor = await eventMonitor(http, url);
  await monitor.received(1);
  await cluster.sql(`update belfry.repair set not_before = 'infinity', round = round + 1`);
  const log = followLog(node);
  const stalled = until(
    async () => (await metricOf(node, 'belfry_task_failing{task="repair"}')) === 1,
    'repair to be reported',
    reportedWithinMs,
  );
  await cluster.sql(
    `select belfry.accept(array[id], array[id], '{60}', '{2}', '{null}', '{null}', '{null}',
       '{null}', '{null}', '{null}', '{"{}"}', array['unnoticed'::bytea], 9)
     from belfry.subscriptions where push_token = $1`,
    [push.split('/').at(-1)],
  );
  await monitor.received(2, deliveredWithinMs);
  await stalled;
  expect(await metricOf(node, 'belfry_repair_age_seconds')).toBeGreaterThan(9);

  await cluster.sql('update belfry.repair set not_before = now()');
  await expectStory(log, /"repair" fails: No round/, 'The task "repair" works again');
  await caughtUp([node]);
});

test('a database that denies a table is down, with no traffic to show it', async () => {
  const log = followLog(node);
  await cluster.sql('revoke delete on belfry.messages from tenant');
  await reported([node], 'postgres', 0);
  await cluster.sql('grant delete on belfry.messages to tenant');
  await expectStory(log, /PostgreSQL is down.*permission denied for table messages/, recovery);
});

test('so is one in which a table stays locked', async () => {
  const locker = new pg.Client(cluster.postgres.url);
  await locker.connect();
  onRelease(() => locker.end());
  const log = followLog(node);
  await locker.query('begin; lock table belfry.messages in exclusive mode');
  await reported([node], 'postgres', 0);
  await locker.end();
  await expectStory(log, /PostgreSQL is down.*statement timeout/, recovery);
});

test('a restart of the database costs no read for an idle connection', async () => {
  const monitors = await inParallel(20, 4, async () => {
    const { url, push } = await http.subscribe({ node });
    await http.send(push);
    const monitor = await eventMonitor(http, url);
    await monitor.received(1);
    return Object.assign(monitor, { push });
  });
  const before = await totalsOf(node);
  await cluster.postgres.kill();
  await reported([node], 'postgres', 0);
  await cluster.postgres.start();
  await reported([node], 'postgres', 1);
  await roundsPass(2);
  await caughtUp([node]);
  expect((await totalsOf(node)).reads).toBe(before.reads);
  await http.send(monitors[0].push);
  await monitors[0].received(2, deliveredWithinMs);
});

test("the backlog's age survives a restore, which gives transaction ids another order", async () => {
  const { push } = await http.subscribe({ node });
  await http.send(push, 'old', { ttl: '9000' });
  await http.send(push, 'new');
  await cluster.sql(`
    update belfry.messages set accepted_at = now() - interval '2 hours', xid = '4000000000'
    where body = 'old'`);
  const age = () => metricOf(node, 'belfry_backlog_age_seconds');
  await until(async () => (await age()) >= 7_200, 'the age of the old message', 10_000);
  expect(await age()).toBeLessThan(7_300);
});

test('that role can also import, and its schema keeps what was granted on it', async () => {
  const backup = `${cluster.dataDir}/backup`;
  expect(await belfry(['export', backup, '--database-url', databaseUrl])).toMatchObject({
    code: 0,
  });
  await cluster.sql('create database restored');
  const [admin, tenant] = [cluster.postgres.url, databaseUrl].map((url) =>
    url.replace(/postgres$/, 'restored'),
  );
  const client = new pg.Client(admin);
  await client.connect();
  onRelease(() => client.end());
  await client.query('create schema belfry authorization tenant');
  await client.query('grant usage on schema belfry to public');
  for (const command of [['migrate'], ['import', backup]]) {
    expect(await belfry([...command, '--database-url', tenant])).toMatchObject({ code: 0 });
  }
  const { rows } = await client.query(`
    select has_schema_privilege('public', 'belfry', 'usage') as granted,
      exists (select from belfry.messages where body = 'old') as stored`);
  expect(rows).toEqual([{ granted: true, stored: true }]);
  await client.end();
});
