import { randomUUID } from 'node:crypto';
import { commandsOf } from '../client/parties.ts';
import { Authority } from '../support/servers/authority.ts';
import { belfry } from '../support/belfry/command.ts';
import { Http, linkOf } from '../support/clients/http.ts';
import { exampleOf, settingsIn } from '../support/manual.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { freePort } from '../support/scratch.ts';
import { Socket } from '../support/clients/socket.ts';
import { vapidSigner } from '../support/clients/vapid-signer.ts';
import { startCaddy, startNginx } from './front-proxies.ts';

const cluster = onDemand();
const authority = new Authority();
const certificate = authority.issue();
const http = new Http(authority);

let lastAddress = 10;
const newClient = () => ({ localAddress: `127.0.0.${++lastAddress}`, family: 4 });

/** A node that is started as the manual says, for a proxy at `port`. */
async function siteOf(example, more) {
  const port = await freePort();
  const origin = `https://localhost:${port}`;
  const command = exampleOf('self-host.md', `--tls off --public-url ${example}`).trim();
  const settings = settingsIn(command.replace(new URL(example).origin, origin));
  const node = await cluster.add({ ...settings, ...more });
  return { port, origin, node, certificate, url: settings['public-url'] };
}

let whole, underPath, quick;
beforeAll(async () => {
  // One subscription for each client address, so a 429 shows which address a node saw.
  const oneEach = { subscribeRate: 0.001 };
  [whole, underPath, quick] = await Promise.all([
    siteOf('https://push.example.org', { ...oneEach, pingInterval: 3_600 }),
    siteOf('https://example.org/push', oneEach),
    siteOf('https://example.org/push', { pingInterval: 2 }),
  ]);
});

async function subscribe({ url }, client = newClient(), headers = {}) {
  const response = await http.h1('POST', `${url}/subscribe`, { ...client, headers });
  const { location } = response.headers;
  return { status: response.status, url: location, push: linkOf(response.headers, 'push') };
}

const send = (push, body, headers = {}) =>
  http.h1('POST', push, { body, headers: { ttl: '60', ...headers } });

const greet = ({ url }, path = '/') =>
  Socket.greet(authority, {}, { node: { origin: url }, path, ...newClient() });

describe.each([
  ['nginx', 'none', startNginx],
  ['nginx', 'kept', startNginx],
  ['nginx', 'stripped', startNginx],
  ['Caddy', 'none', startCaddy],
  ['Caddy', 'kept', startCaddy],
  ['Caddy', 'stripped', startCaddy],
])('the recipe for %s, path %s', (_, path, start) => {
  let site, proxy;
  beforeAll(async () => {
    site = path === 'none' ? whole : underPath;
    proxy = await start({ ...site, path });
  });
  afterAll(() => proxy?.stop('SIGKILL'));

  test.each(['/', '', '?token=x'])(
    'a signed push reaches a WebSocket at the URL + %j, and its receipt the sender',
    async (ending) => {
      const signer = vapidSigner(site.origin);
      const socket = await greet(site, ending);
      const { pushEndpoint } = await socket.register(randomUUID(), { key: signer.key });
      expect(pushEndpoint.replace(/[\w-]+$/, '')).toBe(`${site.url}/push/`);
      expect((await send(pushEndpoint, 'unsigned')).status).toBe(401);

      const sent = await send(pushEndpoint, 'ring', {
        ...signer.headers(),
        prefer: 'respond-async',
      });
      expect(sent.status).toBe(202);
      const receipts = await eventMonitor(http, linkOf(sent.headers, 'push:receipt'));
      socket.acknowledge((await socket.notified(1))[0]);
      expect(socket.texts).toEqual(['ring']);
      const { location } = sent.headers;
      expect(await receipts.received(1)).toMatchObject([{ status: 204, location }]);
      receipts.close();
      await socket.close();
    },
  );

  test('an event stream gets each message at once, and can acknowledge it', async () => {
    const { url, push } = await subscribe(site);
    const monitor = await eventMonitor(http, url);
    await send(push, 'ring');
    const [message] = await monitor.received(1);
    expect(message).toMatchObject({ text: 'ring', push });
    expect((await http.h1('GET', message.location)).text).toBe('ring');
    expect((await http.h1('DELETE', message.location)).status).toBe(204);
    expect((await http.h1('GET', message.location)).json.code).toBe('message_not_found');
    monitor.close();
  });

  test('an endpoint from before there was a path still works', async () => {
    const { push } = await subscribe(site);
    expect((await send(push.replace(site.url, site.origin), 'ring')).status).toBe(201);
  });

  test('each client has its own address, and cannot name another', async () => {
    const client = newClient();
    expect((await subscribe(site, client)).status).toBe(201);
    expect((await subscribe(site, client, { 'x-forwarded-for': '192.0.2.9' })).status).toBe(429);
    expect((await subscribe(site)).status).toBe(201);
    expect(site.node.log).not.toContain('not trusted');
  });

  test("the page, /healthz and Matrix's route at the root are passed on", async () => {
    const page = await http.h1('GET', site.url, { headers: { accept: 'text/html' } });
    expect(page.text).toContain(`>${site.url.replace('https', 'wss')}/<`);
    expect((await http.h1('GET', `${site.url}/healthz`)).text).toContain('alive');
    const [proxied, direct] = await Promise.all(
      [site, site.node].map(({ origin }) => http.h1('GET', `${origin}/_matrix/push/v1/notify`)),
    );
    expect([proxied.status, proxied.text]).toEqual([direct.status, direct.text]);
  });

  if (path !== 'none') {
    test('the rest of the site is left alone', async () => {
      for (const other of ['/', '/pushkin', '/_matrix/client/versions']) {
        const { headers } = await http.h1('GET', site.origin + other);
        expect(headers).not.toHaveProperty('access-control-allow-origin');
      }
    });
  }
});

