import { createECDH, randomBytes, randomUUID } from 'node:crypto';
import { Agent } from 'node:https';
import * as webPush from 'web-push';
import { totalsOf } from '../support/belfry/control.ts';
import { onEachTopology } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { Socket } from '../support/clients/socket.ts';
import { until } from '../support/wait.ts';

const receipt = { prefer: 'respond-async' };

onEachTopology({ redeliverAfter: 3 }, (deployment) => {
  let http;
  beforeAll(() => {
    http = new Http(deployment());
  });

  const greet = (hello = {}, options = {}) => Socket.greet(deployment(), hello, options);
  const elsewhere = () => ({ node: deployment().connection[1] });
  const outcomeOf = async (sent) =>
    (await (await eventMonitor(http, sent.receipts)).received(1))[0].status;

  async function registered(fields = {}) {
    const socket = await greet();
    const { channelID, pushEndpoint } = await socket.register(randomUUID(), fields);
    return { socket, channelID, push: pushEndpoint };
  }

  describe('hello', () => {
    test('is answered as the distributors need, though they send no use_webpush', async () => {
      expect((await greet()).greeting).toEqual({
        messageType: 'hello',
        uaid: expect.stringMatching(/^[\da-f]{32}$/),
        status: 200,
        use_webpush: true,
        broadcasts: {},
      });
    });

    test('echoes the subprotocol when it is offered, and no other', async () => {
      const offered = await greet({}, { protocols: ['other', 'push-notification'] });
      expect(offered.ws.protocol).toBe('push-notification');
      expect((await greet()).ws.protocol).toBe('');
    });

    test('keeps a uaid from its first register on, in any spelling and on any node', async () => {
      const first = await greet();
      expect((await greet({ uaid: first.uaid })).uaid).not.toBe(first.uaid);
      await first.register();
      const hyphenated = first.uaid.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
      const extras = { use_webpush: true, broadcasts: { a: 'v1' }, channelIDs: [], novel: [1] };
      for (const uaid of [first.uaid, hyphenated.toUpperCase()]) {
        expect((await greet({ uaid, ...extras }, elsewhere())).uaid).toBe(first.uaid);
      }
    });

    test.each(['', null, 7, 'no uaid', 'a'.repeat(32)])('gives a new uaid for %j', async (uaid) => {
      const socket = await greet({ uaid });
      expect(socket.uaid).toMatch(/^[\da-f]{32}$/);
      expect(socket.uaid).not.toBe(uaid);
    });

    test('ends the older socket of the uaid with 4409, on whichever node', async () => {
      const { socket, push } = await registered();
      const newer = await greet({ uaid: socket.uaid }, elsewhere());
      expect((await socket.closed()).code).toBe(4409);
      await http.send(push, 'to the newer');
      await newer.notified(1);
      expect([socket.texts, newer.texts]).toEqual([[], ['to the newer']]);
    });

    test('does not store the uaid itself', async () => {
      const { socket } = await registered();
      const rows = await deployment().sql(
        'select s::text from belfry.sets s union all select s::text from belfry.subscriptions s',
      );
      expect(rows.length).toBeGreaterThan(1);
      expect(JSON.stringify(rows).replaceAll('-', '')).not.toContain(socket.uaid);
    });
  });

  describe('register', () => {
    test('can be repeated, also after a reconnect, and gives the same endpoint', async () => {
      const { socket, channelID, push } = await registered({ key: null });
      expect(push).toMatch(new RegExp(`^${deployment().ingress[0].origin}/push/[\\w-]{32}$`));
      const again = await greet({ uaid: socket.uaid }, elsewhere());
      expect(await again.register(channelID)).toEqual({
        messageType: 'register',
        channelID,
        status: 200,
        pushEndpoint: push,
      });
    });

    test('scopes channel ids to a uaid', async () => {
      const { channelID, push } = await registered();
      const other = await greet();
      const answer = await other.register(channelID);
      expect(answer.status).toBe(200);
      expect(answer.pushEndpoint).not.toBe(push);
      await other.unregister(channelID);
      expect((await http.send(push)).status).toBe(201);
    });

    test('counts when the client closes without waiting, as Sunup does', async () => {
      const socket = await greet();
      const channels = Array.from({ length: 20 }, () => randomUUID());
      for (const channelID of channels) socket.send({ messageType: 'register', channelID });
      await socket.close();
      const stored = () =>
        deployment().sql('select from belfry.subscriptions where channel = any ($1)', [channels]);
      await until(async () => (await stored()).length === 20);
      expect((await greet({ uaid: socket.uaid })).uaid).toBe(socket.uaid);
    });

    test('restricts the channel to a key, padded or not', async () => {
      const vapid = { subject: 'mailto:test@example.org', ...webPush.generateVAPIDKeys() };
      const { socket, channelID, push } = await registered({ key: `${vapid.publicKey}=` });
      expect((await socket.register(channelID, { key: vapid.publicKey })).pushEndpoint).toBe(push);
      expect((await socket.register(channelID)).status).toBe(409);

      const agent = new Agent({ ca: deployment().ca });
      const send = (vapidDetails) =>
        webPush.sendNotification({ endpoint: push }, null, { agent, vapidDetails }).catch((e) => e);
      expect((await send(undefined)).statusCode).toBe(401);
      expect((await send({ ...vapid, ...webPush.generateVAPIDKeys() })).statusCode).toBe(403);
      expect((await send(vapid)).statusCode).toBe(201);
    });

    test.each([
      [{ key: 'AAAA' }, 'key_invalid'],
      [{ key: 5 }, 'key_invalid'],
      [{ key: Buffer.alloc(65, 4).toString('base64url') }, 'key_invalid'],
      [{ channelID: 'channel\0' }, 'channel_invalid'],
    ])('answers %j with 400, stores nothing and stays open', async (fields, error) => {
      const socket = await greet();
      expect(await socket.register(randomUUID(), fields)).toMatchObject({ status: 400, error });
      expect(await socket.ask({})).toEqual({});
      expect((await greet({ uaid: socket.uaid })).uaid).not.toBe(socket.uaid);
    });
  });

  test('unregister ends the endpoint, owes a 410, and can be repeated', async () => {
    const { socket, channelID, push } = await registered();
    const acknowledged = await http.send(push, 'a', receipt);
    const waiting = await http.send(push, 'b', receipt);
    socket.acknowledge((await socket.notified(2))[0]);
    for (const id of [channelID, channelID, 'never a channel']) {
      const frame = { messageType: 'unregister', channelID: id };
      expect(await socket.ask({ ...frame, code: 200 })).toEqual({ ...frame, status: 200 });
    }
    expect((await http.send(push)).status).toBe(404);
    expect([await outcomeOf(acknowledged), await outcomeOf(waiting)]).toEqual([204, 410]);
  });

  describe('notification', () => {
    test('has headers only with a body, and nothing else of the sender', async () => {
      const { socket, channelID, push } = await registered();
      const senders = { 'content-encoding': 'aes128gcm', topic: 't', urgency: 'high', 'x-a': 'b' };
      const full = await http.send(push, Buffer.from([251, 255]), senders);
      const empty = await http.send(push, '', { 'content-encoding': 'aes128gcm' });
      const frame = { messageType: 'notification', channelID };
      expect(await socket.notified(2)).toEqual([
        { ...frame, version: full.id, data: '-_8', headers: { encoding: 'aes128gcm' } },
        { ...frame, version: empty.id, data: '' },
      ]);
    });

    test('carries salt and dh for aesgcm, without padding or the VAPID key', async () => {
      const { socket, push } = await registered();
      const salt = randomBytes(16).toString('base64url');
      const dh = createECDH('prime256v1').generateKeys('base64url');
      await http.send(push, 'x', {
        'content-encoding': 'aesgcm',
        encryption: `salt="${salt}=="`,
        'crypto-key': `p256ecdsa=BBBB, dh=${dh}=`,
      });
      expect((await socket.notified(1))[0].headers).toEqual({
        encoding: 'aesgcm',
        encryption: `salt=${salt}`,
        crypto_key: `dh=${dh}`,
      });
    });

    test('brings an offline agent its backlog in order, less what was replaced or had TTL 0', async () => {
      const { socket, push } = await registered();
      const second = (await socket.register()).pushEndpoint;
      await socket.close();
      await http.send(push, 'old', { topic: 't' });
      await http.send(second, 'first');
      await http.send(push, 'missed', { ttl: '0' });
      await http.send(push, 'new', { topic: 't' });
      const back = await greet({ uaid: socket.uaid }, elsewhere());
      await back.notified(2);
      await http.send(second, 'live', { ttl: '0' });
      await back.notified(3);
      expect(back.texts).toEqual(['first', 'new', 'live']);
    });

    test('comes again until it is acknowledged, and then no more', async () => {
      const { socket, push } = await registered();
      await http.send(push, 'acknowledged');
      await http.send(push, 'ignored');
      socket.acknowledge((await socket.notified(2))[0]);
      await socket.notified(3);
      expect(socket.texts).toEqual(['acknowledged', 'ignored', 'ignored']);
      await socket.close();
      const back = await greet({ uaid: socket.uaid });
      await back.notified(1);
      expect(back.texts).toEqual(['ignored']);
    });
  });

  test.each([
    [undefined, 204],
    [100, 204],
    [101, 410],
    [102, 410],
  ])('ack with code %s removes the message, with a %i receipt', async (code, status) => {
    const { socket, push } = await registered();
    const sent = await http.send(push, 'x', receipt);
    socket.acknowledge((await socket.notified(1))[0], code);
    expect(await outcomeOf(sent)).toBe(status);
    expect((await http.h2('GET', sent.location)).status).toBe(404);
  });

  test('urgency holds lower messages back until it is lowered, and repeats none', async () => {
    const { socket, push } = await registered();
    const setUrgency = (min) => socket.ask({ messageType: 'urgency', min });
    expect(await setUrgency('high')).toEqual({ messageType: 'urgency', status: 200 });
    for (const urgency of ['very-low', 'normal', 'high'])
      await http.send(push, urgency, { urgency });
    await socket.notified(1);
    expect(await setUrgency('soon')).toMatchObject({ status: 400, error: 'urgency_invalid' });
    await setUrgency('low');
    await socket.notified(2);
    await setUrgency('very-low');
    await socket.notified(3);
    expect(socket.texts).toEqual(['high', 'normal', 'very-low']);
  });

  test('pings are answered; nack, broadcast_subscribe and an ack of nothing are not', async () => {
    const socket = await greet();
    const node = deployment().connection[0];
    const { nacks } = await totalsOf(node);
    socket.send({ messageType: 'nack', version: 'v', code: 301 });
    socket.send({ messageType: 'broadcast_subscribe', broadcasts: { 'remote-settings/a': 'v1' } });
    socket.acknowledge({ channelID: randomUUID(), version: 'unknown' });
    expect(await socket.ask({})).toEqual({});
    expect(await socket.ask({ messageType: 'ping' })).toEqual({});
    expect(socket.unreadAnswers).toEqual([]);
    expect((await totalsOf(node)).nacks).toBe(nacks + 1);
  });

  test('an agent that expires while connected is closed with 4404, and then gets a new uaid', async () => {
    const { socket, channelID, push } = await registered();
    await deployment().sql(
      `update belfry.sets set seen_at = now() - interval '61 days'
       where id = (select set_id from belfry.subscriptions where channel = $1)`,
      [channelID],
    );
    expect((await socket.closed()).code).toBe(4404);
    expect((await http.send(push)).status).toBe(404);
    expect((await greet({ uaid: socket.uaid })).uaid).not.toBe(socket.uaid);
  });
});
