import { createECDH, randomBytes } from 'node:crypto';
import ece from 'http_ece';
import * as webPush from 'web-push';
import { eventIdOnly, notify } from '../matrix/homeserver.ts';
import { stored, eventMonitor } from '../support/clients/monitors.ts';
import { vapidSigner } from '../support/clients/vapid-signer.ts';
import { inParallel, until } from '../support/wait.ts';
import { asksReceipt, bodyOf, providers, receiptOf } from './phone.ts';
import { deployment, http, node, phoneOn, removed, standIns } from './service.ts';
import { expectNoViolations } from './stand-in.ts';

const encrypted = { 'content-encoding': 'aes128gcm' };
const secondsLeftIn = ({ headers, android }) =>
  headers ? Math.max(0, headers['apns-expiration'] - Date.now() / 1000) : parseInt(android.ttl);
const collapseKeyIn = ({ headers, android }) =>
  headers?.['apns-collapse-id'] ?? android?.collapse_key;
const priorityIn = ({ headers, android }) => headers?.['apns-priority'] ?? android.priority;

/** Keeps a phone's next message at the provider, so that those after it wait. Returns the release. */
async function holdUp(phone) {
  phone.standIn.hang({ deviceToken: phone.token, times: 1 });
  await phone.send('held');
  await until(() => phone.standIn.held > 0, 'a request to be held');
  return () => phone.standIn.release();
}