describe('an nginx that allows 6 s of silence, and 20 requests on a connection', () => {
  beforeAll(async () => {
    const around = 'proxy_read_timeout 6s; keepalive_requests 20;';
    await startNginx({ ...quick, path: 'stripped', around });
    await startNginx({ ...whole, path: 'none', around });
  });

  async function idleClientsOf(site) {
    const socket = await greet(site);
    const { pushEndpoint } = await socket.register();
    const { url, push } = await subscribe(site);
    return { socket, monitor: await eventMonitor(http, url), endpoints: [pushEndpoint, push] };
  }

  test('cuts idle clients if --ping-interval is longer, and keeps them if it is shorter', async () => {
    const kept = await idleClientsOf(quick);
    const cut = await idleClientsOf(whole);
    await Promise.all([cut.socket.closed(), cut.monitor.ended()]);

    for (const endpoint of kept.endpoints) await send(endpoint, 'still there');
    await Promise.all([kept.socket.notified(1), kept.monitor.received(1)]);
    expect([...kept.socket.texts, ...kept.monitor.texts]).toEqual(['still there', 'still there']);
  });

  test('carries listen and send', async () => {
    const commands = commandsOf({ url: `${quick.url}/`, ca: authority.caPath });
    const transport = ['--transport', 'event-stream'];
    const listener = await commands.listen(...transport);
    const sent = await commands.run('send', [...transport, '--receipt', 'ring']);
    expect(sent).toMatchObject({ code: 0, stdout: expect.stringMatching(/delivered/i) });
    await listener.printed(/^ring$/m);
    await listener.stop();
  });

  test('carries bench, which replaces the connections that nginx ends', async () => {
    const { code, stdout } = await belfry([
      ...['bench', '--url', quick.url, '--ca', authority.caPath, '--data-dir', cluster.dataDir],
      ...['--receivers', '5', '--in-flight', '1', '--seconds', '2', '--warm-up', '0', '--json'],
    ]);
    const report = JSON.parse(stdout);
    expect({ code, ...report }).toMatchObject({ code: 0, refused: {}, missing: 0 });
    expect(report.delivered).toBeGreaterThan(20);
  });
});

test('an unused connection outlasts the 120 s for which Caddy keeps it', async () => {
  const headers = { connection: 'keep-alive' };
  const response = await http.h1('GET', `${whole.node.origin}/healthz`, { headers });
  expect(response.headers['keep-alive']).toBe('timeout=130');
});
