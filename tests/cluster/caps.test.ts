import { once } from 'node:events';
import { connect } from 'node:net';
import pg from 'pg';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { at, Http } from '../support/clients/http.ts';
import { stored } from '../support/clients/monitors.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { onRelease } from '../support/scratch.ts';
import { Socket } from '../support/clients/socket.ts';
import { inParallel, until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
let plain, capped, guarded;

beforeAll(async () => {
  [plain, capped, guarded] = await cluster.addAll(
    { maxBacklog: 5, pushRate: 0 },
    {
      maxBacklog: 5,
      maxStored: 20,
      maxSetSize: 2,
      maxReceiptSubscriptions: 2,
      maxHeaderSize: 2_048,
    },
    { subscribeToken: 'a+b', maxStreams: 7 },
  );
});

const subscribe = (node, options = {}) => http.h2('POST', `${node.origin}/subscribe`, options);

function untilStatus(status, ask) {
  return until(async () => {
    const response = await ask();
    return response.status === status && response;
  }, `a ${status}`);
}

test('--max-backlog is exact when two nodes race, and a replacement is taken', async () => {
  const { url, push } = await http.subscribe({ node: plain });
  await http.send(push, 'old', { topic: 'a' });
  const answers = await inParallel(20, 20, (n) => http.send(at(n % 2 ? plain : capped, push), 'x'));
  const refusals = answers.filter(({ status }) => status !== 201);
  expect(refusals).toHaveLength(16);
  for (const refusal of refusals) expectPassing(refusal, 429, 'backlog_full');
  expect((await http.send(at(capped, push), 'new', { topic: 'a' })).status).toBe(201);
  expect((await stored(http, url)).texts).toEqual(['x', 'x', 'x', 'x', 'new']);
  await http.h2('DELETE', url);
});

test('--max-stored counts what any node took, spares TTL 0, and lifts when there is room', async () => {
  const { set } = await http.subscribe({ node: plain });
  await inParallel(20, 5, async () => http.send((await http.subscribe({ node: plain, set })).push));
  const { push } = await http.subscribe({ node: capped });
  const send = () => http.send(push, '', { topic: 'one' });
  expectPassing(await untilStatus(503, send), 503, 'storage_full');
  expect((await http.send(push, '', { ttl: '0' })).status).toBe(201);
  await http.h2('DELETE', set);
  await untilStatus(201, send);
});

test('--max-receipt-subscriptions refuses a new one, and not one that exists', async () => {
  const { push } = await http.subscribe({ node: capped });
  const headers = { prefer: 'respond-async', topic: 'one' };
  const { receipts } = await http.send(push, '', headers);
  await http.send(push, '', headers);
  const refusal = await untilStatus(429, () => http.send(push, '', headers));
  expectPassing(refusal, 429, 'receipt_subscriptions_full');
  const link = `<${receipts}>; rel="urn:ietf:params:push:receipt"`;
  expect((await http.send(push, '', { ...headers, link })).status).toBe(202);
});

test('--max-set-size holds over HTTP and both WebSocket dialects', async () => {
  const { set, url } = await http.subscribe({ node: capped });
  const headers = { link: `<${set}>; rel="urn:ietf:params:push:set"` };
  const answers = await inParallel(4, 4, () => subscribe(capped, { headers }));
  expect(answers.map(({ status }) => status).sort()).toEqual([201, 429, 429, 429]);
  expectPassing(await subscribe(capped, { headers }), 429, 'set_full');
  await http.h2('DELETE', url);
  expect((await subscribe(capped, { headers })).status).toBe(201);

  for (const [path, status] of Object.entries({ '/': 429, '/simplepush': 500 })) {
    const socket = await Socket.greet(cluster, {}, { node: capped, path });
    expect(await inParallel(3, 1, () => socket.register())).toMatchObject([
      { status: 200 },
      { status: 200 },
      { status, error: 'set_full' },
    ]);
  }
});

test('--max-streams is announced, and a client that keeps to it is served', async () => {
  const session = http.connect(guarded.origin);
  const headers = { authorization: 'Bearer a+b' };
  expect((await once(session, 'remoteSettings'))[0].maxConcurrentStreams).toBe(7);
  const answers = await inParallel(20, 20, () => subscribe(guarded, { session, headers }));
  expect(answers.map(({ status }) => status)).toEqual(Array(20).fill(201));
});

test.each(['h1', 'h2'])('--max-header-size gives 431 over %s', async (version) => {
  const ask = (size) =>
    http[version]('POST', `${capped.origin}/subscribe`, { headers: { pad: 'x'.repeat(size) } });
  expectProblem(await ask(2_049), 431, 'headers_too_large', /2048/);
  expect((await ask(1_800)).status).toBe(201);
});

describe('--subscribe-token', () => {
  test('is needed to subscribe over HTTP, and for nothing else', async () => {
    for (const headers of [{}, { authorization: 'Bearer a' }, { authorization: 'Basic a+b' }]) {
      const refusal = await subscribe(guarded, { headers });
      expectProblem(refusal, 401, 'subscribe_token_required');
      expect(refusal.headers['www-authenticate']).toBe('Bearer');
    }
    const made = await subscribe(guarded, { headers: { authorization: 'bearer a+b' } });
    expect((await stored(http, made.headers.location)).ending.status).toBe(204);
    expect((await http.h1('POST', `${guarded.origin}/subscribe?token=a+b`)).status).toBe(201);
  });

  test.each([
    ['/', /"status":401/],
    ['/simplepush', /^Closed .*4401/],
  ])('is needed to register on %s', async (path, refusal) => {
    const greet = (hello, options) =>
      Socket.greet(cluster, hello, { node: guarded, path, ...options });
    const sets = () => cluster.sql('select count(*) from belfry.sets');
    const before = await sets();
    const stranger = await greet({ use_webpush: true }, { path: `${path}?token=wrong` });
    expect(await stranger.register().then(JSON.stringify, ({ message }) => message)).toMatch(
      refusal,
    );
    expect(await sets()).toEqual(before);

    const byQuery = await greet({}, { path: `${path}?token=a+b` });
    const byHeader = await greet({}, { headers: { authorization: 'Bearer a+b' } });
    for (const socket of [byQuery, byHeader]) expect((await socket.register()).status).toBe(200);
    expect((await greet({ uaid: byQuery.uaid })).uaid).toBe(byQuery.uaid);
  });
});

describe('--max-connections', () => {
  async function fill(settings) {
    const node = await cluster.add({ maxConnections: 2, requestTimeout: 60, ...settings });
    return { node, sockets: await inParallel(2, 1, () => Socket.greet(cluster, {}, { node })) };
  }

  test('gives 503 to the next 128, closes the rest, and lifts when one leaves', async () => {
    const { node, sockets } = await fill({});
    const surplus = await inParallel(130, 1, async () => {
      const socket = connect(node.settings.port, '127.0.0.1').resume();
      onRelease(() => socket.destroy());
      await once(socket, 'connect');
      return socket;
    });
    await until(() => surplus[129].destroyed && surplus[128].destroyed);
    expect(surplus.filter((socket) => socket.destroyed)).toHaveLength(2);
    await Promise.all(surplus.slice(0, 128).map((socket) => once(socket.end(), 'close')));

    for (const version of ['h1', 'h2']) {
      expectPassing(await http[version]('POST', `${node.origin}/subscribe`), 503, 'overloaded');
    }
    await expect(Socket.open(cluster, { node })).rejects.toThrow('503');
    expect((await sockets[0].register()).status).toBe(200);
    await sockets[1].close();
    await untilStatus(201, () => http.h1('POST', `${node.origin}/subscribe`));
    await node.stop();
  });

  test('RFC 8030 §7.1: a full node redirects new subscriptions, and nothing else', async () => {
    const { node } = await fill({ redirectUrl: plain.origin });
    const { status, headers } = await subscribe(node);
    expect([status, headers.location]).toEqual([307, `${plain.origin}/subscribe`]);
    const { push } = await http.subscribe({ node: plain });
    expectPassing(await http.h1('POST', at(node, push)), 503, 'overloaded');
    await node.stop();
  });
});

test('while the database is stuck, what exceeds the queue gets 503, and the node recovers', async () => {
  const { push } = await http.subscribe({ node: plain });
  const blocker = new pg.Client(cluster.databaseUrl);
  await blocker.connect();
  await blocker.query('begin; select from belfry.subscriptions for update');

  // One address alone may not have this much at work.
  const sessions = Array.from({ length: 10 }, (_, n) =>
    http.connect(push, { localAddress: `127.0.0.${n + 2}`, family: 4 }),
  );
  const headers = { ttl: '60', topic: 'one' };
  const refusals = [];
  const answers = inParallel(4_500, 4_500, async (n) => {
    const response = await http.h2('POST', push, { headers, session: sessions[n % 10] });
    if (response.status !== 201) refusals.push(response);
  });
  // 256 are in the statement that is stuck, and 4,096 may wait behind it.
  const overloaded = () => refusals.filter(({ json }) => json.code === 'overloaded');
  await until(() => overloaded().length >= 4_500 - 256 - 4_096);
  await blocker.end();
  await answers;
  expectPassing(overloaded()[0], 503, 'overloaded');
  expect(new Set(refusals.map(({ status }) => status))).toEqual(new Set([503]));
  expect((await http.send(push)).status).toBe(201);
});

test('TTL 0 gets 503 while NATS is down, and a message with a TTL is taken', async () => {
  const { url, push } = await http.subscribe({ node: plain });
  await cluster.nats.kill();
  expectPassing(await http.send(push, 'now', { ttl: '0' }), 503, 'bus_unavailable');
  expect((await http.send(push, 'kept')).status).toBe(201);
  expect((await stored(http, url)).texts).toEqual(['kept']);
  expect((await plain.readiness()).status).toBe(200);
  await cluster.nats.start();
  await untilStatus(201, () => http.send(push, 'now', { ttl: '0' }));
});