describe.each(providers)('sending through %s', (name) => {
  afterEach(() => expectNoViolations(standIns[name]));

  test.each(['aes128gcm', 'aesgcm'])('the app decrypts what web-push sends as %s', async (con) => {
    const [phone, ecdh, auth] = [await phoneOn(name), createECDH('prime256v1'), randomBytes(16)];
    const keys = { p256dh: ecdh.generateKeys('base64url'), auth: auth.toString('base64url') };
    const request = webPush.generateRequestDetails({ endpoint: phone.endpoint, keys }, 'Grüße', {
      contentEncoding: con,
    });
    const response = await http.h1('POST', phone.endpoint, request);
    expect(response.status).toBe(201);

    const [push] = await phone.received();
    const { location } = response.headers;
    const { enc, cryptokey, body, ...names } = push.data;
    expect(names).toEqual({ chid: phone.channelID, ver: location.split('/').at(-1), con });
    expect(body).toMatch(/^[\w-]+$/);
    const [salt, dh] = [/salt=([\w-]+)/.exec(enc)?.[1], /dh=([\w-]+)/.exec(cryptokey)?.[1]];
    const parameters = { version: con, privateKey: ecdh, authSecret: auth, salt, dh };
    expect(String(ece.decrypt(bodyOf(push), parameters))).toBe('Grüße');
    await removed({ location });
  });

  test('a backlog goes in the order of acceptance, across subscriptions', async () => {
    const phone = await phoneOn(name);
    const second = (await phone.ask('POST', '/subscription')).json.endpoint;
    const release = await holdUp(phone);
    const texts = ['a', 'b', 'c', 'd', 'e', 'f'];
    for (const text of texts) await phone.send(text, {}, 'acd'.includes(text) ? second : undefined);
    release();
    await phone.received(7);
    expect(phone.texts).toEqual(['held', ...texts]);
  });

  test('the provider is told what is left of the TTL, within its limit', async () => {
    const phone = await phoneOn(name);
    const day = 86_400;
    for (const ttl of [600, 30 * day]) await phone.send('', { ttl });
    const [short, long] = (await phone.received(2)).map(secondsLeftIn);
    expect(short).toBeGreaterThan(560);
    expect(short).toBeLessThanOrEqual(600);
    expect(Math.round(long / day)).toBe({ apns: 30, fcm: 28 }[name]);
  });

  test('a message that expires while it waits is never handed over, and gets a 410', async () => {
    const phone = await phoneOn(name);
    const release = await holdUp(phone);
    const sent = await phone.send('late', { ttl: '1', ...asksReceipt });
    await phone.send('in time');
    expect(await receiptOf(http, sent)).toBe(410);
    release();
    await phone.received(2);
    expect(phone.texts).toEqual(['held', 'in time']);
  });

  test('a TTL of 0 goes now or never, and only a body that does not fit is kept', async () => {
    const phone = await phoneOn(name);
    const [small, middling, large] = [10, 2_000, 4_096].map((size) => randomBytes(size));
    for (const [index, body] of [small, middling, large].entries()) {
      expect((await phone.send(body, { ttl: '0', ...encrypted })).status).toBe(201);
      await phone.received(index + 1);
    }
    expect(phone.taken.map(secondsLeftIn)).toEqual([0, 0, 0]);
    expect(phone.taken.slice(0, 2).map(bodyOf)).toEqual([small, middling]);
    const { url } = phone.taken[2].data;
    expect((await http.h2('GET', url)).body).toEqual(large);
    await http.acknowledge(url);
    const copies = 'select from belfry.messages where seq >= 2 ^ 47';
    await until(async () => (await deployment.sql(copies)).length === 0, 'no copy to be left');
    await phone.send('next');
    expect(await phone.received(4)).toHaveLength(4);
  });

  test('a Topic replaces what waits, and reaches the provider only as a keyed hash', async () => {
    const [phone, other] = await Promise.all([phoneOn(name), phoneOn(name)]);
    const release = await holdUp(phone);
    for (const text of ['old', 'new']) await phone.send(text, { topic: 'private-matter' });
    await phone.send('other', { topic: 'weather' });
    release();
    await phone.received(3);
    for (const one of [phone, other]) await one.send('newer', { topic: 'private-matter' });
    const pushes = [...(await phone.received(4)), ...(await other.received())];

    expect(phone.texts).toEqual(['held', 'new', 'other', 'newer']);
    const [none, first, weather, again, others] = pushes.map(collapseKeyIn);
    expect([none, again]).toEqual([undefined, first]);
    expect(new Set([none, first, weather, others]).size).toBe(4);
    expect(JSON.stringify(pushes)).not.toMatch(/private-matter|weather/);
  });

  test('Urgency becomes priority', async () => {
    const phone = await phoneOn(name);
    for (const urgency of ['very-low', 'low', 'normal', 'high']) await phone.send('', { urgency });
    expect((await phone.received(4)).map(priorityIn)).toEqual(
      { apns: ['1', '5', '10', '10'], fcm: ['normal', 'normal', 'normal', 'high'] }[name],
    );
  });

  test('an endpoint with a key takes only what that key has signed', async () => {
    const [own, other] = [vapidSigner(node.origin), vapidSigner(node.origin)];
    const phone = await phoneOn(name, { key: own.key });
    const statuses = [];
    for (const [text, headers] of Object.entries({ a: {}, b: other.headers(), c: own.headers() })) {
      statuses.push((await phone.send(text, headers)).status);
    }
    expect(statuses).toEqual([401, 403, 201]);
    await phone.received();
    expect(phone.texts).toEqual(['c']);
  });

  test("the provider's 200 earns no receipt: the app's acknowledgement does", async () => {
    const phone = await phoneOn(name);
    const sent = await phone.send('wanted', asksReceipt);
    expect(sent.status).toBe(202);
    // A device has one hand-over at a time, so the first is settled once the second has gone.
    await removed(await phone.send('next'));
    expect((await stored(http, sent.receipts, {}, eventMonitor)).items).toEqual([]);
    expect((await phone.acknowledge(phone.taken[0])).status).toBe(204);
    expect(await receiptOf(http, sent)).toBe(204);
    expect(phone.texts).toEqual(['wanted', 'next']);
  });

  test('a message that the app never acknowledges goes once, and gets a 410 at its TTL', async () => {
    const phone = await phoneOn(name);
    const sent = await phone.send('unread', { ttl: '2', ...asksReceipt });
    expect(await receiptOf(http, sent)).toBe(410);
    expect(phone.texts).toEqual(['unread']);
  });

  test('each body up to the largest arrives, in the payload or from its url', async () => {
    const phone = await phoneOn(name);
    const bodies = [0, 1, 2_700, 2_900, 2_950, 3_000, 4_096, 4_097, 8_192].map((n) =>
      randomBytes(n),
    );
    const sent = await inParallel(bodies.length, 1, (n) => phone.send(bodies[n], encrypted));
    await removed(await phone.send('last'));
    for (const [index, { data }] of phone.taken.slice(0, -1).entries()) {
      const read = await http.h2('GET', sent[index].location);
      expect(data.url ? read.body : bodyOf({ data })).toEqual(bodies[index]);
      expect(read.status).toBe(data.url ? 200 : 404);
    }

    const [{ data }, { id, location }] = [phone.taken[6], sent[6]];
    expect(data).toEqual({ chid: phone.channelID, ver: id, url: location });
    expect(phone.taken[2].data.url).toBeUndefined();
    expect((await http.h2('GET', data.url)).headers).toMatchObject(encrypted);
    await http.acknowledge(data.url);
    expect((await http.h2('GET', data.url)).status).toBe(404);
  });

  test('the Matrix gateway reaches it, and rejects its key once it is gone', async () => {
    const phone = await phoneOn(name);
    expect((await notify(http, eventIdOnly, phone.endpoint)).answer).toEqual({ rejected: [] });
    const [push] = await phone.received();
    expect(JSON.parse(phone.texts[0]).notification).toMatchObject(eventIdOnly);
    expect(priorityIn(push)).toBe({ apns: '10', fcm: 'high' }[name]);
    await phone.ask('DELETE');
    const { answer } = await notify(http, eventIdOnly, phone.endpoint);
    expect(answer).toEqual({ rejected: [phone.endpoint] });
  });
});
