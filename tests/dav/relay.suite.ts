import { randomUUID } from 'node:crypto';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { Recorder } from '../support/servers/recorder.ts';
import { storedRows } from '../support/database/stored-rows.ts';
import { until } from '../support/wait.ts';
import { CalendarApp } from './calendar-app.ts';
import { actAsCollection } from './dav-server.ts';
import { actAsGateway, davOrigin, far, near, other, otherUri } from './pair.ts';
import { ApplicationServer, Device, inSeconds, settled, timestamp } from './parties.ts';

let atNear, atFar, alice, topic;

beforeAll(() => {
  atNear = new ApplicationServer(near, 'near-secret');
  atFar = new ApplicationServer(far, 'far-secret');
  alice = new CalendarApp(near, davOrigin, 'alice');
});
beforeEach(() => void (topic = randomUUID()));

/** The first twice, since the second may hand something back to it. */
async function bothSettled() {
  for (const deployment of [near, far, near]) await settled(deployment);
}

describe('§4.2, §5.3: relaying', () => {
  test('each bootstrap lists every transport in the ring once, its own first', async () => {
    const [fromNear, fromFar] = await Promise.all([atNear.transports(), atFar.transports()]);
    const uris = (transports) => transports.map((one) => one['transport-uri']);
    expect(uris(fromNear)).toEqual([atNear.url, atFar.url, otherUri]);
    expect(uris(fromFar)).toEqual([atFar.url, atNear.url, otherUri]);
    expect(fromNear[1]).toEqual(fromFar[0]);
    expect(fromNear[0]['transport-data']).not.toEqual(fromFar[0]['transport-data']);
  });

  test('subscriptions and pushes are forwarded, until the upstream has no subscribers', async () => {
    const [writer, reader] = [await Device.on(far), await Device.on(far)];
    const subscribe = (device, wishes, expires) =>
      atNear.subscribe([topic], device.clientData(wishes), { uri: atFar.url, expires });
    expect((await subscribe(writer, { 'client-id': 'xyz' })).json).toEqual({
      'push-url': atNear.url,
    });
    await subscribe(reader);
    await atNear.push({ topic, priority: 100, 'client-id': 'xyz' });
    await bothSettled();
    expect(await reader.changes()).toEqual([{ topic, priority: 100, timestamp }]);
    expect(await writer.notifications()).toEqual([{ subscribed: [topic] }]);

    await subscribe(reader, {}, inSeconds(-1));
    await atNear.push(topic);
    await bothSettled();
    expect([(await writer.changes()).length, (await reader.changes()).length]).toEqual([1, 1]);

    await subscribe(writer, {}, inSeconds(-1));
    await atNear.push(topic);
    await bothSettled();
    expect((await atNear.push(topic)).json['push-response']).toEqual({
      'no-subscribers': [{ topic }],
    });
  });

  test('a push that would go round the ring reaches each client, and stops', async () => {
    const [onNear, onFar] = [await Device.on(near), await Device.on(far)];
    await atNear.subscribe([topic], onFar.clientData(), { uri: atFar.url });
    await atFar.subscribe([topic], onNear.clientData(), { uri: atNear.url });
    await atNear.push(topic);
    await until(() => far.nodes[0].log.includes('"reason":"gateway_loop"'));
    await bothSettled();
    expect([(await onNear.changes()).length, (await onFar.changes()).length]).toEqual([1, 1]);
  });

  test('a request that names this gateway in Via is refused', async () => {
    await atNear.subscribe([topic], 'XYZ', { uri: otherUri });
    const { via } = other.sentTo('/gateway').at(-1).headers;
    const headers = { ...atNear.headers, via };
    expectProblem(await atNear.post({ 'push-transports': [] }, { headers }), 508, 'gateway_loop');
  });

  test('another make of gateway gets client-data untouched, and pushes at its push-url', async () => {
    const expires = inSeconds(7000).replace(/\.\d+/, '');
    await atNear.subscribe([topic], ' XYZ ', { uri: otherUri, expires });
    const transport = { 'transport-uri': otherUri, 'client-data': ' XYZ ' };
    expect(JSON.parse(other.sentTo('/gateway').at(-1).body)).toEqual({
      'push-subscribe': { topics: [topic], transport, 'selected-transport': transport, expires },
    });
    other.answers.set('/messages', (_, response) => {
      other.answers.delete('/messages');
      response.writeHead(503).end();
    });
    await atNear.push({ topic, 'client-id': 'xyz' });
    await settled(near);
    const [, { body, headers }] = other.sentTo('/messages');
    expect(JSON.parse(body)).toEqual({
      push: { messages: [{ topic, priority: 50, timestamp, 'client-id': 'xyz' }] },
    });
    expect(headers.authorization).toBe(`Basic ${btoa('belfry:other-secret')}`);
  });

  test('§6.1.3: no-subscribers counts also at the root of an answer', async () => {
    await atNear.subscribe([topic], 'XYZ', { uri: otherUri });
    other.answers.set('/messages', (_, response) => {
      other.answers.delete('/messages');
      response.end(JSON.stringify({ 'no-subscribers': [{ topic }] }));
    });
    expect((await atNear.push(topic)).json).toEqual({ 'push-response': {} });
    await settled(near);
    expect((await atNear.push(topic)).json['push-response']).toHaveProperty('no-subscribers');
  });

  test("an upstream's refusal reaches the application server, and nothing is recorded", async () => {
    const before = await storedRows(near);
    const invalid = await atNear.subscribe([topic, 'bad'], 'XYZ', { uri: otherUri });
    expect(invalid.json).toEqual({ error: { 'invalid-topics': ['bad'] } });
    const late = await atNear.subscribe([topic], 'XYZ', {
      uri: otherUri,
      expires: inSeconds(8000),
    });
    expectProblem(late, 400, 'field_invalid', '7200');
    const unreadable = await atNear.subscribe([topic], 'XYZ', { uri: atFar.url });
    expectProblem(unreadable, 400, 'transport_refused', 'PushSubscription');
    expect(await storedRows(near)).toEqual(before);
  });

  test('a relayed topic is closed to the other token names', async () => {
    const mail = new ApplicationServer(near, 'mail-secret');
    await atNear.subscribe([topic], (await Device.on(far)).clientData(), { uri: atFar.url });
    const refused = await mail.subscribe([topic], (await Device.on(far)).clientData(), {
      uri: atFar.url,
    });
    expect(refused.json).toEqual({ error: { 'invalid-topics': [topic] } });
    expect((await mail.push(topic)).json['push-response']).toHaveProperty('no-subscribers');
  });

  test('of two names that relay a new topic at once, only one reaches the upstream', async () => {
    const servers = [atNear, new ApplicationServer(near, 'mail-secret')];
    const answers = await Promise.all(
      servers.map((one) => one.subscribe([topic], 'XYZ', { uri: otherUri })),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 400]);
    expect(other.sentTo('/gateway').filter(({ body }) => body.includes(topic))).toHaveLength(1);
  });
});

