// The commands, through PgBouncer in transaction mode.
import { doctor } from '../self-host/doctor-run.ts';
import { adminJson } from '../support/belfry/admin.ts';
import { belfry } from '../support/belfry/command.ts';
import { expectAllKinds, openReaders } from '../support/checks/expect-all-kinds.ts';
import { expectDelivery } from '../support/checks/expect-delivery.ts';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { deliveredWithinMs, expectStory, followLog, reported } from '../support/belfry/health.ts';
import { at, Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { onDatabase, PgBouncer } from '../support/database/pgbouncer.ts';
import { sql } from '../support/database/postgres.ts';
import { Relay } from '../support/servers/relay.ts';
import { Socket } from '../support/clients/socket.ts';
import { inParallel, until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
let pooler, nodes;

// Together, on an empty database, with fewer server connections than nodes.
beforeAll(async () => {
  await cluster.sql('drop schema if exists belfry cascade');
  const settings = { default_pool_size: 2, server_login_retry: 1 };
  pooler = await PgBouncer.start(cluster.postgres.url, settings);
  nodes = await cluster.addAll(...Array(3).fill({ databaseUrl: pooler.url }));
});

test('messages, receipts and removals pass between nodes', async () => {
  await expectDelivery(http, nodes[0], nodes[1]);
  await expectAllKinds(http, nodes[2], await openReaders(http, nodes[0]));
});

test('the doctor finds nothing wrong', async () => {
  const result = await doctor({ url: nodes[0].origin, ca: cluster.caPath });
  expect(result).toMatchObject({ code: 0, stderr: '', failed: [] });
  expect(result.steps.receipt).toMatch(/^ok /);
});

test('an operator sees the nodes, and finds and removes a device', async () => {
  const { push } = await http.subscribe({ node: nodes[0] });
  expect((await adminJson(nodes[1], 'status')).nodes).toHaveLength(3);
  const { setId } = await adminJson(nodes[1], 'inspect', push);
  await adminJson(nodes[2], 'remove', setId);
  expect((await http.send(push)).status).toBe(404);
});

test('a database is exported, and another migrated and filled with that', async () => {
  await http.send((await http.subscribe({ node: nodes[0] })).push, 'kept');
  await cluster.sql('create database restored');
  const [backup, restored] = [`${cluster.dataDir}/backup`, onDatabase(pooler.url, 'restored')];
  for (const [url, ...command] of [
    [pooler.url, 'export', backup],
    [restored, 'migrate'],
    [restored, 'import', backup],
  ]) {
    expect(await belfry([...command, '--database-url', url])).toMatchObject({ code: 0 });
  }
  expect(await sql(restored, `select from belfry.messages where body = 'kept'`)).toHaveLength(1);
});

test.each(['PostgreSQL', 'the pooler'])('an outage of %s shows, and passes', async (which) => {
  const server = which === 'PostgreSQL' ? cluster.postgres : pooler;
  const { url, push } = await http.subscribe({ node: nodes[0] });
  await http.send(push, 'before');
  const monitor = await eventMonitor(http, at(nodes[1], url));
  await monitor.received(1);
  const log = followLog(nodes[0]);
  await server.kill();
  await reported(nodes, 'postgres', 0);
  await until(async () => (await nodes[0].readiness()).status === 503, 'the node to be unready');
  expectPassing(await http.send(push), 503, 'database_unavailable');

  await server.start();
  await reported(nodes, 'postgres', 1);
  await expectStory(log, /PostgreSQL is down/, 'Connected to PostgreSQL again');
  expect((await http.send(push, 'after')).status).toBe(201);
  await until(() => monitor.texts.includes('after'), 'a message', deliveredWithinMs);
});

test('a connection node beside them keeps to 4 connections, even if its network breaks', async () => {
  const relay = await Relay.to(cluster.postgres.port);
  const direct = Object.assign(new URL(cluster.postgres.url), { port: relay.port });
  const node = await cluster.add(
    {
      databaseUrl: `${direct}?application_name=counted`,
      ingressUrl: nodes[0].origin,
      receiptUrl: nodes[0].origin,
      subscribeRate: 0,
    },
    ['connection'],
  );
  let most = 0;
  async function sessions() {
    const own = `select pid from pg_stat_activity where application_name = 'counted'`;
    const pids = (await cluster.sql(own)).map(({ pid }) => pid);
    most = Math.max(most, pids.length);
    return pids;
  }
  async function agent() {
    const socket = await Socket.greet(cluster, { use_webpush: true }, { node });
    const { pushEndpoint, channelID } = await socket.register();
    await http.send(pushEndpoint);
    socket.acknowledge((await socket.notified(1))[0]);
    expect(await socket.unregister(channelID)).toMatchObject({ status: 200 });
    await socket.close();
  }

  let done = false;
  const agents = inParallel(60, 20, agent).finally(() => (done = true));
  await Promise.all([agents, until(async () => (await sessions()) && done)]);
  const before = await sessions();
  expect(before).toHaveLength(3);
  relay.orphan();
  await until(async () => {
    const now = await sessions();
    return now.length > 1 && !now.some((pid) => before.includes(pid));
  }, 'new sessions in place of the old');
  await agent();
  expect(most).toBeLessThanOrEqual(4);
});
