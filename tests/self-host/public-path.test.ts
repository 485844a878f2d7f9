import { once } from 'node:events';
import { WebSocket } from 'ws';
import { agentOf, senderOf } from '../client/parties.ts';
import { ApplicationServer, Device } from '../dav/parties.ts';
import { belfry, freePorts } from '../support/belfry/command.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { Http, linkOf } from '../support/clients/http.ts';
import { pushMonitor, ways } from '../support/clients/monitors.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { freePort } from '../support/scratch.ts';
import { Socket } from '../support/clients/socket.ts';
import { vapidSigner } from '../support/clients/vapid-signer.ts';
import { until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
const upToToken = (url) => url.replace(/[^/]+$/, '');

/** Each service is under a path of its own, and each path is also the name of a route. */
let node, urls, older;
beforeAll(async () => {
  const ports = await freePorts();
  const first = await cluster.add(ports);
  const agent = agentOf({ url: first.origin, ca: cluster.ca });
  older = { subscription: await agent.subscribe(), saved: agent.save() };
  agent.close();
  await first.stop();

  urls = {
    connectionUrl: `${first.origin}/subscribe`,
    ingressUrl: `${first.origin}/push`,
    receiptUrl: `${first.origin}/message/caf%C3%A9`,
    gatewayUrl: `${first.origin}/gateway`,
  };
  node = await cluster.add({
    ...{ ...ports, ...urls, publicUrl: `${first.origin}/belfry/`, gatewayToken: 'secret' },
    ...{ redirectUrl: 'https://other.test/belfry/', drainSeconds: 3_600 },
  });
});

const subscribe = (options) => http.subscribe({ node: { origin: urls.connectionUrl }, ...options });

test.each(ways)('by %s, each URL has the path of its service, and works', async (_, open) => {
  const { url, push, set } = await subscribe();
  const sent = await http.send(push, 'ring', { prefer: 'respond-async' });
  const [monitor, receipts] = [await open(http, set), await open(http, sent.receipts)];
  const [message] = await monitor.received(1);
  expect([url, set, message.location, push, sent.location, sent.receipts].map(upToToken)).toEqual([
    `${urls.connectionUrl}/subscription/`,
    `${urls.connectionUrl}/subscription-set/`,
    `${urls.connectionUrl}/message/`,
    `${urls.ingressUrl}/push/`,
    `${urls.ingressUrl}/message/`,
    `${urls.receiptUrl}/receipt-subscription/`,
  ]);
  expect(message.push ?? linkOf(message.headers, 'push')).toBe(push);
  expect((await http.acknowledge(message.location)).status).toBe(204);
  expect(await receipts.received(1)).toMatchObject([{ status: 204, location: sent.location }]);
  for (const one of [monitor, receipts]) one.close();
});

test('a link is taken back with its path, or without', async () => {
  const { push, set } = await subscribe();
  const { receipts } = await http.send(push, '', { prefer: 'respond-async' });
  for (const linked of [set, set.replace(urls.connectionUrl, node.origin)]) {
    expect((await subscribe({ set: linked })).set).toBe(set);
  }
  for (const linked of [receipts, receipts.replace(urls.receiptUrl, '')]) {
    const link = `<${linked}>; rel="urn:ietf:params:push:receipt"`;
    expect((await http.send(push, '', { prefer: 'respond-async', link })).receipts).toBe(receipts);
  }
});

test('an endpoint is found with the path or without, damaged or as a Matrix pushkey', async () => {
  const { push } = await subscribe();
  const token = push.split('/').at(-1);
  const paths = ['/push/push/T', '/push/T', '/push/push/T/', '/push/T/', '/push//push//T%20'];
  const endpoints = paths.map((path) => node.origin + path.replace('T', token));
  for (const endpoint of endpoints) {
    const answers = [await http.send(endpoint), await http.h2('GET', endpoint)];
    expect([endpoint, ...answers.map(({ status }) => status)]).toEqual([endpoint, 201, 200]);
  }
  const foreign = `${node.origin}/other/push/${'A'.repeat(32)}`;
  const earlier = `${node.origin}/earlier/push/${token}`;
  const devices = [...endpoints, earlier, foreign].map((pushkey) => ({ pushkey }));
  const body = JSON.stringify({ notification: { devices } });
  const { text } = await http.h1('POST', `${node.origin}/_matrix/push/v1/notify`, { body });
  expect(JSON.parse(text)).toEqual({ rejected: [foreign] });
});

test('the audience of VAPID is the origin, with or without the path', async () => {
  const signer = vapidSigner(node.origin);
  const { push } = await subscribe({ key: signer.key });
  for (const aud of [node.origin, urls.ingressUrl, `${urls.ingressUrl}/`]) {
    expect((await http.send(push, '', signer.headers({ aud }))).status).toBe(201);
  }
  const refused = await http.send(push, '', signer.headers({ aud: 'https://other.test/push' }));
  expectProblem(refused, 403, 'vapid_invalid', `include "${node.origin}"`);
});

test.each(['/subscribe', '/subscribe/', '/belfry', '/', '/subscribe/simplepush', '/simplepush'])(
  'the WebSocket at %s speaks its protocol',
  async (path) => {
    const socket = await Socket.greet(
      cluster,
      {},
      { node, path, protocols: ['push-notification'] },
    );
    expect(socket.greeting.use_webpush).toBe(path.endsWith('simplepush') ? undefined : true);
    expect(upToToken((await socket.register()).pushEndpoint)).toBe(`${urls.ingressUrl}/push/`);
    await socket.close();
  },
);

test.each(['push', 'event-stream'])(
  'over %s the library reads a subscription from before the path, and makes a new one',
  async (transport) => {
    const options = { ca: cluster.ca, transport };
    const agent = agentOf({ ...options, url: `${node.origin}/belfry/`, saved: older.saved });
    const sender = senderOf(options);
    const subscriptions = [older.subscription, await agent.subscribe()];
    const messages = agent.messages();
    for (const subscription of subscriptions) {
      const { receipt } = await sender.send(subscription, 'ring', { receipt: true });
      const { value: message } = await messages.next();
      expect(message).toMatchObject({ text: 'ring', endpoint: subscription.endpoint });
      await message.acknowledge();
      expect(await receipt).toEqual({ outcome: 'delivered' });
    }
    agent.close();
    await sender.close();
  },
);

test('the gateway names its path, and knows its own endpoints from a neighbour’s', async () => {
  const server = new ApplicationServer(cluster, 'secret', { ...node, origin: urls.gatewayUrl });
  const deployment = { ca: cluster.ca, connection: [node] };
  const [device, old] = [await Device.on(deployment), await Device.on(deployment)];
  old.endpoint = old.endpoint.replace(urls.ingressUrl, node.origin);
  for (const one of [device, old]) {
    const { json } = await server.subscribe(['news'], one.clientData());
    expect(json).toEqual({ 'push-url': `${urls.gatewayUrl}/gateway` });
    await until(async () => (await one.texts()).length > 0, 'the greeting');
  }
  // It would be sent over the network, which is not allowed to loopback.
  device.endpoint = device.endpoint.replace(urls.ingressUrl, `${node.origin}/neighbour`);
  expectProblem(await server.subscribe(['news'], device.clientData()), 403, 'destination_refused');
});

test('the DAV front has the host of the public URL, without its path', async () => {
  const [davPort, closedPort] = [await freePort(), await freePort()];
  const davUpstream = `http://127.0.0.1:${closedPort}`;
  const publicUrl = 'https://example.org/push';
  const dav = await cluster.add({ publicUrl, davUpstream, davPort }, ['dav']);
  expect(dav.log).toContain(`"url":"https://example.org:${davPort}"`);
  expect((await http.h1('GET', `${dav.origin}/push/healthz`)).status).toBe(200);
});

test("the console's trial gives out URLs that work", async () => {
  const socket = new WebSocket(`${node.admin.replace('http', 'ws')}/console/trial`);
  await once(socket, 'open');
  socket.send(JSON.stringify({ type: 'subscribe', token: '' }));
  const { push, receipts } = JSON.parse((await once(socket, 'message'))[0]);
  expect(upToToken(push)).toBe(`${urls.ingressUrl}/push/`);
  const link = `<${receipts}>; rel="urn:ietf:params:push:receipt"`;
  expect((await http.send(push, '', { prefer: 'respond-async', link })).receipts).toBe(receipts);
  socket.close();
});

test('inspect and bench take URLs with a path', async () => {
  const { url, push } = await subscribe();
  await http.send(push, 'ring');
  const monitor = pushMonitor(http, url);
  await monitor.received(1);
  const [inspected, loaded] = await Promise.all([
    belfry(['admin', 'inspect', push, '--control-url', node.control]),
    belfry([
      ...['bench', '--url', urls.connectionUrl, '--data-dir', cluster.dataDir, '--json'],
      ...['--protocol', 'push', '--receivers', '2', '--in-flight', '1', '--seconds', '1'],
      ...['--warm-up', '0', '--rate', '50'],
    ]),
  ]);
  monitor.close();
  expect(inspected).toMatchObject({ code: 0, stdout: expect.stringMatching(/^Connected +yes/) });
  expect(loaded.code).toBe(0);
  expect(JSON.parse(loaded.stdout)).toMatchObject({ refused: {}, missing: 0 });
});

test('the one path that cannot work stops the start', async () => {
  const flags = ['--data-dir', cluster.dataDir, '--public-url', 'https://localhost/simplepush/'];
  const { code, stderr } = await belfry(['serve', ...flags]);
  expect(code).not.toBe(0);
  expect(stderr).toMatch(/--public-url cannot have the path \/simplepush.*Choose another/);
});

test('a draining node redirects to a URL with a path', async () => {
  // The second is moved off only after half an hour.
  for (let count = 0; count < 2; count++) await Socket.greet(cluster, {}, { node });
  node.child.signal('SIGTERM');
  await until(async () => (await node.readiness()).state === 'draining');
  const { status, headers } = await http.h1('POST', `${urls.connectionUrl}/subscribe?token=a`);
  expect([status, headers.location]).toEqual([307, 'https://other.test/belfry/subscribe?token=a']);
});
