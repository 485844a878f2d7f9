// One server's life with --domain. Each test goes on from where the one before has ended.
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BelfryNode, freePorts } from '../support/belfry/command.ts';
import { Deployment } from '../support/belfry/deployment.ts';
import { certificateAt } from '../support/clients/handshake.ts';
import { metricOf } from '../support/belfry/health.ts';
import { Http, linkOf } from '../support/clients/http.ts';
import { exampleOf, settingsIn } from '../support/manual.ts';
import { Pebble } from '../support/servers/pebble.ts';
import { freePort } from '../support/scratch.ts';
import { Socket } from '../support/clients/socket.ts';
import { copyEmptyDatabase } from '../support/belfry/templates.ts';
import { until } from '../support/wait.ts';

const domain = 'push.example.org';
const deployment = new Deployment();
const expiry = 'belfry_certificate_expiry_timestamp_seconds{port="public"}';
const failing = 'belfry_task_failing{task="get a certificate"}';
let pebble, node;

const trust = () => ({ ca: pebble.ca, servername: domain });
const served = (port = node.settings.port) => certificateAt(port, trust());
/** Also once it has expired, which a short one soon has. */
const servedSerial = async () =>
  (await certificateAt(node.settings.port, { rejectUnauthorized: false })).serialNumber;
const lines = (pattern) =>
  node.child.stdout
    .split('\n')
    .filter((line) => line.startsWith('{') && pattern.test(line))
    .map((line) => JSON.parse(line));
const errors = () => lines(/"level":"error"/);
const storedPath = () => {
  const [folder] = readdirSync(join(deployment.dataDir, 'acme'));
  return join(deployment.dataDir, 'acme', folder, `${domain}.pem`);
};

async function restart() {
  expect(await node.stop()).toEqual({ code: 0, signal: null });
  await node.start();
  await node.child.printed(/Ctrl-C stops/);
}

beforeAll(async () => {
  const ports = await freePorts();
  pebble = await Pebble.prepare(ports.port);
  const recipe = settingsIn(exampleOf('self-host.md', 'serve --domain').trim());
  const loopback = { host: '127.0.0.1', ...ports, acmeDirectory: pebble.directory };
  node = new BelfryNode([], { ...recipe, ...loopback, dataDir: deployment.dataDir }, pebble.env);
  Object.assign(deployment, { ingress: [node], connection: [node], receipt: [node] });
  copyEmptyDatabase(join(deployment.dataDir, 'postgres'));
  await pebble.start();
  await node.start();
});
afterAll(() => deployment.stop());

test('the recipe is ready with a trusted certificate, and gives out URLs of its name', async () => {
  const http = new Http({});
  const session = http.connect(node.origin, trust());
  const { headers } = await http.h2('POST', `${node.origin}/subscribe`, { session });
  const push = linkOf(headers, 'push');
  expect(new URL(push).origin).toBe(`https://${domain}:${node.settings.port}`);
  expect((await http.h2('POST', push, { session, headers: { ttl: '60' } })).status).toBe(201);
  session.close();
  expect(await metricOf(node, expiry)).toBe(Date.parse((await served()).validTo) / 1000);
  expect([pebble.orders, errors()]).toEqual([1, []]);
});

test('the log and the banner say whose terms that accepts', async () => {
  await node.child.printed(/Ctrl-C stops/);
  const [{ terms, directory }] = lines(/accepts this CA's terms/);
  expect([terms, directory]).toEqual([expect.stringMatching(/^data:/), pebble.directory]);
  expect(node.child.stdout).toContain(`--domain accepts ${terms}\n`);
  expect(node.child.stdout).toMatch(/Certificate +from 127\.0\.0\.1:\d+, valid until \d{4}-/);
});

test('only their owner can read the keys, and no challenge stays open', async () => {
  const folder = join(storedPath(), '..');
  const modeOf = (name) => statSync(join(folder, name)).mode & 0o777;
  expect(readdirSync(folder).sort()).toEqual(['account.key', `${domain}.pem`]);
  expect(['..', '.', ...readdirSync(folder)].map(modeOf)).toEqual([0o700, 0o700, 0o600, 0o600]);
  await expect(
    certificateAt(node.settings.port, { ...trust(), ALPNProtocols: ['acme-tls/1'] }),
  ).rejects.toThrow(/no application protocol/);
});

test('a restart and a reload order nothing, and the DAV port has the same certificate', async () => {
  const before = await servedSerial();
  const davUpstream = `http://127.0.0.1:${await freePort()}`;
  Object.assign(node.settings, { davUpstream, davPort: await freePort() });
  await restart();
  node.child.signal('SIGHUP');
  await node.child.printed(/"Reloaded"/);
  expect((await served()).serialNumber).toBe(before);
  expect((await served(node.settings.davPort)).serialNumber).toBe(before);
  expect([pebble.orders, lines(/Asking a CA/)]).toEqual([1, []]);
  expect(await metricOf(node, failing)).toBe(0);
});

test('with a damaged certificate and a CA that is down, it runs and says why', async () => {
  await pebble.kill();
  writeFileSync(storedPath(), '-----BEGIN');
  await restart();
  expect(lines(/will be replaced/)).toMatchObject([{ level: 'warn' }]);
  expect(errors()).toMatchObject([
    { reason: expect.stringMatching(/cannot be reached: .*ECONNREFUSED.*--acme-directory/) },
  ]);
  expect(node.child.stdout).toMatch(/Certificate +none yet/);
  expect([await metricOf(node, expiry), await metricOf(node, failing)]).toEqual([0, 1]);
  await expect(served()).rejects.toThrow(/self-signed/);
});

test('it recovers by itself, and renews under open connections', async () => {
  await pebble.start(12);
  await node.child.printed(/Certificates can be had again/);
  const first = await servedSerial();
  const socket = await Socket.greet(pebble, {}, { node, servername: domain });
  const http = new Http({});
  const session = http.connect(node.origin, trust());
  const { pushEndpoint } = await socket.register();

  await until(async () => (await servedSerial()) !== first, 'a renewal');
  const renewed = await served();
  expect((await served(node.settings.davPort)).serialNumber).toBe(renewed.serialNumber);
  expect([pebble.orders, errors().length]).toEqual([2, 1]);
  await pebble.kill();
  await http.h2('POST', pushEndpoint, { session, headers: { ttl: '60' } });
  await until(() => socket.notifications.length === 1, 'the message');
  session.close();
});

test('while the CA is down, a certificate that is due stays in use, over a restart too', async () => {
  const before = await servedSerial();
  await restart();
  await until(() => errors().length > 0, 'the failed renewal');
  expect([await servedSerial(), await metricOf(node, failing)]).toEqual([before, 1]);

  await pebble.start();
  node.child.signal('SIGHUP');
  await node.child.printed(/Certificates can be had again/);
  expect((await served()).serialNumber).not.toBe(before);
  expect([errors().length, await metricOf(node, failing)]).toEqual([1, 0]);
});
