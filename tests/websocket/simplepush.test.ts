import { randomUUID } from 'node:crypto';
import { onEachTopology } from '../support/belfry/deployment.ts';
import { Http, linkOf } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { putVersion, Socket } from '../support/clients/socket.ts';
import { until } from '../support/wait.ts';

const uuidV4 = /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;
const greatest = 2n ** 63n - 1n;

onEachTopology({ redeliverAfter: 3, maxTtl: 1 }, (deployment) => {
  let http;
  beforeAll(() => {
    http = new Http(deployment());
  });

  const path = '/simplepush';
  const put = (endpoint, version, headers = {}) => putVersion(http, endpoint, version, headers);
  const greet = (hello = { uaid: '', channelIDs: [] }, node = 0) =>
    Socket.greet(deployment(), hello, { path, node: deployment().connection[node] });
  const updated = (socket, count) => until(() => socket.updates.length >= count && socket.updates);

  async function withChannels(count) {
    const socket = await greet();
    const channels = [];
    while (channels.length < count) {
      const { channelID: id, pushEndpoint: endpoint } = await socket.register();
      channels.push({ id, endpoint });
    }
    return [socket, ...channels];
  }

  test('SimplePush §3 requires the subprotocol', async () => {
    await expect(Socket.open(deployment(), { path, protocols: [] })).rejects.toThrow('400');
    await expect(Socket.open(deployment(), { path, protocols: ['x'] })).rejects.toThrow('400');
    expect((await greet()).ws.protocol).toBe('push-notification');
  });

  test('SimplePush §5 gives out UUIDv4 uaids, and HTTPS endpoints that reveal no id', async () => {
    const [socket, { id, endpoint }] = await withChannels(1);
    expect(socket.greeting).toEqual({ messageType: 'hello', uaid: socket.uaid, status: 200 });
    expect(socket.uaid).toMatch(uuidV4);
    expect(endpoint).toMatch(/^https:\/\/localhost:\d+\/push\/[\w-]{32}$/);
    for (const secret of [id, socket.uaid]) expect(endpoint).not.toContain(secret.slice(0, 8));
  });

  test('SimplePush §6.1 answers one hello only', async () => {
    const socket = await greet();
    socket.send({ messageType: 'hello', uaid: '', channelIDs: [] });
    expect((await socket.closed()).code).toBe(4406);
    expect(socket.unreadAnswers).toEqual([]);
  });

  test('SimplePush §6.1.2 keeps a uaid that is in step, and replaces one that it never gave', async () => {
    const { uaid } = await greet();
    expect((await greet({ uaid, channelIDs: [] }, 1)).uaid).toBe(uaid);
    const invented = randomUUID();
    const { uaid: given } = await greet({ uaid: invented, channelIDs: [] });
    expect(given).toMatch(uuidV4);
    expect(given).not.toBe(invented);
  });

  test('SimplePush §6.1.2 gives a new uaid to a hello that lists an unknown channel', async () => {
    const [{ uaid }, { id, endpoint }] = await withChannels(1);
    const reset = await greet({ uaid, channelIDs: [id, randomUUID()] }, 1);
    expect(reset.uaid).not.toBe(uaid);
    expect((await put(endpoint, 1)).status).toBe(404);
    expect((await reset.register(id)).status).toBe(200);
  });

  test('SimplePush §9 removes channels left out of a list, and none if no list was sent', async () => {
    const [{ uaid }, kept, dropped] = await withChannels(2);
    const statuses = async () => [
      (await put(kept.endpoint, 1)).status,
      (await put(dropped.endpoint, 1)).status,
    ];
    for (const [channelIDs, expected] of [
      [undefined, [200, 200]],
      [
        [kept.id.toUpperCase(), kept.id],
        [200, 404],
      ],
      [[], [404, 404]],
    ]) {
      expect((await greet({ uaid, channelIDs })).uaid).toBe(uaid);
      expect(await statuses()).toEqual(expected);
    }
  });

  test('a uaid or channel id of one dialect means nothing in the other', async () => {
    const [{ uaid }, { id }] = await withChannels(1);
    const firefox = await Socket.greet(deployment(), { uaid });
    expect(firefox.uaid).not.toBe(uaid.replaceAll('-', ''));
    expect((await firefox.register(id)).status).toBe(200);
  });

  test('SimplePush §6.2.2 repeats an endpoint, and answers 409 for the channel of another agent', async () => {
    const [socket, { id, endpoint }] = await withChannels(1);
    const answer = { messageType: 'register', channelID: id };
    expect(await socket.register(id)).toEqual({ ...answer, status: 200, pushEndpoint: endpoint });
    const refused = await (await greet(undefined, 1)).register(id);
    expect(refused).toMatchObject({ ...answer, status: 409 });
    expect(refused.pushEndpoint).toBeUndefined();
  });

  test('SimplePush §6.2.2 gives a channel that two agents want at once to one of them', async () => {
    const agents = await Promise.all([0, 1, 0, 1].map((node) => greet(undefined, node)));
    const id = randomUUID();
    const answers = await Promise.all(agents.map((agent) => agent.register(id)));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409]);
  });

  test('SimplePush §6.3.2 answers 200 to every unregister, but removes only its own', async () => {
    const [socket, { id, endpoint }] = await withChannels(1);
    const done = { messageType: 'unregister', channelID: id, status: 200 };
    expect(await (await greet()).unregister(id)).toEqual(done);
    expect((await put(endpoint, 1)).status).toBe(200);
    expect([await socket.unregister(id), await socket.unregister(id)]).toEqual([done, done]);
    expect((await put(endpoint, 2)).status).toBe(404);
  });

  test('SimplePush §6.4 answers {} with {}', async () => {
    expect(await (await greet()).ask('{}')).toEqual({});
  });

  test('SimplePush §6.5.1 takes the Unix time for a PUT with no body', async () => {
    const [socket, { id, endpoint }] = await withChannels(1);
    const before = Math.floor(Date.now() / 1000);
    expect(await http.h1('PUT', endpoint)).toMatchObject({ status: 200, text: '' });
    const [{ updates }] = await socket.notified(1);
    expect(updates).toEqual([{ channelID: id, version: expect.any(Number) }]);
    expect(updates[0].version).toBeGreaterThanOrEqual(before);
    expect(updates[0].version).toBeLessThanOrEqual(Date.now() / 1000);
  });

  test('SimplePush §6.5.3 carries versions from 0 to 2^63 - 1 exactly, in both directions', async () => {
    const [socket, { id, endpoint }] = await withChannels(1);
    const versions = [0n, 2n ** 53n + 1n, greatest - 1n, greatest];
    for (const [index, version] of versions.entries()) {
      expect((await put(endpoint, version)).status).toBe(200);
      await updated(socket, index + 1);
    }
    expect(socket.updates).toEqual(versions.map((version) => `${id} ${version}`));

    // As doubles these two are equal.
    socket.acknowledgeVersion(id, greatest - 1n);
    expect((await updated(socket, 5))[4]).toBe(`${id} ${greatest}`);
    socket.acknowledgeVersion(id, greatest);
    const waiting = () =>
      deployment().sql('select from belfry.messages where version = $1', [greatest]);
    await until(async () => (await waiting()).length === 0);
  });

  test('SimplePush §6.5.1 refuses any other version, and changes nothing', async () => {
    const [socket, { id, endpoint }] = await withChannels(1);
    const bad = ['-1', '1.5', '1e3', '', 'x', '0x10', '%201', '1&version=2', greatest + 1n];
    const responses = await Promise.all([
      ...bad.map((version) => put(endpoint, version)),
      put(endpoint, 9, { 'content-type': 'application/json' }),
      http.h2('PUT', endpoint, { body: 'other=9' }),
    ]);
    for (const { status, json } of responses)
      expect([status, json.code]).toEqual([400, 'version_invalid']);
    await put(endpoint, '0&other=1');
    expect(await updated(socket, 1)).toEqual([`${id} 0`]);
  });

  test('a version not above the highest, acknowledged or not, changes nothing', async () => {
    const [socket, { id, endpoint }] = await withChannels(1);
    const putAll = (...versions) => Promise.all(versions.map((version) => put(endpoint, version)));
    await put(endpoint, 5);
    const responses = await putAll(5, 4);
    await updated(socket, 1);
    socket.acknowledgeVersion(id, 5);
    await socket.close();
    const back = await greet({ uaid: socket.uaid });
    responses.push(...(await putAll(5, 0)), await put(endpoint, 6));
    expect(responses.map(({ status }) => status)).toEqual([200, 200, 200, 200, 200]);
    expect([socket.updates, await updated(back, 1)]).toEqual([[`${id} 5`], [`${id} 6`]]);
  });

  test('SimplePush §6.5.3 gives an offline agent the latest of each channel in one frame, past any TTL', async () => {
    const [socket, first, second] = await withChannels(2);
    await socket.close();
    await Promise.all([3, 9, 1, 7, 8].map((version) => put(first.endpoint, version)));
    await put(second.endpoint, 2);
    // A Web Push message sent after them has outlived --max-ttl.
    const { push } = await http.subscribe();
    const later = await http.send(push, '', { prefer: 'respond-async' });
    await (await eventMonitor(http, later.receipts)).received(1);

    const back = await greet({ uaid: socket.uaid, channelIDs: [first.id, second.id] }, 1);
    const updates = [
      { channelID: first.id, version: 9 },
      { channelID: second.id, version: 2 },
    ];
    expect(await back.notified(1)).toEqual([{ messageType: 'notification', updates }]);
  });

  test('SimplePush §6.5.3 sends again what is not acknowledged, and only that', async () => {
    const [socket, done, outdated] = await withChannels(2);
    await put(done.endpoint, 1);
    await put(outdated.endpoint, 1);
    await put(outdated.endpoint, 2);
    await until(() => socket.updates.includes(`${outdated.id} 2`));
    const seen = socket.updates.length;
    const updates = [done, outdated].map(({ id }) => ({ channelID: id, version: 1 }));
    socket.send({ messageType: 'ack', updates });
    expect((await updated(socket, seen + 1)).slice(seen)).toEqual([`${outdated.id} 2`]);
  });

  test('a sender that asks for a receipt gets one', async () => {
    const [socket, { id, endpoint }] = await withChannels(1);
    const { status, headers } = await put(endpoint, 1, { prefer: 'respond-async' });
    await updated(socket, 1);
    socket.acknowledgeVersion(id, 1);
    const receipts = await eventMonitor(http, linkOf(headers, 'push:receipt'));
    expect(status).toBe(200);
    expect(await receipts.received(1)).toMatchObject([{ location: headers.location, status: 204 }]);
  });

  test('the method of the other protocol is a 405 that explains itself', async () => {
    const [, { endpoint }] = await withChannels(1);
    const { push } = await http.subscribe();
    for (const response of [await http.send(endpoint, 'x'), await http.h2('POST', endpoint)]) {
      expect([response.status, response.headers.allow]).toEqual([405, 'PUT, OPTIONS']);
      expect(response.json.detail).toMatch(/SimplePush.*PUT version=N/);
    }
    for (const response of [await put(push, 1), await http.h2('PUT', push, { body: 'text' })]) {
      expect([response.status, response.headers.allow]).toEqual([405, 'GET, HEAD, POST, OPTIONS']);
      expect(response.json.detail).toMatch(/Web Push.*POST/);
    }
  });
});
