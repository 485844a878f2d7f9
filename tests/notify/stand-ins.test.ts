import { once } from 'node:events';
import { Agent, request } from 'node:https';
import { connect } from 'node:tls';
import * as webPush from 'web-push';
import { secondsFromNow, vapidSigner } from '../support/clients/vapid-signer.ts';
import { startPushServices, vendorNames } from '../support/push-services/push-service.ts';
import { until } from '../support/wait.ts';

const vapidDetails = { subject: 'mailto:ops@example.org', ...webPush.generateVAPIDKeys() };
let services, agent;

beforeAll(async () => {
  services = await startPushServices();
  agent = new Agent({ ca: services.apple.ca });
});
beforeEach(() => Object.values(services).forEach((service) => service.reset()));

const send = (subscription, options = {}, text = 'hello') =>
  webPush
    .sendNotification(subscription, text, { vapidDetails, agent, TTL: 60, ...options })
    .catch((error) => error);
const statusOf = async (...args) => (await send(...args)).statusCode;

/** For what the library refuses to send. */
async function raw(url, headers, { body = '', method = 'POST' } = {}) {
  const [response] = await once(request(url, { method, agent, headers }).end(body), 'response');
  return response.resume().statusCode;
}

const facts = {
  apple: { alpn: 'h2', bytes: 4_096, tooLarge: 413, token: 403, key: 400, days: 30 },
  fcm: { alpn: 'h2', bytes: 4_096, tooLarge: 400, token: 403, key: 403, days: 28 },
  mozilla: { alpn: 'h2', bytes: 5_630, tooLarge: 413, token: 401, key: 401, days: 30 },
  wns: { alpn: 'http/1.1', bytes: 5_000, tooLarge: 413, token: 401, key: 403, days: 30 },
};

describe.each(vendorNames)('the stand-in for %s', (name) => {
  const fact = facts[name];
  let service, subscription;
  beforeEach(() => {
    service = services[name];
    subscription = service.subscribe(vapidDetails.publicKey);
  });

  test('takes a push, reads it as its browser would, and cuts its TTL', async () => {
    const options = { TTL: 9_999_999, topic: 'news', urgency: 'high' };
    expect(await statusOf(subscription, options, '{"a":"ü"}')).toBe(201);
    expect(service.takenFor(subscription)).toMatchObject([
      { json: { a: 'ü' }, ttl: fact.days * 86_400, topic: 'news', urgency: 'high' },
    ]);
    expect(service.violations).toEqual([]);
  });

  test(`speaks ${fact.alpn}`, async () => {
    const { hostname: host, port } = new URL(service.origin);
    const socket = connect({ host, port, ca: service.ca, ALPNProtocols: ['h2', 'http/1.1'] });
    await once(socket, 'secureConnect');
    expect(socket.alpnProtocol).toBe(fact.alpn);
    socket.destroy();
  });

  test('refuses another key, and a token that is forged, stale, too long or for another', async () => {
    expect(await statusOf(service.subscribe(vapidSigner(service.origin).key))).toBe(fact.key);
    const [signer, forger] = [vapidSigner(service.origin), vapidSigner(service.origin)];
    const { endpoint } = service.subscribe(signer.key);
    for (const headers of [
      { authorization: `vapid t=${forger.token()}, k=${signer.key}` },
      signer.headers({ exp: secondsFromNow(-5) }),
      signer.headers({ exp: secondsFromNow(90_000) }),
      signer.headers({ aud: `${service.origin}/` }),
      signer.headers({}, { dsaEncoding: 'der' }),
    ]) {
      expect(await raw(endpoint, { ttl: 60, ...headers })).toBe(fact.token);
    }
    expect(await raw(endpoint, signer.headers())).toBe(400);
    expect(await raw(endpoint, { ttl: 60, ...signer.headers() })).toBe(201);
    expect(service.violations.map(({ rule }) => rule).join()).toBe(
      'key,token,token,token,token,token,ttl',
    );
  });

  test(`takes ${fact.bytes} bytes and no more`, async () => {
    const signer = vapidSigner(service.origin);
    const { endpoint } = service.subscribe(signer.key);
    const headers = { ttl: 60, 'content-encoding': 'aes128gcm', ...signer.headers() };
    expect(await raw(endpoint, headers, { body: Buffer.alloc(fact.bytes) })).toBe(201);
    expect(await raw(endpoint, headers, { body: Buffer.alloc(fact.bytes + 1) })).toBe(
      fact.tooLarge,
    );
  });

  test('tells a subscription that has ended from one that it never had', async () => {
    service.unsubscribe(subscription);
    expect(await statusOf(subscription)).toBe(410);
    expect(await statusOf({ ...subscription, endpoint: `${subscription.endpoint}x` })).toBe(404);
  });

  test('gives each of its errors when told to, to that subscription alone', async () => {
    const other = service.subscribe(vapidDetails.publicKey);
    for (const [error, { status, headers, body }] of Object.entries(service.vendor.errors)) {
      service.answer(error, { times: 1, to: subscription });
      expect(await statusOf(other)).toBe(201);
      expect(await send(subscription)).toMatchObject({ statusCode: status, headers, body });
    }
    expect(service.takenFor(subscription)).toEqual([]);
    expect(await statusOf(subscription)).toBe(201);
  });

  test('can be slow, silent and down', async () => {
    service.delayMs = 50;
    const began = performance.now();
    await send(subscription);
    expect(service.taken[0].at - began).toBeGreaterThan(48);

    service.hang();
    const waiting = statusOf(subscription);
    await until(() => service.held === 1);
    expect(service.taken).toHaveLength(1);
    service.release();
    expect(await waiting).toBe(201);

    await service.down();
    expect((await send(subscription)).code).toBe('ECONNREFUSED');
    await service.up();
    expect(await statusOf(subscription)).toBe(201);
  });
});

