import { randomUUID } from 'node:crypto';
import { adminJson } from '../support/belfry/admin.ts';
import { belfry } from '../support/belfry/command.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { basic } from '../support/servers/radicale.ts';
import { Recorder } from '../support/servers/recorder.ts';
import { storedRows } from '../support/database/stored-rows.ts';
import { until } from '../support/wait.ts';
import { examplesOf } from '../support/manual.ts';
import { ApplicationServer, Device, emptied, inSeconds, settled, timestamp } from './parties.ts';

const secrets = ['calendar-secret', 'next-calendar-secret', 'mail/secret'];
/** `service` stands for another push service. */
let deployment, service, server, key, topic;

beforeAll(async () => {
  service = await Recorder.start();
  const settings = {
    gatewayToken: `calendar:${secrets[0]},calendar:${secrets[1]},mail:${secrets[2]}`,
    outboundAllow: '127.0.0.1',
    maxBacklog: 4,
    logLevel: 'debug',
  };
  deployment = await deploy('single', settings, { env: { NODE_EXTRA_CA_CERTS: service.caPath } });
  server = new ApplicationServer(deployment, secrets[0]);
  key = (await server.transports())[0]['transport-data']['vapid-public-key'];
});
afterAll(() => deployment?.stop());
beforeEach(() => void (topic = randomUUID()));

async function subscribed(device, wishes = {}, topics = [topic]) {
  expect((await server.subscribe(topics, device.clientData(wishes))).status).toBe(200);
  await settled(deployment);
  return device;
}

describe("the draft's examples", () => {
  test('§5.1, §6.1.1: the bootstrap lists the Web Push transport', async () => {
    const { status, headers, json } = await server.post('{ "push-transports": []}');
    expect([status, headers['content-type']]).toEqual([200, 'application/json']);
    const data = {
      protocol: 'web-push',
      'vapid-public-key': expect.stringMatching(/^B[\w-]{86}$/),
    };
    const transport = { 'transport-uri': server.url, 'refresh-interval': 172800 };
    expect(json).toEqual({
      'push-transports': [{ transport: { ...transport, 'transport-data': data } }],
    });
  });

  test.each([
    ['transport', (messages) => ({ messages })],
    ['selected-transport', (messages) => messages],
  ])('§5.3, §5.4, §6.1.2, §6.1.3: subscribe with "%s", and push', async (spelling, wrap) => {
    const [writer, reader] = [await Device.on(deployment, key), await Device.on(deployment, key)];
    for (const data of [writer.clientData({ 'client-id': 'xyz' }), reader.clientData()]) {
      const transport = { 'transport-uri': server.url, 'client-data': data };
      const request = {
        topics: ['123', 'abc'],
        [spelling]: transport,
        expires: inSeconds(172_800),
      };
      const { status, json } = await server.post({ 'push-subscribe': request });
      expect([status, json]).toEqual([200, { 'push-url': server.url }]);
    }
    const first = { topic: '123', priority: 100, timestamp: '2017-10-01T14:00:52Z' };
    const second = { topic: 'abc', priority: 0, timestamp: '2017-10-01T14:00:53Z' };
    const pushed = await server.post({ push: wrap([{ ...first, 'client-id': 'xyz' }, second]) });
    expect([pushed.status, pushed.json]).toEqual([200, { 'push-response': {} }]);

    await settled(deployment);
    const greeting = { subscribed: ['123', 'abc'] };
    expect(new Set(await reader.notifications())).toEqual(new Set([greeting, first, second]));
    expect(new Set(await writer.notifications())).toEqual(new Set([greeting, second]));
  });

  test('§5.4: topics without subscribers are listed, once each', async () => {
    await subscribed(Device.at(service));
    const { status, json } = await server.push('unheard', topic, 'unheard');
    expect(status).toBe(200);
    expect(json).toEqual({ 'push-response': { 'no-subscribers': [{ topic: 'unheard' }] } });
  });
});

