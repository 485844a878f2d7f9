import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { tickSubject } from '@belfry/cluster';
import { NatsBus } from '@belfry/cluster/nats';
import { totalsOf } from '../support/belfry/control.ts';
import { expectAllKinds, openReaders } from '../support/checks/expect-all-kinds.ts';
import { expectDelivery } from '../support/checks/expect-delivery.ts';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { caughtUp, deliveredWithinMs, expectStory, followLog } from '../support/belfry/health.ts';
import { metricOf, reported } from '../support/belfry/health.ts';
import { at, Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { startNatsCluster } from '../support/servers/nats-cluster.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { silentLog } from '../support/database/postgres.ts';
import { freePort, onRelease, scratchFolder } from '../support/scratch.ts';
import { startNats } from '../support/servers/nats-and-redis.ts';
import { inParallel, until } from '../support/wait.ts';

/* Two nodes, each on a NATS server of its own. Either may run the repair. */

const cluster = onDemand();
const http = new Http(cluster);
let nats, route, near, far;

beforeAll(async () => {
  nats = await startNatsCluster(2);
  [route] = nats.routes;
  near = await cluster.add({ nodeName: 'near', natsUrl: nats.servers[0].url });
  // Tests count its reads, and redelivery would make some.
  far = await cluster.add({ nodeName: 'far', natsUrl: nats.servers[1].url, redeliverAfter: 3_600 });
});
beforeEach(async () => {
  route.stall();
  await nats.joined();
  await reported([near, far], 'nats', 1);
  await caughtUp([near, far]);
});

async function monitorOnFar() {
  const { url, push } = await http.subscribe({ node: far });
  await http.send(push, 'stored');
  const monitor = await eventMonitor(http, url);
  await monitor.received(1);
  return { monitor, push };
}

test('a monitor that opens while the route stalls for 3 s gets its message', async () => {
  route.stall('to', 'from');
  const { monitor, push } = await monitorOnFar();
  await http.send(at(near, push), 'in the stall');
  const arrival = monitor.received(2, deliveredWithinMs);
  await sleep(3_000);
  route.stall();
  await arrival;
  expect(monitor.texts).toEqual(['stored', 'in the stall']);
});

test('so does one whose interest never spreads, while every tick still comes in time', async () => {
  route.stall('to');
  await expectAllKinds(http, near, await openReaders(http, far));
  await reported([near, far], 'nats', 0);
});

test('in a split everything stored arrives, and the nodes on both sides say why', async () => {
  const readers = await Promise.all([far, near].map((node) => openReaders(http, node)));
  const logs = [near, far].map(followLog);
  route.refuse();
  const down = reported([near, far], 'nats', 0);
  await Promise.all([near, far].map((node, n) => expectAllKinds(http, node, readers[n])));
  await down;
  // The one that does not run the repair.
  const catchingUp = [near, far].map((node) => metricOf(node, 'belfry_catching_up'));
  expect(await Promise.all(catchingUp)).toContain(1);
  const { push } = await http.subscribe({ node: far });
  expectPassing(await http.send(at(near, push), '', { ttl: '0' }), 503, 'bus_unavailable');
  const own = await monitorOnFar();
  expectPassing(await http.send(at(near, own.push), '', { ttl: '0' }), 503, 'bus_unavailable');
  expect((await http.send(own.push, 'on the same node', { ttl: '0' })).status).toBe(201);
  await own.monitor.received(2);

  route.heal();
  for (const log of logs) await expectStory(log, /NATS is down.*split/, 'Connected to NATS again');
  await expectDelivery(http, near, far);
});

test('catching up reads for the mailboxes that missed something, and for no others', async () => {
  const idle = await inParallel(40, 8, monitorOnFar);
  const before = await totalsOf(far);
  route.refuse();
  await http.send(at(near, idle[0].push), 'missed');
  await idle[0].monitor.received(2, deliveredWithinMs);
  route.heal();
  await nats.joined();
  await caughtUp([far]);
  expect((await totalsOf(far)).reads - before.reads).toBe(1);
});

test('with no fault no node reads the repair window, or hears of agents held elsewhere', async () => {
  const bus = await NatsBus.connect({ urls: [nats.servers[1].url], name: 'test' }, silentLog);
  onRelease(() => bus.close());
  const rounds = [];
  bus.subscribe(tickSubject, { hear: (notice) => notice.report && rounds.push(notice) });
  const heard = (count) => until(() => rounds.length >= count, 'rounds of repair');
  const { push } = await http.subscribe({ node: near });
  const { reads, noticesHeard } = await totalsOf(far);

  // A busy machine may change the runner, and a new runner rightly costs every node a read.
  const windowReads = await until(async () => {
    rounds.length = 0;
    await heard(2);
    await caughtUp([far]);
    const before = await totalsOf(far);
    await http.send(push, 'for nobody');
    await heard(rounds.length + 4);
    const after = await totalsOf(far);
    const steady = rounds.every(({ reread, report }) => !reread && !report.first);
    return steady && [after.catchUpReads - before.catchUpReads];
  }, 'six rounds of one runner');
  expect(windowReads).toEqual([0]);
  expect(await totalsOf(far)).toMatchObject({ reads, noticesHeard });
  expect(await metricOf(far, 'belfry_repair_age_seconds')).toBeLessThan(4);
});

// Last, because it replaces the nodes.
test('a route that passes ticks, and drops messages without a word, is found out', async () => {
  const ports = [await freePort(), await freePort()];
  const servers = await inParallel(2, 1, (n) => {
    const config = join(scratchFolder(), 'nats.conf');
    const rules = { listen: `127.0.0.1:${ports[n]}`, name: 'belfry', no_advertise: true };
    const permissions = { export: { deny: ['belfry.push.>'] } };
    const routes = n === 1 ? [`nats://127.0.0.1:${ports[0]}`] : [];
    writeFileSync(config, JSON.stringify({ cluster: { ...rules, permissions, routes } }, null, 1));
    return startNats(['--config', config]);
  });
  await servers[0].child.printed(/Route connection created/);
  await cluster.stopNodes();
  const nodes = await cluster.addAll(...servers.map(({ url }) => ({ natsUrl: url })));
  const readers = await Promise.all(nodes.map((node) => openReaders(http, node)));
  await Promise.all([
    reported(nodes, 'nats', 0),
    ...nodes.map((node, n) => expectAllKinds(http, node, readers[1 - n])),
  ]);
});
