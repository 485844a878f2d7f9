import { once } from 'node:events';
import { createServer } from 'node:net';
import { run } from '../support/child.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { metricOf } from '../support/belfry/health.ts';
import { Http } from '../support/clients/http.ts';
import { blocksOf } from '../support/manual.ts';
import { stored } from '../support/clients/monitors.ts';
import { rawConnection, requestHead } from '../support/clients/raw-http1.ts';
import { onRelease } from '../support/scratch.ts';
import { Socket } from '../support/clients/socket.ts';
import { vapidSigner } from '../support/clients/vapid-signer.ts';
import { Visitor } from '../support/clients/visitor.ts';
import { inParallel, until } from '../support/wait.ts';
import { badgeUpdate, deviceOf, eventIdOnly, fullEvent } from './homeserver.ts';
import { notify, notifyPath, post, requestOf } from './homeserver.ts';

const mebibyte = 1024 * 1024;

let deployment, http, gateway, url, push;
beforeAll(async () => {
  const settings = { maxBacklog: 3, pushRate: 2, requestTimeout: 60 };
  deployment = await deploy('split', settings, {
    counts: { ingress: 2, connection: 1, receipt: 1 },
    each: (service, index) => (index === 1 ? { maxConnections: 1 } : {}),
  });
  http = new Http(deployment);
  gateway = deployment.ingress[0].origin + notifyPath;
});
afterAll(() => deployment?.stop());
beforeEach(async () => {
  await deployment.sql('delete from belfry.messages');
  ({ url, push } = await http.subscribe());
});

const waiting = async (at = url, headers = {}) =>
  (await stored(http, at, headers)).texts.map((text) => JSON.parse(text).notification);
const delivered = (notification, pushkey = push) => ({
  ...notification,
  devices: [deviceOf(pushkey)],
});

function expectRejected({ status, answer }, ...rejected) {
  expect({ status, answer }).toEqual({ status: 200, answer: { rejected } });
}

function expectError({ status, answer }, expected, errcode, code) {
  const wait = [429, 503].includes(expected) ? expect.any(Number) : undefined;
  expect({ status, ...answer }).toEqual({
    status: expected,
    errcode,
    code,
    error: expect.stringMatching(/\w+ \w+/),
    retry_after_ms: wait,
  });
}

async function deadEndpoint() {
  const made = await http.subscribe();
  await http.h2('DELETE', made.url);
  return made.push;
}

const refusals = async (code) =>
  (await metricOf(deployment.ingress[0], `belfry_requests_refused_total{code="${code}"}`)) ?? 0;

test.each(['h1', 'h2'])('an app finds the gateway from its endpoint, over %s', async (version) => {
  const { status, headers, text } = await http[version]('GET', new URL(notifyPath, push).href);
  expect([status, headers['content-type']]).toEqual([200, 'application/json']);
  expect(JSON.parse(text)).toEqual({ unifiedpush: { gateway: 'matrix' } });
  expect((await http[version]('GET', `${gateway}/`)).text).toBe(text);
});

test('the example of the manual prints what it says', async () => {
  const { text } = blocksOf('matrix.md').find(({ language }) => language === 'console');
  const lines = text.replaceAll('\\\n', '').trim().split('\n');
  const commands = lines.filter((line) => line.startsWith('$ ')).map((line) => line.slice(2));
  const script = commands.join('\n').replaceAll('https://push.example.org', new URL(push).origin);
  const env = { CURL_CA_BUNDLE: deployment.caPath, PUSH: push };
  const { stdout } = await run('sh', ['-ec', script], { env });
  expect(stdout).toBe(lines.filter((line) => !line.startsWith('$ ')).join(''));
  expect(await waiting()).toMatchObject([{ counts: { unread: 1 } }]);
});

test('a distributor gets each format as plain JSON, and a repeated event again', async () => {
  const socket = await Socket.greet(deployment);
  const { pushEndpoint } = await socket.register();
  const sent = [eventIdOnly, fullEvent, badgeUpdate, eventIdOnly];
  for (const [index, notification] of sent.entries()) {
    expectRejected(await notify(http, notification, pushEndpoint));
    socket.acknowledge((await socket.notified(index + 1))[index]);
    await until(async () => (await deployment.sql('select from belfry.messages')).length === 0);
  }
  expect(socket.texts.map((text) => JSON.parse(text))).toEqual(
    sent.map((notification) => ({ notification: delivered(notification, pushEndpoint) })),
  );
  expect(socket.notifications.map(({ headers }) => headers)).toEqual(sent.map(() => ({})));
});

test('a notification is kept for a day, and counts against its sender', async () => {
  const from = new Visitor(deployment, '127.0.0.9');
  await from.ask('POST', push, { ttl: '86400' }, '{}');
  await from.ask('POST', gateway, {}, requestOf(fullEvent, [push]));
  const rows = await deployment.sql(
    'select holder, extract(epoch from expires_at - accepted_at)::int as ttl from belfry.messages',
  );
  expect(rows).toEqual([rows[0], { holder: rows[0].holder, ttl: 86_400 }]);
  const [, { headers }] = (await stored(http, url)).items;
  expect([headers['content-type'], headers['content-encoding']]).toEqual([
    'application/json',
    undefined,
  ]);
});

