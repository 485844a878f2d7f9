import { deploy } from '../support/belfry/deployment.ts';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { expectStory, followLog, reported } from '../support/belfry/health.ts';
import { Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { Relay } from '../support/servers/relay.ts';
import { startReplicatedPostgres } from '../support/database/replication.ts';
import { inParallel, until } from '../support/wait.ts';

const statedLimit = 11;
const waiters = "from pg_stat_activity where wait_event = 'SyncRep'";
let primary, standby, relay, deployment, node, http;

beforeAll(async () => {
  ({ primary, standby } = await startReplicatedPostgres());
  // It would keep from Belfry the one sign that a wait was cancelled.
  await primary.sql('alter role belfry set client_min_messages = error');
  relay = await Relay.to(primary.port);
  const url = primary.url.replace(`:${primary.port}/`, `:${relay.port}/`);
  deployment = await deploy(
    'single',
    { subscribeRate: 0 },
    { postgres: { url, stop: () => primary.stop() } },
  );
  [node] = deployment.nodes;
  http = new Http(deployment);
});
afterAll(() => deployment?.stop());

async function sessions() {
  return (await primary.sql("select from pg_stat_activity where application_name = 'belfry'"))
    .length;
}

/** Asks for many commits at once until it is stopped, and counts the node's sessions meanwhile. */
function press(push, other = () => http.h2('POST', `${node.origin}/subscribe`)) {
  const seen = { most: 0, statuses: new Set() };
  let stopped = false;
  const ask = async (n) => seen.statuses.add((await (n % 2 ? other() : http.send(push))).status);
  const work = Promise.all([
    inParallel(24, 24, (n) => until(async () => (await ask(n)) && stopped, 'the end', 80_000)),
    until(async () => (seen.most = Math.max(seen.most, await sessions())) && stopped, '', 80_000),
  ]);
  return async () => ((stopped = true), await work, seen);
}

test('with the standby away, a node says so, keeps to its connections, and goes on reading', async () => {
  const { url, push } = await http.subscribe();
  const other = await http.subscribe();
  await http.send(other.push, 'stored before');
  const monitor = await eventMonitor(http, url);
  const log = followLog(node);
  await standby.stop();
  const stop = press(push);
  await reported([node], 'postgres', 0);
  await until(async () => (await node.readiness()).status === 503);
  expect((await fetch(`${node.admin}/readyz?exclude=postgres`)).status).toBe(200);

  // Until what waits now has been given up too, and another has taken its place.
  const [{ now }] = await primary.sql('select now()::text');
  const later = `select ${waiters} and query_start > $1::timestamptz + interval '5 s'`;
  await until(async () => (await primary.sql(later, [now])).length > 0);
  const { most, statuses } = await stop();
  expect([...statuses]).toEqual([503]);
  expect(most).toBeLessThanOrEqual(statedLimit);
  const [{ text }] = await (await eventMonitor(http, other.url)).received(1);
  expect(text).toBe('stored before');

  await standby.start();
  await expectStory(
    log,
    /PostgreSQL is down.*synchronous standby/,
    'Connected to PostgreSQL again',
  );
  await http.send(push, 'after');
  await until(() => monitor.texts.includes('after'));
});

test.each(['pg_cancel_backend', 'pg_terminate_backend'])(
  'a push whose wait for the standby is ended by %s is not answered 201',
  async (end) => {
    const { push } = await http.subscribe();
    await standby.stop();
    const answer = http.send(push);
    const endPush = `select ${end}(pid) ${waiters} and query like '%belfry.accept%'`;
    await until(async () => (await primary.sql(endPush)).length > 0);
    const response = await answer;
    await standby.start();
    await reported([node], 'postgres', 1);
    expectPassing(response, 503, 'database_unavailable');
  },
);

test('sessions that a broken network leaves at the server are ended, and count until then', async () => {
  const { push } = await http.subscribe();
  const { receipts } = await http.send(push, '', { prefer: 'respond-async' });
  // These are not batched, and so fill the pool.
  const stop = press(push, () => http.h2('DELETE', receipts));
  const pids = async () =>
    (await primary.sql("select pid from pg_stat_activity where application_name = 'belfry'")).map(
      ({ pid }) => pid,
    );
  for (let time = 0; time < 2; time++) {
    await until(async () => (await sessions()) === statedLimit - 1);
    const before = await pids();
    relay.orphan();
    await until(
      async () => !(await pids()).some((pid) => before.includes(pid)),
      'their end',
      9_000,
    );
  }
  expect((await stop()).most).toBeLessThanOrEqual(statedLimit);
  await until(async () => (await http.send((await http.subscribe()).push)).status === 201);
});