test('the examples of the manual get the answers that it shows', async () => {
  const device = Device.at(service);
  const [clientData] = examplesOf('dav-push.md', 'json', {
    'https://…': device.endpoint,
    'BCVx…': device.keys.p256dh,
    'BTBZ…': device.keys.auth,
  });
  const [block] = examplesOf('dav-push.md', 'jsonc', {
    'https://push.example.org/gateway': server.url,
    'BA1H…': key,
    '"…"': JSON.stringify(clientData),
    '2027-01-07T12:00:00Z': inSeconds(3600),
  });
  const documents = block.replace(/^\/\/.*\n/gm, '').split(/^(?=\{)/m);
  const mail = new ApplicationServer(deployment, secrets[2]);
  while (documents.length > 0) {
    const [request, answer] = documents.splice(0, 2);
    expect((await mail.post(request)).json).toEqual(JSON.parse(answer));
    await settled(deployment);
  }
  expect(await device.notifications()).toEqual([
    { subscribed: ['123', 'abc'] },
    { topic: '123', priority: 100, timestamp: '2027-01-06T14:00:52Z' },
  ]);
});

describe('subscriptions', () => {
  test('§5.2.2: a past expiry unsubscribes from the named topics only, and sends no greeting', async () => {
    const other = randomUUID();
    const device = await subscribed(Device.at(service), {}, [topic, other]);
    const expires = '2017-10-07T12:00:00Z';
    expect((await server.subscribe([topic], device.clientData(), { expires })).status).toBe(200);
    const { json } = await server.push(topic, other);
    expect(json['push-response']).toEqual({ 'no-subscribers': [{ topic }] });
    await settled(deployment);
    expect(await device.notifications()).toEqual([
      { subscribed: [topic, other] },
      { topic: other, priority: 50, timestamp },
    ]);
  });

  test('§8.3: the endpoint without its keys neither ends nor changes a subscription', async () => {
    const device = await subscribed(Device.at(service));
    const stranger = Object.assign(new Device(), { endpoint: device.endpoint });
    await server.subscribe([topic], stranger.clientData(), { expires: inSeconds(-1) });
    await server.push(topic);
    await settled(deployment);
    expect(await device.changes()).toHaveLength(1);
  });

  test('§8.3: a renewal replaces the wishes, and min-priority holds back what is below it', async () => {
    const device = await subscribed(await subscribed(Device.at(service)), { 'min-priority': 60 });
    for (const priority of [59, 60]) {
      await server.push({ topic, priority });
      await settled(deployment);
    }
    expect(await device.changes()).toEqual([{ topic, priority: 60, timestamp }]);
  });

  test('a greeting too large for one message comes in several', async () => {
    const topics = Array.from({ length: 10 }, (_, index) => `${index}"`.padEnd(1000, topic));
    const device = await subscribed(Device.at(service), {}, topics);
    const greeted = (await device.notifications()).flatMap((one) => one.subscribed);
    expect(greeted.sort()).toEqual(topics);
    for (const { body } of await device.received()) expect(body.length).toBeLessThanOrEqual(4096);
  });
});

describe('§9: application servers', () => {
  const bootstrap = { 'push-transports': [] };

  test('a token is a bearer token, a Basic password or a path segment', async () => {
    const ways = [
      { headers: { authorization: `bearer ${secrets[0]}` }, url: `${server.url}/app/id` },
      { headers: { authorization: basic('anyone', secrets[0]) } },
      { headers: {}, url: `${server.url}/${secrets[0]}` },
      { headers: {}, url: `${server.url}/${encodeURIComponent(secrets[2])}/app/id/` },
    ];
    for (const way of ways) expect((await server.post(bootstrap, way)).status).toBe(200);
  });

  test('a server that has its token in the path gets it back in push-url', async () => {
    const transport = {
      'transport-uri': server.url,
      'client-data': Device.at(service).clientData(),
    };
    const request = { 'push-subscribe': { topics: [topic], transport, expires: inSeconds(3600) } };
    const url = `${server.url}/${secrets[0]}`;
    const { json } = await server.post(request, { headers: {}, url: `${url}/app` });
    expect(json).toEqual({ 'push-url': url });
  });

  test('anything else is 401', async () => {
    const ways = [
      { headers: {} },
      { headers: { authorization: 'Bearer calendar' } },
      { headers: { authorization: basic(secrets[0], '') } },
      { headers: {}, url: `${server.url}/app/${secrets[0]}` },
      { headers: {}, url: `${server.url}/%zz` },
    ];
    for (const way of ways) {
      expectProblem(await server.post(bootstrap, way), 401, 'gateway_token_required');
    }
  });

  test('topics belong to the name of the token', async () => {
    const device = await subscribed(Device.at(service));
    const mail = new ApplicationServer(deployment, secrets[2]);
    await mail.subscribe([topic], device.clientData(), { expires: inSeconds(-1) });
    expect((await mail.push(topic)).json['push-response']).toHaveProperty('no-subscribers');
    await new ApplicationServer(deployment, secrets[1]).push({ topic, priority: 7 });
    await settled(deployment);
    expect(await device.changes()).toEqual([{ topic, priority: 7, timestamp }]);
  });
});

describe('Web Push', () => {
  test('each quarter of the priorities has its Urgency and its Topic', async () => {
    const device = await subscribed(Device.at(service));
    for (const priority of [0, 24, 25, 49, 50, 74, 75, 100]) {
      await server.push({ topic, priority });
      await settled(deployment);
    }
    const headers = (await device.received()).slice(1).map((one) => one.headers);
    expect(headers.map(({ urgency }) => urgency)).toEqual(
      ['very-low', 'low', 'normal', 'high'].flatMap((name) => [name, name]),
    );
    const topics = headers.map((one) => one.topic);
    expect(topics.map((one) => topics.indexOf(one))).toEqual([0, 0, 2, 2, 4, 4, 6, 6]);
    expect(headers[0]).toMatchObject({
      authorization: expect.stringMatching(`^vapid t=.+, k=${key}$`),
      'content-encoding': 'aes128gcm',
      topic: expect.stringMatching(/^[\w-]{32}$/),
      ttl: expect.stringMatching(/^3[56]\d\d$/),
    });
  });

  test('at an own endpoint, a low priority replaces a low one and never a high one', async () => {
    const device = await subscribed(await Device.on(deployment, key));
    for (const priority of [90, 10, 20]) {
      await server.push({ topic, priority });
      await settled(deployment);
    }
    expect((await device.changes()).map(({ priority }) => priority)).toEqual([90, 20]);
    expect(await device.received({ urgency: 'high' })).toHaveLength(1);
  });

  test('an own endpoint that is restricted to another key gets nothing, and inspect says why', async () => {
    const device = await subscribed(await Device.on(deployment, new Device().keys.p256dh));
    expect(await device.received()).toEqual([]);
    const { lastRefusals } = await adminJson(deployment.nodes[0], 'inspect', device.endpoint);
    expect(lastRefusals).toMatchObject([{ code: 'vapid_key_mismatch' }]);
  });

  test('§4.2: 404 and 410 remove the subscriber from all its topics, and other refusals do not', async () => {
    const removed = [];
    for (const status of [404, 410, 400, 403, 307]) {
      const topics = [randomUUID(), randomUUID()];
      const device = Device.at(service);
      const location = `${service.origin}/redirected`;
      service.answers.set(device.path, (_, response) =>
        response.writeHead(status, { location }).end(),
      );
      await subscribed(device, {}, topics);
      expect(await device.received()).toHaveLength(1);
      removed.push((await server.push(...topics)).json['push-response']['no-subscribers']?.length);
    }
    expect(removed).toEqual([2, 2, undefined, undefined, undefined]);
    expect(service.sentTo('/redirected')).toEqual([]);
  });

  test('an own subscription that was deleted is removed too', async () => {
    const device = await subscribed(await Device.on(deployment, key));
    await server.http.h2('DELETE', device.url);
    await server.push(topic);
    await settled(deployment);
    expect((await server.push(topic)).json['push-response']).toHaveProperty('no-subscribers');
  });

  test('an endless answer is cut off, and its status counts', async () => {
    const device = Device.at(service);
    service.answers.set(device.path, (_, response) => {
      response.writeHead(201).write(Buffer.alloc(300_000));
    });
    expect(await (await subscribed(device)).received()).toHaveLength(1);
  });

  test('a notification is dropped after its 32nd try, and the subscriber stays', async () => {
    const device = await subscribed(Device.at(service));
    service.answers.set(device.path, (_, response) => {
      response.writeHead(503, { 'retry-after': '600' }).end();
    });
    const its = `subscriber_id in (select id from belfry.topic_subscribers where topic = '${topic}')`;
    /** Has the next try come at once, as soon as the try of this number has failed. */
    const hurry = async (failed, countAs) => {
      const update = `update belfry.notifications set due_at = now(), attempts = ${countAs}
        where ${its} and not leased and attempts = ${failed} returning 1`;
      await until(async () => (await deployment.sql(update)).length);
    };
    await server.push(topic);
    await hurry(1, 30);
    await hurry(31, 31);
    await settled(deployment);
    expect(await device.changes()).toHaveLength(3);
    service.answers.delete(device.path);
    expect((await server.push(topic)).json).toEqual({ 'push-response': {} });
  });

  test('merged messages keep their client-id only if they agree on it', async () => {
    const device = await subscribed(Device.at(service), { 'client-id': 'me' });
    await server.push({ topic, 'client-id': 'me' }, { topic, 'client-id': 'me', priority: 1 });
    await settled(deployment);
    expect(await device.changes()).toEqual([]);
    await server.push({ topic, 'client-id': 'me', priority: 99 }, { topic, 'client-id': 'you' });
    await settled(deployment);
    expect(await device.changes()).toEqual([{ topic, priority: 99, timestamp }]);
  });
});

describe('bad input', () => {
  test('invalid topics are listed, and fail the whole request', async () => {
    const before = await storedRows(deployment);
    const invalid = ['', 'x'.repeat(1025), 'a\0b', '\ud800', 7, null];
    const responses = [
      await server.subscribe([topic, ...invalid], Device.at(service).clientData()),
      await server.push('123', ...invalid.map((one) => ({ topic: one }))),
    ];
    for (const { status, json } of responses) {
      expect([status, json]).toEqual([400, { error: { 'invalid-topics': invalid } }]);
    }
    expect(await storedRows(deployment)).toEqual(before);
  });

  test('each other mistake names its field, as does an expiry beyond §6.2.1.6, and records nothing', async () => {
    const before = await storedRows(deployment);
    const device = Device.at(service);
    const subscribe = (wishes, options) =>
      server.subscribe([topic], device.clientData(wishes), options);
    const mistakes = [
      ['well-formed JSON', server.post('{"push": ')],
      ['UTF-8', server.post(Buffer.from('{"push": "é"}', 'latin1'))],
      ['push-subscribe', server.post({ push: [], 'push-transports': [] })],
      ['"topics"', server.subscribe('123', device.clientData())],
      ['"client-data"', server.subscribe([topic], 'XYZ')],
      ['"expires".*172800', subscribe({}, { expires: inSeconds(172_860) })],
      ['"expires"', subscribe({}, { expires: '2017-02-30T12:00:00Z' })],
      ['endpoint', subscribe({ endpoint: 'nowhere' })],
      ['p256dh', subscribe({ keys: { ...device.keys, p256dh: 'B'.repeat(87) } })],
      ['auth', subscribe({ keys: { ...device.keys, auth: 'short' } })],
      ['min-priority', subscribe({ 'min-priority': 101 })],
      ['"push"', server.push()],
      ['\\[1\\].priority', server.push('123', { topic, priority: 1.5 })],
      ['\\[0\\].timestamp', server.push({ topic: '123', timestamp: undefined })],
      ['client-id', server.push({ topic: '123', 'client-id': 'a\0' })],
    ];
    for (const [field, response] of mistakes)
      expectProblem(await response, 400, 'field_invalid', field);
    expectProblem(await subscribe({}, { uri: 'urn:x' }), 400, 'transport_refused', 'transport-uri');
    expectProblem(await server.post(' '.repeat(300_000)), 413, 'body_too_large');
    expect(await storedRows(deployment)).toEqual(before);
  });

  test('topics, messages, ids, URLs and relays are taken up to their limits, and no further', async () => {
    const device = Device.at(service);
    const many = (count) => Array.from({ length: count }, (_, n) => `${topic}-${n}`);
    const relayed = (count) => {
      const via = Array.from({ length: count }, (_, n) => `1.1 belfry-${String(n).repeat(32)}`);
      const headers = { ...server.headers, via: via.join(', ') };
      return server.post({ 'push-transports': [] }, { headers });
    };
    const withEndpoint = (length) =>
      device.clientData({ endpoint: `${service.origin}/`.padEnd(length, 'x') });
    const limits = [
      [100, 400, (count) => server.subscribe(many(count), device.clientData())],
      [1_000, 400, (count) => server.push(...many(count).map((one) => `no-${one}`))],
      [512, 400, (count) => server.push('é'.repeat(count))],
      [128, 400, (count) => server.push({ topic, 'client-id': 'é'.repeat(count) })],
      [2_048, 400, (length) => server.subscribe([topic], withEndpoint(length))],
      [256 * 1024, 413, (length) => server.post('{"push-transports": []}'.padEnd(length))],
      [7, 508, relayed],
    ];
    for (const [most, refusal, send] of limits) {
      const statuses = [(await send(most)).status, (await send(most + 1)).status];
      expect([most, ...statuses]).toEqual([most, 200, refusal]);
    }
    await settled(deployment);
  });

  test('an endpoint without TLS, or on a host that is not allowed, is never contacted', async () => {
    const bystander = await Recorder.start();
    for (const origin of ['http://127.0.0.1', 'https://localhost']) {
      const data = new Device().clientData({ endpoint: `${origin}:${bystander.port}/push` });
      expectProblem(await server.subscribe([topic], data), 403, 'destination_refused', 'endpoint');
    }
    await settled(deployment);
    expect(bystander.connections).toBe(0);
  });

  test('a body may begin with a byte-order mark', async () => {
    const text = '\ufeff{"push-transports": []}';
    for (const encoding of ['utf8', 'utf16le']) {
      expect((await server.post(Buffer.from(text, encoding))).status).toBe(200);
    }
  });
});

describe('side by side, since each waits for a timer or a process', () => {
  test.concurrent('§4.2: an expired subscriber gets nothing, and its row is removed', async () => {
    const [topic, expired, live] = [randomUUID(), Device.at(service), Device.at(service)];
    for (const device of [expired, live]) await server.subscribe([topic], device.clientData());
    const its = `address ->> 'endpoint' = '${expired.endpoint}'`;
    await deployment.sql(`update belfry.topic_subscribers set expires_at = now() where ${its}`);
    await server.push(topic);
    await settled(deployment);
    expect([(await expired.changes()).length, (await live.changes()).length]).toEqual([0, 1]);
    await emptied(deployment, `select from belfry.topic_subscribers where ${its}`);
  });

  test.concurrent(
    'an own endpoint with a full backlog is tried after its Retry-After',
    async () => {
      const [topic, device] = [randomUUID(), await Device.on(deployment)];
      const fillers = await Promise.all([1, 2, 3, 4].map(() => server.http.send(device.endpoint)));
      await server.subscribe([topic], device.clientData());
      const postponed = `not leased and due_at > now() + interval '20 seconds'`;
      const waiting = `select from belfry.notifications where ${postponed}`;
      await until(async () => (await deployment.sql(waiting)).length);
      for (const { location } of fillers) await server.http.acknowledge(location);
      await deployment.sql(`update belfry.notifications set due_at = now() where ${postponed}`);
      await settled(deployment);
      expect(await device.notifications()).toEqual([{ subscribed: [topic] }]);
    },
  );

  test.concurrent('a failure is tried after Retry-After, merged with what came since', async () => {
    const [topic, device] = [randomUUID(), Device.at(service)];
    await server.subscribe([topic], device.clientData());
    await until(() => service.sentTo(device.path).length === 1);
    service.answers.set(device.path, (_, response) => {
      service.answers.delete(device.path);
      response.writeHead(429, { 'retry-after': '3' }).end();
    });
    await server.push({ topic, priority: 80 });
    await until(() => service.sentTo(device.path).length === 2);
    await server.push(
      { topic, priority: 10, timestamp: '2017-10-02T02:00:00+02:00' },
      { topic, priority: 20, timestamp: '2017-09-01T00:00:00Z' },
    );
    await settled(deployment);
    const [, refused, again, ...more] = await device.received();
    expect(again.at - refused.at).toBeGreaterThanOrEqual(3000);
    expect([JSON.parse(again.text), more]).toEqual([
      { topic, priority: 80, timestamp: '2017-10-02T00:00:00Z' },
      [],
    ]);
  });

  test.concurrent.each([
    [['gateway'], /gateway service needs --gateway-token/],
    [['dav'], /dav service needs --dav-upstream/],
    [
      ['gateway', '--gateway-token', 'hidden'],
      /apart from the other services needs --database-url/,
    ],
    [['--gateway-token', 'a:hidden,b:hidden'], /one secret to two names/],
    [['--gateway-token', 'hidden:'], /--gateway-token must be/],
    [['--dav-alias', '/a/cal/,/b/family/'], /--dav-alias must be .*joined by "="/],
  ])('serve %j does not start', async (args, reason) => {
    const { code, stderr } = await belfry(['serve', ...args]);
    expect(code).not.toBe(0);
    expect(stderr).toMatch(reason);
    expect(stderr).not.toContain('hidden');
  });
});

test('no token has been logged or stored', async () => {
  const kept = deployment.nodes[0].log + (await storedRows(deployment)).join();
  for (const secret of secrets) expect(kept).not.toContain(secret);
});