test('prio is the urgency, and high unless it is low', async () => {
  for (const prio of ['low', 'high', undefined]) await notify(http, { prio }, push);
  const prios = async (urgency) => (await waiting(url, { urgency })).map(({ prio }) => prio);
  expect(await prios('low')).toEqual(['low', 'high', undefined]);
  expect(await prios('normal')).toEqual(['high', undefined]);
  expect(await prios('high')).toEqual(['high', undefined]);
});

test('each device gets one message, with nothing of the others', async () => {
  const other = await http.subscribe();
  const dead = await deadEndpoint();
  const keys = [push, dead, other.push, push, `${push}?up=1`, dead, 'foreign'];
  expectRejected(await notify(http, fullEvent, ...keys), dead, 'foreign');
  expect(await waiting()).toEqual([delivered(fullEvent)]);
  expect(await waiting(other.url)).toEqual([delivered(fullEvent, other.push)]);
});

test('a damaged key reaches its device; a dead one comes back as it was spelled', async () => {
  const spellings = (key) => [
    `${key}/?up=1&é=%2f#a`,
    ` ${key.replace('https://localhost', 'HTTPS://LocalHost.')}\n`,
  ];
  for (const key of spellings(push)) expectRejected(await notify(http, eventIdOnly, key));
  expect(await waiting()).toEqual(spellings(push).map((key) => delivered(eventIdOnly, key)));
  const dead = spellings(await deadEndpoint());
  expectRejected(await notify(http, eventIdOnly, ...dead), ...dead);
});

test('a foreign key is rejected and counted, and nothing is called', async () => {
  let calls = 0;
  const server = createServer((socket) => (calls++, socket.destroy())).listen(0, '127.0.0.1');
  onRelease(() => server.close());
  await once(server, 'listening');
  const elsewhere = `127.0.0.1:${server.address().port}${new URL(push).pathname}`;
  const keys = [`http://${elsewhere}`, `https://${elsewhere}`, url, gateway, '', 'é\ud800\0"'];
  const before = await refusals('pushkey_foreign');
  const devices = keys.map((key) => ({ ...deviceOf(key), data: { url: keys[0] } }));
  expectRejected(await post(http, JSON.stringify({ notification: { devices } })), ...keys);
  expect(await refusals('pushkey_foreign')).toBe(before + keys.length);
  expect([calls, await waiting()]).toEqual([0, []]);
});

test('an endpoint that is restricted to a VAPID key, or is SimplePush, is rejected', async () => {
  const restricted = await http.subscribe({ key: vapidSigner(push).key });
  const socket = await Socket.greet(deployment, {}, { path: '/simplepush' });
  const keys = [restricted.push, (await socket.register()).pushEndpoint];
  expectRejected(await notify(http, eventIdOnly, ...keys), ...keys);
  expect(await waiting(restricted.url)).toEqual([]);
});

test('a full backlog fails the request, whose retries leave one copy for other devices', async () => {
  const sent = await inParallel(3, 1, () => http.send(push, '{}'));
  const [other, dead] = [await http.subscribe(), await deadEndpoint()];
  const attempt = () => notify(http, fullEvent, push, dead, other.push);
  const before = await refusals('backlog_full');
  for (let count = 0; count < 2; count++) {
    expectError(await attempt(), 429, 'M_LIMIT_EXCEEDED', 'backlog_full');
    expect(await waiting(other.url)).toEqual([delivered(fullEvent, other.push)]);
  }
  expect(await refusals('backlog_full')).toBe(before + 2);
  await http.acknowledge(sent[0].location);
  expectRejected(await attempt(), dead);
  expect((await waiting()).at(-1)).toEqual(delivered(fullEvent));
  expect(await waiting(other.url)).toHaveLength(1);
});

test('the rate limit of pushes applies, and rejects nothing', async () => {
  const refused = await until(async () => {
    // Tries that got through must not fill the backlog.
    await deployment.sql('delete from belfry.messages');
    await inParallel(25, 25, () => http.send(push, '', { ttl: '0' }));
    const response = await notify(http, eventIdOnly, push);
    return response.status !== 200 && response;
  });
  expectError(refused, 429, 'M_LIMIT_EXCEEDED', 'rate_limited');
  expect(refused.answer.retry_after_ms).toBe(refused.headers['retry-after'] * 1000);
});

