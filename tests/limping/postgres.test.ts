import pg from 'pg';
import { belfry } from '../support/belfry/command.ts';
import { totalsOf } from '../support/belfry/control.ts';
import { expectAllKinds, openReaders } from '../support/checks/expect-all-kinds.ts';
import { expectDelivery } from '../support/checks/expect-delivery.ts';
import { caughtUp, expectStory, followLog, metricOf, reported } from '../support/belfry/health.ts';
import { deliveredWithinMs, reportedWithinMs } from '../support/belfry/health.ts';
import { Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { holdRepair, releaseRepair } from '../support/database/held-repair.ts';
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
  // A test counts reads, and redelivery would make some.
  node = await cluster.add({ databaseUrl, redeliverAfter: 3_600 });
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
  await cluster.sql(`${holdRepair}; update belfry.repair set round = round + 1`);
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

  await cluster.sql(releaseRepair);
  await expectStory(log, /"repair" fails: No round/, 'The task "repair" works again');
  await caughtUp([node]);
});

test.each([
  [
    'denies deleting',
    'revoke delete on belfry.messages from tenant',
    'grant delete on belfry.messages to tenant',
    /permission denied for table messages/,
  ],
  [
    'denies inserting',
    'revoke insert on belfry.messages from tenant',
    'grant insert on belfry.messages to tenant',
    /permission denied for table messages/,
  ],
  [
    'publishes some rows of a table',
    'create publication some_rows for table belfry.subscriptions where (not simplepush)',
    'drop publication some_rows',
    /"subscriptions".*row filter/,
  ],
])('a database that %s is down, with no traffic to show it', async (_, harm, mend, cause) => {
  const log = followLog(node);
  await cluster.sql(harm);
  await reported([node], 'postgres', 0);
  await cluster.sql(mend);
  await expectStory(log, cause, recovery);
});

test('so is one in which every other commit fails', async () => {
  const { push } = await http.subscribe({ node });
  await cluster.sql(`
    create function cancel() returns trigger language plpgsql as 'begin raise query_canceled; end';
    create trigger cancel before insert on belfry.messages
    for each row when (new.body = 'odd') execute function cancel()`);
  const isDown = async () => {
    const answers = await inParallel(2, 1, (n) =>
      http.send(push, ['odd', 'even'][n], { topic: 't' }),
    );
    expect(answers.map(({ status }) => status)).toEqual([503, 201]);
    return (await metricOf(node, 'belfry_backend_up{backend="postgres"}')) === 0;
  };
  await until(isDown, 'PostgreSQL to be reported', reportedWithinMs);
  await cluster.sql('drop function cancel cascade');
  await reported([node], 'postgres', 1);
});

test('where few connections are allowed, statements take turns on those', async () => {
  await cluster.sql(`
    create role sparing login password 'secret' connection limit 3 in role tenant`);
  const sparing = await cluster.add({ databaseUrl: databaseUrl.replace('tenant', 'sparing') });
  const answers = await inParallel(80, 16, () => http.h2('POST', `${sparing.origin}/subscribe`));
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([201]));
  await sparing.child.printed(/too many connections/);
  await sparing.stop();
});

test('a database in which a table stays locked is down', async () => {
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
