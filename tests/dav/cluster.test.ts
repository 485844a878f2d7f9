import { randomBytes, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { belfry, BelfryNode } from '../support/belfry/command.ts';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { sql } from '../support/database/postgres.ts';
import { Recorder } from '../support/servers/recorder.ts';
import { freePort, scratchFolder } from '../support/scratch.ts';
import { inParallel, until } from '../support/wait.ts';
import { CalendarApp, pushRegisterOf, subscribeOf, textIn } from './calendar-app.ts';
import { actAsCalendar, actAsCollection } from './dav-server.ts';
import { ApplicationServer, Device, emptied, settled, timestamp } from './parties.ts';

// One process is the push service, and two are gateways. The DAV front is started when needed.
const deployment = onDemand();
let service, shared, gateways, servers, topic;

async function nodeOf(services, settings = {}) {
  const own = await deployment.settingsWith({ ...shared, ...settings });
  const node = new BelfryNode(services, own, { NODE_EXTRA_CA_CERTS: service.caPath });
  deployment.nodes.push(node);
  return node.start();
}

beforeAll(async () => {
  service = await Recorder.start();
  const port = await freePort();
  shared = {
    publicUrl: `https://localhost:${port}`,
    gatewayUrl: `https://localhost:${port}`,
    gatewayToken: 'secret',
    outboundAllow: '127.0.0.1',
    outboundTimeout: 60,
  };
  const [core, ...others] = await Promise.all([
    nodeOf(['ingress', 'connection'], { port }),
    nodeOf(['gateway']),
    nodeOf(['gateway']),
  ]);
  [deployment.connection, gateways] = [[core], others];
  servers = gateways.map((node) => new ApplicationServer(deployment, 'secret', node));
});
beforeEach(() => void (topic = randomUUID()));

/** Subscribes one device, and copies its row to `count` endpoints that begin with its path. */
async function crowd(count, { idSql = 'gen_random_uuid()', at = service } = {}) {
  const device = Device.at(at);
  await servers[0].subscribe([topic], device.clientData());
  await settled(deployment);
  await deployment.sql(
    `insert into belfry.topic_subscribers
     select topic_id, ${idSql}, topic, address || jsonb_build_object('endpoint', $2 || '/' || n),
       client_id, min_priority, events, renewed_at, expires_at
     from belfry.topic_subscribers, generate_series(1, $3::integer) n where topic = $1`,
    [topic, device.endpoint, count],
  );
  const paths = Array.from({ length: count }, (_, index) => `${device.path}/${index + 1}`);
  const reached = () =>
    at.requests.map(({ path }) => path).filter((path) => path.startsWith(`${device.path}/`));
  return { paths, reached };
}

test('the key, the subscribers and a waiting notification survive export and import', async () => {
  const device = Device.at(service);
  await servers[0].subscribe([topic], device.clientData());
  await settled(deployment);
  service.answers.set(device.path, (_, response) => {
    response.writeHead(503, { 'retry-after': '600' }).end();
  });
  await servers[0].push({ topic, priority: 1 });
  const waiting = 'select from belfry.notifications where attempts > 0 and not leased';
  await until(async () => (await deployment.sql(waiting)).length > 0);

  const file = join(scratchFolder(), 'export');
  const databaseUrl = deployment.databaseUrl.replace(/postgres$/, 'copy');
  await deployment.sql('create database copy');
  expect((await belfry(['export', file, '--database-url', deployment.databaseUrl])).code).toBe(0);
  expect((await belfry(['import', file, '--database-url', databaseUrl])).code).toBe(0);
  await deployment.sql('delete from belfry.notifications');
  service.answers.clear();
  await sql(databaseUrl, 'update belfry.notifications set due_at = now()');

  const node = await nodeOf([], { databaseUrl, natsUrl: undefined, redisUrl: undefined });
  const copy = new ApplicationServer(deployment, 'secret', node);
  expect(await copy.transports()).toEqual(await servers[0].transports());
  await until(() => service.sentTo(device.path).length === 3);
  await copy.push({ topic, priority: 2 });
  await until(() => service.sentTo(device.path).length === 4);
  expect((await device.changes()).map(({ priority }) => priority)).toEqual([1, 1, 2]);
  await node.stop();
});

test('two gateways have one key, and together send each notification once', async () => {
  expect(await servers[1].transports()).toEqual(await servers[0].transports());
  const { paths, reached } = await crowd(300);
  const pushed = servers[0].push(topic);
  // Each subscription wakes the second gateway, which then finds the first one's work.
  await inParallel(5, 1, () =>
    servers[1].subscribe([randomUUID()], Device.at(service).clientData()),
  );
  await pushed;
  await settled(deployment);
  expect(reached().sort()).toEqual(paths.sort());
});

test('10,000 subscribers that do not answer hold up neither the request nor another topic', async () => {
  // A service of its own, whose window no earlier test has widened.
  const silent = await Recorder.start({ folder: service.folder });
  const { paths, reached } = await crowd(10_000, { at: silent });
  const held = [];
  for (const path of paths) silent.answers.set(path, (_, response) => held.push(response));
  expect((await servers[0].push(topic)).status).toBe(200);
  await emptied(deployment, 'select from belfry.topic_changes');

  const device = await Device.on(deployment);
  await servers[0].subscribe(['small'], device.clientData());
  await servers[0].push('small');
  await until(async () => (await device.changes()).length === 1);
  expect(reached().length).toBeLessThan(100);

  const rest = await deployment.sql(
    `delete from belfry.notifications where topic_id in (
       select topic_id from belfry.topic_subscribers where topic = $1) returning leased`,
    [topic],
  );
  expect(rest.length).toBeGreaterThanOrEqual(10_000);
  silent.answers.clear();
  for (const response of held) response.writeHead(201).end();
});

test('silent endpoints on many topics of one client take half a window of a node, and no more', async () => {
  const silent = await Recorder.start({ folder: service.folder });
  const [topics, device, held] = [[], Device.at(silent), []];
  for (let part = 0; part < 3; part++) {
    topics.push(...Array.from({ length: 100 }, () => randomUUID()));
    await servers[0].subscribe(topics.slice(-100), device.clientData());
  }
  await settled(deployment);
  silent.answers.set(device.path, (_, response) => held.push(response));
  // A node that starts again has the first window, of 32.
  await Promise.all(gateways.map((node) => node.stop()));
  await gateways[0].start();
  await servers[0].push(...topics);
  await until(() => held.length >= 16);
  // Each push has the node look for work again.
  await servers[0].push(topics[0]);
  await emptied(deployment, 'select from belfry.topic_changes');
  await gateways[0].readiness();
  expect(await deployment.sql('select from belfry.notifications where leased')).toHaveLength(16);

  silent.answers.clear();
  for (const response of held) response.writeHead(201).end();
  await Promise.all([settled(deployment), gateways[1].start()]);
  expect(new Set((await device.changes()).map((one) => one.topic))).toEqual(new Set(topics));
});

test('a full topic takes no new subscriber', async () => {
  // The limit is judged by the lowest 64th of the ids.
  await crowd(1_600, { idSql: `lpad(n::text, 32, '0')::uuid` });
  const refused = await servers[0].subscribe([topic], Device.at(service).clientData());
  expectProblem(refused, 429, 'topic_full');
});

test('when a gateway is killed during a fan-out, the other sends the rest', async () => {
  const { paths, reached } = await crowd(400);
  // The second is held still, so that the first has all the work.
  gateways[1].child.signal('SIGSTOP');
  // What is under way at the kill is not answered, and does not count as having arrived.
  const unanswered = [];
  for (const path of paths) {
    service.answers.set(path, (request, response) => {
      if (reached().length > 100) unanswered.push(request);
      else response.writeHead(201).end();
    });
  }
  await servers[0].push(topic);
  await until(() => unanswered.length > 0);
  await gateways[0].stop('SIGKILL');
  service.answers.clear();
  service.requests = service.requests.filter((request) => !unanswered.includes(request));
  expect(new Set(reached()).size).toBeLessThan(400);
  gateways[1].child.signal('SIGCONT');

  // The leases are run down, and not waited for.
  await until(async () => {
    await deployment.sql('update belfry.notifications set due_at = now() where leased');
    return new Set(reached()).size === 400;
  });
  await settled(deployment);
  expect([...new Set(reached())].sort()).toEqual(paths.sort());
});

describe('the DAV front in a process of its own', () => {
  let davServer, front, app;
  beforeAll(async () => {
    davServer = await Recorder.start({ tls: false });
    actAsCollection(davServer, '/shared/');
    const davPort = await freePort();
    const limits = { subscribeRate: 0.01, trustedProxy: '127.0.0.1' };
    front = await nodeOf(['dav'], { davUpstream: davServer.origin, davPort, ...limits });
    app = new CalendarApp(deployment, `https://localhost:${davPort}`);
  });

  /** At this rate, each client may subscribe once. The address is only a header's text. */
  const post = (client, path, body) =>
    app.request('POST', path, body, { 'x-forwarded-for': `127.0.1.${client}` });

  test("the DAV server is told a client's whole address", async () => {
    await app.request('PUT', '/shared/whose', 'x', { 'x-forwarded-for': '[2001:db8::7]:4711' });
    expect(davServer.sentTo('/shared/whose')[0].headers['x-forwarded-for']).toBe('2001:db8::7');
  });

  test('a client that subscribes too fast gets 429 in both protocols, and can still write', async () => {
    actAsCollection(davServer, '/limited/');
    const device = Device.at(service);
    const topics = [await app.topicOf('/limited/')];
    const subscribe = subscribeOf(topics, servers[1].transportUri, device.clientData());
    const ways = [
      (client) => post(client, '/limited/', pushRegisterOf(device)),
      (client) => post(client, '/.belfry/subscribe', subscribe),
    ];
    expect([(await ways[0](1)).status, (await ways[1](2)).status]).toEqual([204, 200]);

    const asked = davServer.requests.length;
    for (const way of ways) {
      for (const client of [1, 2]) expectPassing(await way(client), 429, 'rate_limited');
    }
    expect(davServer.requests).toHaveLength(asked);
    expect((await post(1, '/limited/', '<share/>')).status).toBe(201);
    await settled(deployment);
  });

  test('with 1,000 requests waiting for the server, the next gets 503 until they end', async () => {
    const held = [];
    davServer.answers.set('/slow', (_, response) => held.push(response));
    const session = app.http.connect(app.origin);
    const waiting = inParallel(1_000, 1_000, () =>
      app.http.h2('GET', `${app.origin}/slow`, { session }),
    );
    await until(() => held.length === 1_000);
    expectPassing(await app.request('GET', '/next'), 503, 'overloaded');
    expect(davServer.sentTo('/next')).toEqual([]);

    for (const response of held) response.end();
    expect(new Set((await waiting).map(({ status }) => status))).toEqual(new Set([200]));
    expect((await app.request('GET', '/next')).status).toBe(201);
  });

  test('of the requests that wait, an address with half gets no more, and others are served', async () => {
    const held = [];
    davServer.answers.set('/slow', (_, response) => held.push(response));
    const session = app.http.connect(app.origin);
    const get = (client, path, options) => {
      const headers = { 'x-forwarded-for': `127.0.1.${client}` };
      return app.http.h2('GET', app.origin + path, { headers, ...options });
    };
    // Among others, the node lets one address have only 512 at work.
    const waiting = inParallel(1_000, 1_000, (n) => get(n < 505 ? 11 : 12, '/slow', { session }));
    await until(() => held.length === 1_000);
    expectPassing(await get(11, '/next'), 429, 'node_share_used');
    expect([(await get(12, '/next')).status, (await get(13, '/next')).status]).toEqual([201, 201]);

    for (const response of held) response.end();
    await waiting;
    expect((await get(11, '/next')).status).toBe(201);
  });

  /** One calendar under two paths, with a sync token like Radicale's. Returns a device on the second. */
  async function sharedCalendar(client, first, second) {
    let token;
    const change = () => (token = `http://radicale.org/ns/sync/${randomBytes(32).toString('hex')}`);
    change();
    for (const path of [first, second]) {
      actAsCalendar(davServer, path, () => `<d:sync-token>${token}</d:sync-token>`, change);
    }
    const device = Device.at(service);
    expect((await post(client, second, pushRegisterOf(device))).status).toBe(204);
    return device;
  }

  test('a node that starts later knows which paths are one calendar', async () => {
    const device = await sharedCalendar(5, '/a/cal/', '/b/family/');
    const davPort = await freePort();
    const later = await nodeOf(['dav'], { davUpstream: davServer.origin, davPort });
    const writer = new CalendarApp(deployment, `https://localhost:${davPort}`);
    await writer.request('PUT', '/a/cal/a.ics', 'event');
    await settled(deployment);
    expect(await device.texts()).toEqual([
      expect.stringContaining(await app.topicOf('/b/family/')),
    ]);
    await later.stop();
  });

  test('a write made while the database is away is told afterwards', async () => {
    const device = await Device.on(deployment);
    await post(3, '/shared/', pushRegisterOf(device));
    const sharer = await sharedCalendar(6, '/c/cal/', '/d/family/');

    await deployment.postgres.stop();
    await until(async () => (await front.readiness()).status === 503);
    await app.addEvent('/shared/');
    expect((await app.request('PUT', '/c/cal/a.ics', 'event')).status).toBe(201);
    expect((await app.propfind('/d/family/', '<sync-token/>')).status).toBe(207);
    expectProblem(await post(4, '/shared/', pushRegisterOf(device)), 503, 'database_unavailable');
    expectProblem(await servers[1].push({ topic, timestamp }), 503, 'database_unavailable');
    await deployment.postgres.start();
    const [message] = await until(async () => (await device.texts()).length > 0 && device.texts());
    expect(textIn(message, 'topic')).toBe(await app.topicOf('/shared/'));
    await until(() => service.sentTo(sharer.path).length > 0);
    expect(textIn((await sharer.texts())[0], 'topic')).toBe(await app.topicOf('/d/family/'));
  });
});