test.each(['h1', 'h2'])('an event of 1 MiB is trimmed, over %s', async (version) => {
  const withBody = (body) => requestOf({ ...fullEvent, content: { body } }, [push]);
  const room = mebibyte - Buffer.byteLength(withBody(''));
  const body = '語'.repeat(Math.floor(room / 3)) + 'a'.repeat(room % 3);
  expectRejected(await post(http, withBody(body), { version }));
  const tooLarge = await post(http, withBody(`${body}a`), { version });
  expectError(tooLarge, 413, 'M_TOO_LARGE', 'body_too_large');
  const { items } = await stored(http, url);
  expect(items.map((item) => item.body.length <= 4_096)).toEqual([true]);
  expect(JSON.parse(items[0].text).notification).toEqual(
    delivered({ ...fullEvent, content: { body: expect.stringMatching(/^語{1000,}…$/) } }),
  );
});

test('an event that is nested as deeply as 1 MiB allows is taken', async () => {
  const deep = '['.repeat(500_000) + ']'.repeat(500_000);
  const request = requestOf({ ...eventIdOnly, content: 'deep' }, [push]).replace('"deep"', deep);
  expectRejected(await post(http, request));
  expect(await waiting()).toEqual([delivered(eventIdOnly)]);
});

test('unfinished large bodies hold only their share, and give it back', async () => {
  const head = requestHead('POST', gateway, `Content-Length: ${mebibyte}`, 'Connection: close');
  const before = await refusals('overloaded');
  const holders = await inParallel(70, 10, async () => {
    const { socket } = await rawConnection(deployment, gateway);
    socket.write(head + ' '.repeat(mebibyte - 1));
    return socket;
  });
  await until(async () => (await refusals('overloaded')) > before, 'a body to be refused');

  const large = requestOf({ ...fullEvent, content: { body: 'a'.repeat(60_000) } }, [push]);
  const neighbour = await new Visitor(deployment, '127.0.0.9').ask('POST', gateway, {}, large);
  expect([neighbour.status, neighbour.text]).toEqual([200, '{"rejected":[]}']);
  expectRejected(await notify(http, fullEvent, push));

  for (const socket of holders) socket.destroy();
  // More than the limit in all, which fails if a finished request keeps what it held.
  const request = requestOf({}, ['foreign']).padEnd(mebibyte);
  const statusOf = async () => (await post(http, request, { version: 'h2' })).status;
  await until(async () => (await statusOf()) === 200);
  expect(new Set(await inParallel(70, 1, statusOf))).toEqual(new Set([200]));
});

test('a bad request gets an error of Matrix, and stores nothing', async () => {
  for (const body of ['', '{', Buffer.from([0x1f, 0x8b, 8])]) {
    expectError(await post(http, body), 400, 'M_NOT_JSON', 'notification_invalid');
  }
  const device = deviceOf(push);
  const lists = [
    undefined,
    {},
    [],
    [device, null],
    [device, { pushkey: 1 }],
    Array(101).fill(device),
  ];
  for (const document of [null, {}, ...lists.map((devices) => ({ notification: { devices } }))]) {
    const response = await post(http, JSON.stringify(document));
    expectError(response, 400, 'M_BAD_JSON', 'notification_invalid');
  }
  expect(await waiting()).toEqual([]);
  expectRejected(await post(http, `\ufeff${requestOf({}, Array(100).fill(push))}`));
});

test('another method or path is not recognized', async () => {
  const put = await http.h1('PUT', gateway);
  expectError({ ...put, answer: put.json }, 405, 'M_UNRECOGNIZED', 'method_not_allowed');
  const options = await http.h1('OPTIONS', gateway);
  expect([put.headers.allow, options.headers.allow]).toEqual(
    Array(2).fill('GET, HEAD, POST, OPTIONS'),
  );
  const other = await http.h1('GET', gateway.replace('v1', 'v2'));
  expectError({ ...other, answer: other.json }, 404, 'M_UNRECOGNIZED', 'not_found');
});

test('a node that is full is still found, and asks for the notification again', async () => {
  const onFullNode = deployment.ingress[1].origin + notifyPath;
  await rawConnection(deployment, onFullNode);
  const refused = await http.h1('POST', onFullNode, { body: requestOf(fullEvent, [push]) });
  expectError({ ...refused, answer: refused.json }, 503, 'M_UNKNOWN', 'overloaded');
  expect((await http.h1('GET', onFullNode)).status).toBe(200);
});

test('without the database nothing is rejected, and what was answered 200 is kept', async () => {
  const dead = await deadEndpoint();
  expectRejected(await notify(http, fullEvent, push));
  await deployment.postgres.stop();
  const response = await notify(http, eventIdOnly, 'foreign', dead, push);
  expectError(response, 503, 'M_UNKNOWN', 'database_unavailable');
  const statuses = [
    ['GET', gateway],
    ['GET', push],
    ['OPTIONS', push],
  ].map(async ([method, target]) => (await http.h1(method, target)).status);
  expect(await Promise.all(statuses)).toEqual([200, 503, 204]);
  await deployment.postgres.start();
  await until(async () => (await deployment.connection[0].readiness()).status === 200);
  expect(await waiting()).toEqual([delivered(fullEvent)]);
});
