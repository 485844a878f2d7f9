// Subscriptions whose endpoints are at the Belfry that runs notify.
import { createECDH, randomBytes } from 'node:crypto';
import ece from 'http_ece';
import { topologies } from '../support/belfry/deployment.ts';
import { eventMonitor, stored } from '../support/clients/monitors.ts';
import { Socket } from '../support/clients/socket.ts';
import { countsOf, deployNotify } from './site.ts';

describe.each(topologies)('%s', (topology) => {
  let deployment, site, http;
  beforeAll(async () => {
    ({ deployment, site } = await deployNotify(topology, { outboundAllow: undefined }));
    ({ http } = site);
  });
  afterAll(() => deployment?.stop());

  /** Returns a way to read the body of its pushes. */
  async function enrol(user, endpoint) {
    const [privateKey, auth] = [createECDH('prime256v1'), randomBytes(16).toString('base64url')];
    const keys = { p256dh: privateKey.generateKeys('base64url'), auth };
    await site.ask(201, 'POST', `/users/${user}/subscriptions`, { endpoint, keys });
    const terms = { version: 'aes128gcm', privateKey, authSecret: auth };
    return ({ data }) =>
      JSON.parse(ece.decrypt(Buffer.from(data, 'base64url'), terms).toString()).notification.body;
  }

  async function offline(user, key = site.vapidPublicKey) {
    const { url, push } = await http.subscribe({ key });
    return { url, bodyOf: await enrol(user, push) };
  }

  const reasonOf = async (id) => (await site.deliveries(id))[0].reason;

  test.concurrent(
    "a device's acknowledgement is its delivery, and its refusal a failure",
    async () => {
      const socket = await Socket.greet(deployment, { use_webpush: true });
      const { pushEndpoint } = await socket.register(undefined, { key: site.vapidPublicKey });
      const bodyOf = await enrol('online', pushEndpoint);
      const id = await site.notify('online', { body: 'Backup done' });
      const [push] = await socket.notified(1);
      expect(bodyOf(push)).toBe('Backup done');
      await site.counted(id, { sent: 1 });
      socket.acknowledge(push);
      await site.counted(id, { delivered: 1 });

      const unread = await site.notify('online');
      socket.acknowledge((await socket.notified(2))[1], 101);
      await site.counted(unread, { failed: 1 });
      expect(await reasonOf(unread)).toBe('The device could not use it');
    },
  );

  test.concurrent('what a device does not fetch in time expires', async () => {
    await offline('away');
    await site.counted(await site.notify('away', { ttl: 2 }), { expired: 1 });
    expect((await site.ask(200, 'GET', '/users/away')).subscriptions).toHaveLength(1);
  });

  test.concurrent('a topic replaces a stored message', async () => {
    const { url, bodyOf } = await offline('fan');
    const first = await site.done(await site.notify('fan', { body: '0:0', topic: 'score' }));
    await site.done(await site.notify('fan', { body: '1:0', topic: 'score' }));
    expect((await site.read(first.id)).counts).toEqual(countsOf({ replaced: 1 }));
    expect((await stored(http, url, {}, eventMonitor)).items.map(bodyOf)).toEqual(['1:0']);
  });

  test.concurrent.each(['before', 'after'])(
    'a device that unsubscribes %s the push is gone',
    async (when) => {
      const { url } = await offline(when);
      if (when === 'before') await http.h2('DELETE', url);
      const { id } = await site.done(await site.notify(when));
      if (when === 'after') await http.h2('DELETE', url);
      await site.counted(id, { gone: 1 });
      expect((await site.call('GET', `/users/${when}`)).status).toBe(404);
    },
  );

  test.concurrent('a subscription for another key refuses it, and stays', async () => {
    await offline('foreign', createECDH('prime256v1').generateKeys('base64url'));
    const { id } = await site.counted(await site.notify('foreign'), { failed: 1 });
    expect(await reasonOf(id)).toBe('vapid_key_mismatch');
    await site.ask(200, 'GET', '/users/foreign');
  });
});