describe('the DAV front', () => {
  let calendar;
  beforeEach(async () => {
    calendar = await alice.newCalendar();
    actAsCollection(other, calendar);
    topic = await alice.topicOf(calendar);
  });

  test("lists the upstreams' transports, with their data as text", async () => {
    const { text } = await alice.propfind(calendar, '<P:supported-transport-set/>');
    expect(text).toContain(`<transport-uri>${atFar.url}</transport-uri>`);
    expect(text).toContain(
      '<transport-data><sender-id>&lt;1&amp;2&gt;</sender-id></transport-data>',
    );
  });

  test('§6.2.2.3: forwards client-data as it was given', async () => {
    await alice.subscribe([topic], otherUri, ' X\nYZ ');
    const request = JSON.parse(other.sentTo('/gateway').at(-1).body)['push-subscribe'];
    expect(request).toMatchObject({ topics: [topic], transport: { 'client-data': ' X\nYZ ' } });
  });

  test.each([
    ['an upstream', () => atFar.url],
    ['a gateway that the client brings', () => `${atFar.url}/guest-secret`],
  ])('notifies through %s', async (_, uriOf) => {
    const device = await Device.on(far);
    expect((await alice.subscribe([topic], uriOf(), device.clientData())).status).toBe(200);
    await alice.addEvent(calendar);
    await bothSettled();
    expect(await device.changes()).toEqual([
      { topic, priority: 50, timestamp: expect.any(String) },
    ]);
  });

  test('§8.1: refuses a brought gateway without HTTPS, one that is none, and a push-url without HTTPS', async () => {
    const bystander = await Recorder.start({ tls: false });
    actAsGateway('/plain', 'urn:x', bystander.origin);
    const before = await storedRows(near);
    const bring = (uri) => alice.subscribe([topic], uri, 'XYZ');
    expectProblem(await bring(bystander.origin), 403, 'destination_refused', 'transport-uri');
    expectProblem(await bring(`${other.origin}/none`), 400, 'transport_refused', 'transport-uri');
    expectProblem(await bring(`${other.origin}/plain`), 403, 'destination_refused', 'push-url');
    expect([bystander.connections, await storedRows(near)]).toEqual([0, before]);
  });

  test("keeps its topics from the gateway's application servers", async () => {
    await alice.register(calendar, await Device.on(near));
    expect((await atNear.push(topic)).json['push-response']).toHaveProperty('no-subscribers');
  });
});

test('while an upstream is away, subscribing gets 503 and pushes wait for it', async () => {
  const device = await Device.on(far);
  const subscribe = () => atNear.subscribe([topic], device.clientData(), { uri: atFar.url });
  await subscribe();
  await far.nodes[0].stop();
  expectProblem(await subscribe(), 503, 'upstream_unavailable');
  expect((await atNear.push(topic)).json).toEqual({ 'push-response': {} });
  await far.nodes[0].start();
  await until(async () => (await device.changes()).length === 1);
  const kept = near.nodes[0].log + (await storedRows(near)).join();
  expect(kept).not.toMatch(/(near|far|mail|other)-secret/);
});