test('a push that its browser cannot read, or that repeats a key, is a violation', async () => {
  const { fcm } = services;
  const [one, other] = [0, 1].map(() => fcm.subscribe(vapidDetails.publicKey));
  expect(await statusOf({ ...one, keys: other.keys })).toBe(201);
  expect(fcm.taken).toEqual([]);
  const { headers, body } = webPush.generateRequestDetails(one, 'twice', { vapidDetails });
  await raw(one.endpoint, headers, { body });
  await raw(one.endpoint, headers, { body });
  expect(fcm.violations.map(({ rule }) => rule)).toEqual(['decryption', 'senderKeyUsedTwice']);
});

test.each([
  'mailto:ops@localhost',
  'https://localhost:8443',
  'mailto:ops@site.invalid',
  'mailto: <ops@example.org>',
  undefined,
])('only Apple refuses the subject %s', async (sub) => {
  const statuses = vendorNames.map((name) => {
    const signer = vapidSigner(services[name].origin);
    const { endpoint } = services[name].subscribe(signer.key);
    return raw(endpoint, { ttl: 60, ...signer.headers({ sub }) });
  });
  expect(await Promise.all(statuses)).toEqual([403, 201, 201, 201]);
});

test('only Apple refuses a Topic of five characters, and only WNS a bare TTL of 0', async () => {
  const statuses = (options) =>
    Promise.all(
      vendorNames.map((name) =>
        statusOf(services[name].subscribe(vapidDetails.publicKey), options),
      ),
    );
  expect(await statuses({ topic: 'order' })).toEqual([400, 201, 201, 201]);
  expect(await statuses({ TTL: 0 })).toEqual([201, 201, 201, 400]);
  const headers = { 'X-WNS-Cache-Policy': 'no-cache' };
  expect(await statuses({ TTL: 0, headers })).toEqual([201, 201, 201, 201]);
});

test('Apple cuts an HTTP/1.1 connection with over 100 unanswered requests', async () => {
  const { apple } = services;
  const signer = vapidSigner(apple.origin);
  const { hostname: host, port, pathname } = new URL(apple.subscribe(signer.key).endpoint);
  const { authorization } = signer.headers();
  const one = `POST ${pathname} HTTP/1.1\r\nHost: a\r\nTTL: 1\r\nAuthorization: ${authorization}\r\n\r\n`;
  apple.hang();
  const socket = connect({ host, port, ca: apple.ca }).resume();
  socket.write(one.repeat(100));
  await until(() => apple.held === 100);
  expect(apple.violations).toEqual([]);
  socket.write(one);
  await once(socket, 'close');
  expect(apple.violations).toMatchObject([{ rule: 'unanswered' }]);
});

test('Mozilla lets a sender cancel a message', async () => {
  const { headers } = await send(services.mozilla.subscribe(vapidDetails.publicKey));
  expect(await raw(headers.location, {}, { method: 'DELETE' })).toBe(204);
  expect(services.mozilla.taken).toMatchObject([{ isCancelled: true }]);
});
