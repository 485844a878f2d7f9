import { randomUUID } from 'node:crypto';
import { idOf, newToken, shortId } from '@belfry/protocol';
import { admin, adminJson, logged } from '../support/belfry/admin.ts';
import { call } from '../support/belfry/control.ts';
import { onEachTopology } from '../support/belfry/deployment.ts';
import { at, Http } from '../support/clients/http.ts';
import { storeDevices } from '../support/database/many-devices.ts';
import { eventMonitor, proveOpen, pushMonitor } from '../support/clients/monitors.ts';
import { Socket } from '../support/clients/socket.ts';
import { inParallel, until } from '../support/wait.ts';

const tokenOf = (url) => url.split('/').at(-1);

onEachTopology({ logLevel: 'debug' }, (deployment) => {
  let http, ingress, first, second, secondName;
  /** Ids of: a connected browser; an offline HTTP client, with a backlog; a SimplePush client. */
  let browser, sleeper, old;

  const list = async (filters) =>
    (await call(ingress, 'Devices', filters)).devices.map(({ id }) => id);
  const inspect = (id) => call(ingress, 'Inspect', { id });

  async function phone(node = second, path = '/') {
    const socket = await Socket.greet(deployment(), {}, { node, path });
    const { pushEndpoint: push } = await socket.register();
    return { socket, push, id: idOf('uaid', socket.uaid) };
  }

  beforeAll(async () => {
    http = new Http(deployment());
    [[ingress], [first, second]] = [deployment().ingress, deployment().connection];
    secondName = (await call(second, 'Describe')).name;
    const token = newToken();
    await call(first, 'Invite', { name: 'laptop', id: idOf('invitation', token) });
    const invited = await phone(second, `/?token=${token}`);
    await invited.socket.register();
    browser = invited.id;
    const { push, set } = await http.subscribe();
    await inParallel(3, 1, () => http.send(push, 'private', { ttl: '600' }));
    sleeper = idOf('set', tokenOf(set));
    const simple = await Socket.greet(deployment(), {}, { path: '/simplepush' });
    await simple.register();
    await simple.close();
    old = idOf('simplepush-uaid', simple.uaid.replaceAll('-', ''));
    await until(async () => (await list({ state: 'connected' })).length === 1);
  });

  test('devices lists whose each is, its kind, node, subscriptions and backlog', async () => {
    const { stdout } = await admin(ingress, 'devices');
    expect(stdout).toMatch(/^ID +INVITATION +KIND +NODE +LAST SEEN +SUBSCRIPTIONS +BACKLOG$/m);
    const rows = stdout.split('\n').map((line) => line.split(/ +/));
    const time = expect.stringMatching(/^2\d{3}-.*Z$/);
    expect(rows).toContainEqual([
      shortId(browser),
      'laptop',
      'websocket',
      secondName,
      'now',
      '2',
      '0',
    ]);
    expect(rows).toContainEqual([shortId(sleeper), '-', 'http', '-', time, '1', '3']);
    expect(rows).toContainEqual([shortId(old), '-', 'simplepush', '-', time, '1', '0']);
    expect(stdout).toMatch(/^3 of 3 devices\.$/m);
  });

  test('it is filtered and paged', async () => {
    expect(await list({ invitation: 'laptop' })).toEqual([browser]);
    expect(await list({ kind: 'simplepush' })).toEqual([old]);
    expect(await list({ waiting: true })).toEqual([sleeper]);
    expect(await list({ node: secondName })).toEqual([browser]);
    expect(await list({ node: 'elsewhere' })).toEqual([]);
    expect(await list({ state: 'offline' })).toEqual([sleeper, old].sort());
    expect(await list({ state: 'connected', waiting: true })).toEqual([]);
    await expect(list({ kind: 'pigeon' })).rejects.toThrow(/The kinds are/);
    await expect(list({ after: 'nonsense' })).rejects.toThrow(/begins after the id/);

    const { stdout } = await admin(ingress, 'devices', '--offline', '--limit', '1');
    const [, after] = /^1 of 3 devices\. For the next page, add --after (\w+)$/m.exec(stdout);
    const rest = await adminJson(ingress, 'devices', '--offline', '--after', after);
    expect([after, ...rest.devices.map(({ id }) => id), rest.next]).toEqual([
      ...[sleeper, old].sort(),
      '',
    ]);
  });

  test('a refusal is logged with an id, for which inspect shows it and the last delivery', async () => {
    const { socket, push, id } = await phone();
    await http.send(push, 'private');
    const [message] = await socket.notified(1);
    await inParallel(2, 1, () => http.send(push, '', { urgency: 'at-once' }));
    await http.send(push, '', { ttl: tokenOf(push) });

    const line = await until(() =>
      logged(ingress, 'Refused').find(({ code }) => code === 'ttl_invalid'),
    );
    expect(line).toMatchObject({
      level: 'info',
      status: 400,
      id: shortId(idOf('push', tokenOf(push))),
    });
    const { stdout } = await admin(first, 'inspect', line.id.toUpperCase());
    expect(stdout).toMatch(
      new RegExp(`^Last delivery .*Z by ${secondName}, and not acknowledged$`, 'm'),
    );
    expect(stdout).toMatch(/ 1 +400 +ttl_invalid .*\n.* 2 +400 +urgency_invalid .*"at-once"/);
    expect(stdout).toMatch(new RegExp(`^Device +${id}$`, 'm'));
    for (const secret of [tokenOf(push), socket.uaid, 'private', message.version]) {
      expect([stdout, ...deployment().nodes.map((node) => node.log)].join()).not.toContain(secret);
    }

    socket.acknowledge(message);
    await until(async () => !(await inspect(id)).lastDelivery.unacknowledged);
    expect((await inspect(id)).lastDelivery.answer).toBe('acknowledged');
    await socket.register('no-uuid');
    expect(await inspect(shortId(id))).toMatchObject({
      subscriptionId: '',
      connectedTo: [secondName],
      waitingCount: 0,
      lastRefusals: ['channel_invalid', 'ttl_invalid', 'urgency_invalid'].map((code) => ({ code })),
    });
  });

  test('inspect shows a message that the device could not use, and one that it missed', async () => {
    const { socket, push, id } = await phone();
    await http.send(push);
    socket.acknowledge((await socket.notified(1))[0], 101);
    await socket.close();
    await until(async () => (await inspect(id)).connectedTo.length === 0);
    expect((await http.send(push, '', { ttl: '0' })).status).toBe(201);
    const { stdout } = await admin(first, 'inspect', `"${push}/"`);
    expect(stdout).toMatch(/^Last accepted .*Z, with a TTL of 0 s$/m);
    expect(stdout).toMatch(/^Last delivery .*, and reported as undeliverable$/m);
  });

  test('a subscription does not show what went to another of its device', async () => {
    const { socket, push } = await phone();
    const { pushEndpoint: silent } = await socket.register();
    await http.send(push);
    await socket.notified(1);
    expect(await inspect(idOf('push', tokenOf(silent)))).toMatchObject({
      connectedTo: [secondName],
      lastDelivery: null,
      waitingCount: 0,
      device: { subscriptions: 2, backlog: 1 },
    });
  });

  test('a flood of refusals takes a few lines, and hides no other code', async () => {
    const began = performance.now();
    await inParallel(300, 20, () => http.send(`${ingress.origin}/push/${newToken()}`));
    await http.h2('PATCH', `${ingress.origin}/message/${newToken()}`);
    await until(() => logged(ingress, 'Refused').some(({ code }) => code === 'method_not_allowed'));
    const periods = 2 + Math.floor((performance.now() - began) / 10_000);
    const ofFlood = (message) =>
      logged(ingress, message).filter(({ code }) => code === 'subscription_not_found');
    const lines = ofFlood('Refused').length;
    expect(lines).toBeLessThanOrEqual(10 * periods);
    const counted = () =>
      ofFlood('Refused more than was logged').reduce((sum, { count }) => sum + count, 0);
    await until(() => lines + counted() === 300);
  });

  test('connects and disconnects are logged at debug, with their cause', async () => {
    const causeOf = async (id) => {
      const lineOf = (message) => logged(second, message).find((line) => line.id === shortId(id));
      const { level, cause } = await until(() => lineOf('Disconnected'));
      expect([level, lineOf('Connected').level]).toEqual(['debug', 'debug']);
      return cause;
    };
    const [polite, cut, replaced] = await Promise.all([phone(), phone(), phone()]);
    polite.socket.ws.close(1001, 'private');
    cut.socket.ws.terminate();
    await Socket.greet(deployment(), { uaid: replaced.socket.uaid }, { node: first });
    expect(await causeOf(polite.id)).toBe('The client closed it with code 1001');
    expect(await causeOf(cut.id)).toMatch(/was cut/);
    expect(await causeOf(replaced.id)).toMatch(/newer connection/);
    expect((await inspect(cut.id)).lastDisconnect).toMatchObject({
      cause: expect.stringMatching(/was cut/),
      node: secondName,
    });

    const { url, push } = await http.subscribe();
    (await proveOpen(http, pushMonitor(http, at(second, url)), push)).close();
    expect(await causeOf(idOf('push', tokenOf(push)))).toMatch(/The client left/);
  });

  test('remove ends one device, with the receipts that are due', async () => {
    const { socket, push, id } = await phone();
    const { receipts } = await http.send(push, '', { prefer: 'respond-async' });
    const outcomes = await eventMonitor(http, receipts);
    const before = await list({});
    const { stdout } = await admin(ingress, 'remove', shortId(id));
    expect(stdout).toBe(
      `Removed device ${shortId(id)}, with 1 subscription and 1 waiting message.\n`,
    );
    expect((await socket.closed()).code).toBe(4404);
    expect(await outcomes.received(1)).toMatchObject([{ status: 410 }]);
    expect(await list({})).toEqual(before.filter((other) => other !== id));
    await expect(call(ingress, 'Remove', { id })).rejects.toThrow(/no such subscription or device/);
  });

  test('an id that is short or names several devices removes none', async () => {
    const twins = [1, 2].map(() => `abcdef01${randomUUID().slice(8)}`);
    await deployment().sql('insert into belfry.sets (id) select unnest($1::uuid[])', [twins]);
    await expect(call(ingress, 'Remove', { id: 'abcdef01' })).rejects.toThrow(/Several ids/);
    await expect(call(ingress, 'Remove', { id: '' })).rejects.toThrow(/8 to 32 hex digits/);
    for (const id of twins) expect((await inspect(id)).setId).toBe(id.replaceAll('-', ''));
  });

  test('with too many matches to fetch at once, pages still give each device once', async () => {
    const others = await list({ kind: 'websocket', limit: 1_000 });
    await storeDevices(deployment(), 6_000);
    const { devices, next } = await adminJson(first, 'devices', '--kind=websocket', '--limit=9999');
    const ids = devices.map(({ id }) => id);
    expect([ids.length, next]).toEqual([5_997 + others.length, '']);
    expect(ids).toEqual([...new Set(ids)].sort());
    expect(await list({ invitation: 'many', waiting: true, limit: 1_000 })).toHaveLength(600);
    expect(await list({ invitation: 'few', kind: 'websocket' })).toEqual([]);
  });
});
