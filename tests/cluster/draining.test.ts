import { once } from 'node:events';
import { call, clientsOf } from '../support/belfry/control.ts';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { at, collect, Http, responseOf } from '../support/clients/http.ts';
import { eventMonitor, proveOpen, pushMonitor, stored } from '../support/clients/monitors.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { Socket } from '../support/clients/socket.ts';
import { inParallel, until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
const cleanExit = { code: 0, signal: null };
let other;

beforeAll(async () => {
  other = await cluster.add();
});

const draining = (node) => until(async () => (await node.readiness()).state === 'draining');

/** A drain moves the first client off at once, and the second only halfway through. */
async function holdOpen(node) {
  await Socket.greet(cluster, {}, { node });
  return Socket.greet(cluster, {}, { node });
}

test.each([
  ['SIGTERM', (node) => node.child.signal('SIGTERM')],
  ['the command', (node) => call(other, 'Drain', { node: node.control })],
])('%s moves each kind of client off in turn, and loses nothing', async (_, drain) => {
  const node = await cluster.add({ drainSeconds: 1.5 });
  const [pushed, streamed] = await inParallel(2, 2, () => http.subscribe({ node }));
  const byPush = await proveOpen(http, pushMonitor(http, pushed.url), pushed.push);
  const goaway = once(byPush.session, 'goaway');
  const byEvents = await eventMonitor(http, streamed.url);
  const socket = await Socket.greet(cluster, {}, { node });
  const simple = await Socket.greet(cluster, {}, { node, path: '/simplepush' });
  await http.send(pushed.push, 'unacknowledged');
  await byPush.received(1);

  const began = performance.now();
  await drain(node);
  const endings = [byPush.ended(), byEvents.ended(), socket.closed(), simple.closed()];
  const times = await Promise.all(endings.map((one) => one.then(() => performance.now() - began)));
  // A slow machine can only make them later.
  for (const [turn, time] of times.entries()) expect(time).toBeGreaterThan((turn * 1_500) / 4);
  expectPassing(byPush.ending, 503, 'draining');
  expect((await goaway)[0]).toBe(0);
  expect(byEvents.ending).toMatchObject({ status: 503, json: { code: 'draining' } });
  expect([socket.closing.code, simple.closing.code]).toEqual([1012, 1012]);
  expect(await node.child.exited).toEqual(cleanExit);
  expect((await stored(http, at(other, pushed.url))).texts).toEqual(['unacknowledged']);
});

test('a draining node is unready and takes no client, but serves those it has', async () => {
  const altSvc = 'h2="other.test:443"; ma=60';
  const node = await cluster.add({ drainSeconds: 3_600, redirectUrl: other.origin, altSvc });
  const { url } = await http.subscribe({ node });
  const staying = await holdOpen(node);
  const { pushEndpoint } = await staying.register();
  node.child.signal('SIGTERM');
  await draining(node);
  expect((await node.readiness()).status).toBe(503);
  expect((await fetch(`${node.admin}/healthz`)).status).toBe(200);

  expectPassing(await http.h1('GET', url), 503, 'draining');
  expect((await (await Socket.open(cluster, { node })).closed()).code).toBe(1012);
  for (const version of ['h1', 'h2']) {
    expect(await http[version]('POST', `${node.origin}/subscribe?token=a%26b`)).toMatchObject({
      status: 307,
      headers: { location: `${other.origin}/subscribe?token=a%26b`, 'alt-svc': altSvc },
    });
  }

  const { receipts } = await http.send(pushEndpoint, 'late', { prefer: 'respond-async' });
  staying.acknowledge((await staying.notified(1))[0]);
  await staying.close();
  // With nobody left, it does not wait out the hour.
  expect(await node.child.exited).toEqual(cleanExit);
  expect((await stored(http, at(other, receipts))).items).toMatchObject([{ status: 204 }]);
});

test('requests under way are finished after the port has closed', async () => {
  const node = await cluster.add({ requestTimeout: 60 }, ['ingress']);
  const { url, push } = await http.subscribe({ node: other });
  const headers = { ttl: '60', expect: '100-continue' };
  const h1 = http.openH1('POST', at(node, push), { headers });
  const session = http.connect(node.origin);
  const h2 = session.request({ ':method': 'POST', ':path': new URL(push).pathname, ...headers });
  await Promise.all([once(h1, 'continue'), once(h2, 'continue')]);

  node.child.signal('SIGTERM');
  await once(session, 'goaway');
  await expect(http.h1('POST', at(node, push))).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  expect((await responseOf(h2.end('over HTTP/2'))).status).toBe(201);
  const [response] = await once(h1.end('over HTTP/1.1'), 'response');
  expect((await collect(response, response.statusCode, response.headers)).status).toBe(201);
  expect(await node.child.exited).toEqual(cleanExit);
  expect((await stored(http, url)).texts).toEqual(['over HTTP/2', 'over HTTP/1.1']);
});

test('without a redirect a draining node still subscribes, and Ctrl-C cuts the drain short', async () => {
  const node = await cluster.add({ drainSeconds: 3_600 });
  const staying = await holdOpen(node);
  await call(node, 'Drain', { node: node.control });
  expect((await http.h1('POST', `${node.origin}/subscribe`)).status).toBe(201);
  expect(await clientsOf(node)).toBe(1);
  expect(await node.stop('SIGINT')).toEqual(cleanExit);
  expect((await staying.closed()).code).toBe(1012);
});
