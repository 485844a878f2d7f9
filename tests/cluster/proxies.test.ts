import { Authority } from '../support/servers/authority.ts';
import { run } from '../support/child.ts';
import { clientsOf } from '../support/belfry/control.ts';
import { expectDelivery } from '../support/checks/expect-delivery.ts';
import { startHaproxy } from '../support/servers/haproxy.ts';
import { at, Http, linkOf } from '../support/clients/http.ts';
import { eventMonitor, stored } from '../support/clients/monitors.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { freePort } from '../support/scratch.ts';
import { Socket } from '../support/clients/socket.ts';

const cluster = onDemand();
const authority = new Authority();
const certificate = authority.issue();
const http = new Http(authority);
/** One subscription for each client address, so a 429 shows which address a node saw. */
const oneEach = { subscribeRate: 0.001 };

let lastAddress = 10;
const newAddress = () => `127.0.0.${++lastAddress}`;

function subscribeFrom(node, localAddress, headers = {}) {
  return http.h1('POST', `${node.origin}/subscribe`, { localAddress, family: 4, headers });
}

/** HTTP/1.1, server push, an event stream and WebSocket, all at `node`. */
async function expectEveryProtocol(node) {
  const { headers } = await subscribeFrom(node, newAddress());
  const url = at(node, headers.location);
  const push = at(node, linkOf(headers, 'push'));
  const body = 'x'.repeat(8_000);
  expect((await http.h1('POST', push, { headers: { ttl: '60' }, body })).status).toBe(201);
  expect((await stored(http, url)).texts).toEqual([body]);
  expect((await stored(http, url, {}, eventMonitor)).texts).toEqual([body]);

  const socket = await Socket.greet(authority, {}, { node, localAddress: newAddress(), family: 4 });
  await http.send(at(node, (await socket.register()).pushEndpoint), 'by socket');
  await socket.notified(1);
  expect(socket.texts).toEqual(['by socket']);
  await socket.close();
}

describe('--tls off', () => {
  let node;
  beforeAll(async () => {
    node = await cluster.add({ tls: 'off', ...oneEach, trustedProxy: '127.0.0.2,127.0.0.4/31' });
  });
  afterAll(() => node.stop());

  test('serves HTTP/1.1, h2c and WebSocket on one port', () => expectEveryProtocol(node));

  test('answers a request that offers "Upgrade: h2c" over HTTP/1.1, body and all', async () => {
    const { url, push } = await http.subscribe({ node });
    const curl = ['-si', '--ipv4', '--http2', '-H', 'TTL: 60', '-d', 'offered', push];
    expect((await run('curl', curl)).stdout).toMatch(/^HTTP\/1.1 201 /);
    expect((await stored(http, url)).texts).toEqual(['offered']);
  });

  test('believes X-Forwarded-For only as far as trusted proxies wrote it', async () => {
    const steps = [
      ['127.0.0.2', '192.0.2.1', 201],
      ['127.0.0.2', '192.0.2.2', 201],
      ['127.0.0.5', '192.0.2.1', 429],
      ['127.0.0.2', '192.0.2.1, 127.0.0.4', 429],
      ['127.0.0.2', '192.0.2.3, 192.0.2.1', 429],
      ['127.0.0.3', '192.0.2.1', 201],
      ['127.0.0.3', '192.0.2.4', 429],
      ['127.0.0.2', '2001:db8::1', 201],
      ['127.0.0.2', '2001:db8::2', 429],
    ];
    for (const [peer, forwarded, expected] of steps) {
      const { status } = await subscribeFrom(node, peer, { 'x-forwarded-for': forwarded });
      expect([peer, forwarded, status]).toEqual([peer, forwarded, expected]);
    }
  });
});

const asWritten = (text) => text;
const version1 = (text) => text.replaceAll('send-proxy-v2', 'send-proxy');

async function balance(nodes, edit) {
  const port = await freePort();
  const child = await startHaproxy({ port, certificate, nodes, edit });
  return { origin: `https://localhost:${port}`, child };
}

describe.each([
  ['ends TLS', { tls: 'off' }, asWritten],
  [
    'passes TLS through',
    { tlsCert: certificate.cert, tlsKey: certificate.key },
    (text) => text.replace(/ ssl crt .*/, ''),
  ],
])('behind a HAProxy that %s', (_, settings, editTls) => {
  let node;
  beforeAll(async () => {
    node = await cluster.add({ ...settings, ...oneEach, proxyProtocol: true });
  });
  afterAll(() => node.stop());

  test.each([
    [1, version1],
    [2, asWritten],
  ])('PROXY version %d carries every protocol, and the address of the client', async (_, edit) => {
    const front = await balance([node, node], (text) => edit(editTls(text)));
    await expectEveryProtocol(front);

    const localAddress = newAddress();
    const session = http.connect(front.origin, { localAddress, family: 4 });
    expect((await http.h2('POST', `${front.origin}/subscribe`, { session })).status).toBe(201);
    const forged = { 'x-forwarded-for': '192.0.2.9' };
    expect((await subscribeFrom(front, localAddress, forged)).status).toBe(429);
    await front.child.stop('SIGKILL');
  });

  test('a connection without the header is closed', async () => {
    await expect(subscribeFrom(node, newAddress())).rejects.toMatchObject({ code: 'ECONNRESET' });
  });
});

test('the header of a proxy that is not trusted is ignored', async () => {
  const settings = { tls: 'off', proxyProtocol: true, trustedProxy: '127.0.0.2' };
  const node = await cluster.add({ ...settings, ...oneEach });
  const front = await balance([node, node]);
  expect((await subscribeFrom(front, newAddress())).status).toBe(201);
  expect((await subscribeFrom(front, newAddress())).status).toBe(429);
  await Promise.all([node.stop(), front.child.stop('SIGKILL')]);
});

test('HAProxy takes a draining node out of rotation', async () => {
  const settings = { tls: 'off', proxyProtocol: true, subscribeRate: 0, drainSeconds: 3_600 };
  const nodes = await cluster.addAll(settings, settings);
  const front = await balance(nodes);
  const connect = async (count) => {
    for (let n = 0; n < count; n++) await Socket.greet(authority, {}, { node: front });
  };
  await connect(6);
  const before = await Promise.all(nodes.map(clientsOf));
  expect(Math.min(...before)).toBeGreaterThan(1);

  nodes[0].child.signal('SIGTERM');
  await front.child.printed(/belfry\/one is DOWN.*503/);
  await connect(4);
  expect(await Promise.all(nodes.map(clientsOf))).toEqual([before[0] - 1, before[1] + 4]);
  await expectDelivery(http, front);
});
