import * as grpc from '@grpc/grpc-js';
import { service as healthService } from 'grpc-health-check';
import { Authority } from '../support/servers/authority.ts';
import { belfry, flagsOf } from '../support/belfry/command.ts';
import { at, Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { freePort, onRelease } from '../support/scratch.ts';
import { until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
const authority = new Authority();
const trust = {
  clusterToken: 'open-sesame',
  controlCa: authority.caPath,
  controlServerName: 'belfry.test',
};
let front, left, right;

beforeAll(async () => {
  const { cert, key } = authority.issue('DNS:belfry.test');
  const settings = { ...trust, controlCert: cert, controlKey: key, drainSeconds: 60 };
  const services = { front: 'ingress', left: 'connection', right: 'connection' };
  [front, left, right] = await Promise.all(
    Object.entries(services).map(([nodeName, one]) =>
      cluster.add({ ...settings, nodeName }, [one]),
    ),
  );
});

const admin = (args, settings = {}) =>
  belfry(['admin', ...args, ...flagsOf({ controlUrl: front.control, ...trust, ...settings })]);

async function adminJson(...args) {
  const { stdout, ...rest } = await admin([...args, '--json']);
  expect(rest).toEqual({ code: 0, stderr: '' });
  return JSON.parse(stdout);
}

/** What the standard health service of a node says, as it changes. No token is sent. */
function watchHealth(node) {
  const Health = grpc.makeGenericClientConstructor(healthService, 'Health');
  const client = new Health(node.control, grpc.credentials.createSsl(Buffer.from(authority.ca)), {
    'grpc.ssl_target_name_override': trust.controlServerName,
    'grpc.enable_http_proxy': 0,
  });
  onRelease(() => client.close());
  const seen = [];
  const watch = client.watch({ service: '' });
  watch.on('data', ({ status }) => seen.push(status)).on('error', () => seen.push('gone'));
  return seen;
}

test('status and inspect show where a device is and what waits, but no body or token', async () => {
  const made = await http.subscribe({ node: left });
  const push = at(front, made.push);
  await http.send(push, 'a private body', { topic: 'private-topic', urgency: 'high' });
  await http.send(push, 'two', { prefer: 'respond-async' });
  await http.send(push, 'refused', { ttl: 'soon' });
  expect(await adminJson('inspect', push)).toMatchObject({ connectedTo: [], waitingCount: 2 });

  const monitor = await eventMonitor(http, at(right, made.set));
  await monitor.received(2);
  const [status, inspection, statusText, inspectionText] = await Promise.all([
    adminJson('status'),
    adminJson('inspect', push),
    admin(['status']),
    admin(['inspect', push]),
  ]);
  const backEnds = { postgres: true, nats: true, redis: true };
  expect(status).toMatchObject({
    nodes: [
      { name: 'front', services: ['ingress'], backEnds, totals: { accepted: 2, refused: 1 } },
      { name: 'left', address: left.control, state: 'ready', connections: { event_stream: 0 } },
      { name: 'right', connections: { event_stream: 1 }, totals: { delivered: 2 } },
    ],
    backlog: { messages: 2, receipts: 0 },
    warnings: [],
  });
  expect(statusText.stdout).toMatch(/^right +127\S+ +connection +ready +1( +\d+\.\d){3} +-$/m);
  expect(statusText.stdout).toMatch(/^Backlog: 2 messages, the oldest for \d+ s; 0 receipts$/m);
  expect(inspection).toMatchObject({
    connectedTo: ['right'],
    waiting: [
      { bytes: 14, urgency: 'high', hasTopic: true, wantsReceipt: false },
      { bytes: 3, urgency: 'normal', hasTopic: false, wantsReceipt: true },
    ],
  });
  expect(inspectionText.stdout).toMatch(/^Connected +yes, to right$/m);
  expect(inspectionText.stdout).toMatch(/Z +high +14 +yes +no$/m);

  const printed = JSON.stringify([inspection, inspectionText]);
  const tokens = Object.values(made).map((url) => url.split('/').at(-1));
  for (const secret of ['private', btoa('a private'), ...tokens]) {
    expect(printed).not.toContain(secret);
  }
  monitor.close();
});

test('each mistake gets one line that names it', async () => {
  const unknown = `${front.origin}/push/${'A'.repeat(32)}`;
  const closed = `127.0.0.1:${await freePort()}`;
  const mistakes = [
    [/cluster token is missing or wrong/, ['drain', 'left'], { clusterToken: undefined }],
    [/cluster token is missing or wrong/, ['status'], { clusterToken: 'open-barley' }],
    [/certificate/, ['status'], { controlCa: new Authority().caPath }],
    [/altnames/, ['status'], { controlServerName: 'other.test' }],
    [/--control-ca/, ['status'], { controlCa: undefined }],
    [/ECONNREFUSED.*--control-url/, ['status'], { controlUrl: closed }],
    [/not a push URL/, ['inspect', `${front.origin}/subscribe`]],
    [/no such subscription/, ['inspect', unknown]],
    [/no such node.*front, (left, right|right, left)/, ['drain', 'middle']],
  ];
  for (const [cause, args, settings] of mistakes) {
    const { code, stdout, stderr } = await admin(args, settings);
    expect({ failed: code > 0, stdout }).toEqual({ failed: true, stdout: '' });
    expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(cause)]);
  }
  expect((await left.readiness()).state).toBe('ready');
});

test('nodes evict over TLS with the token', async () => {
  const { url } = await http.subscribe({ node: left });
  const older = await eventMonitor(http, url);
  const newer = await eventMonitor(http, at(right, url));
  expect((await older.ended()).status).toBe(409);
  newer.close();
});

test('drain reaches another node, whose health turns before it exits', async () => {
  const health = watchHealth(left);
  const open = async () => eventMonitor(http, (await http.subscribe({ node: left })).url);
  const [first, second] = [await open(), await open()];
  await until(() => health.length > 0);

  expect((await admin(['drain', 'left'])).stdout).toMatch(/^left is moving 2 clients off/);
  expect(await first.ended()).toMatchObject({ status: 503, json: { code: 'draining' } });
  await until(() => health.length > 1);
  expect(health).toEqual(['SERVING', 'NOT_SERVING']);
  expect(await adminJson('drain', left.control)).toEqual({ node: 'left', clients: 1, seconds: 60 });

  second.close();
  expect(await left.child.exited).toEqual({ code: 0, signal: null });
  expect((await adminJson('status')).nodes.map(({ name }) => name)).toEqual(['front', 'right']);
});

test('a node that does not answer is reported, and its device is not called absent', async () => {
  const { url, push } = await http.subscribe({ node: right });
  await eventMonitor(http, url);
  await until(async () => (await adminJson('inspect', push)).connectedTo.length > 0);
  await right.stop('SIGKILL');
  const [status, inspection] = await Promise.all([admin(['status']), admin(['inspect', push])]);
  expect(status.stdout).toMatch(/^right +127\S+ +unreachable( +-){5}$/m);
  expect(status.stdout).toMatch(/^Warning: right does not answer/m);
  expect(inspection.stdout).toMatch(/^Connected +unknown$/m);
});
