// A stand-in that took anything would prove nothing, so each is given what its provider refuses.
import { createPrivateKey, sign } from 'node:crypto';
import { readFileSync } from 'node:fs';
import apn from '@parse/node-apn';
import { Http } from '../support/clients/http.ts';
import { onRelease } from '../support/scratch.ts';
import { ApnsStandIn, newApnsToken } from './apns-stand-in.ts';
import { FcmStandIn, newFcmToken } from './fcm-stand-in.ts';

const now = () => Math.floor(Date.now() / 1000);

function jwtOf(pem, header, claims, dsaEncoding = 'ieee-p1363') {
  const parts = [header, claims].map((part) => Buffer.from(JSON.stringify(part)));
  const signed = parts.map((part) => part.toString('base64url')).join('.');
  const signature = sign('sha256', Buffer.from(signed), {
    key: createPrivateKey(pem),
    dsaEncoding,
  });
  return `${signed}.${signature.toString('base64url')}`;
}

describe('the stand-in for APNs', () => {
  let standIn, http;
  beforeAll(async () => {
    standIn = await ApnsStandIn.start();
    http = new Http({ ca: readFileSync(standIn.caFile) });
  });
  afterEach(() => standIn.reset());

  describe('with @parse/node-apn', () => {
    function send(changes = {}, { devices = [newApnsToken()], ...token } = {}) {
      const { keyFile: key, keyId, teamId, topic } = standIn.fields;
      const { hostname: address, port } = new URL(standIn.url);
      const client = new apn.Provider({
        token: { key, keyId, teamId, ...token },
        ca: [readFileSync(standIn.caFile)],
        address,
        port,
        manageChannelsAddress: address,
        manageChannelsPort: port,
      });
      onRelease(() => client.shutdown());
      const usual = { topic, pushType: 'alert', alert: 'Hello', payload: { chid: 'a' } };
      return client.send(new apn.Notification({ ...usual, ...changes }), devices);
    }

    test('takes its notifications', async () => {
      const devices = [newApnsToken()];
      const expiry = now() + 60;
      const changes = { mutableContent: true, collapseId: 'one', priority: 5, expiry };
      expect(await send(changes, { devices })).toMatchObject({
        sent: [{ device: devices[0] }],
        failed: [],
      });
      expect(standIn.taken).toMatchObject([
        {
          deviceToken: devices[0],
          aps: { alert: 'Hello', 'mutable-content': 1 },
          data: { chid: 'a' },
          headers: { 'apns-collapse-id': 'one', 'apns-expiration': String(expiry) },
        },
      ]);
      expect(standIn.violations).toEqual([]);
    });

    test.each([
      ['InvalidProviderToken', 403, {}, { keyId: 'OTHERKEY12' }],
      ['InvalidProviderToken', 403, {}, { teamId: 'OTHERTEAM1' }],
      ['BadDeviceToken', 400, {}, { devices: ['not-hex'] }],
      ['TopicDisallowed', 400, { topic: 'org.example.other' }, {}],
      ['MissingTopic', 400, { topic: undefined }, {}],
      ['InvalidPushType', 400, { pushType: 'background' }, {}],
      ['BadPriority', 400, { priority: 7 }, {}],
      ['BadCollapseId', 400, { collapseId: 'c'.repeat(65) }, {}],
      ['BadMessageId', 400, { id: 'one' }, {}],
      ['PayloadTooLarge', 413, { payload: { body: 'b'.repeat(4_096) } }, {}],
    ])('refuses with %s, which the client understands', async (reason, status, changes, other) => {
      const { failed } = await send(changes, other);
      expect(failed).toMatchObject([{ status, response: { reason } }]);
      expect(standIn.taken).toEqual([]);
    });

    test('tells it since when a token is dead', async () => {
      standIn.answer('Unregistered', { timestamp: 1_700_000_000_000 });
      expect((await send()).failed).toMatchObject([
        { status: 410, response: { reason: 'Unregistered', timestamp: 1_700_000_000_000 } },
      ]);
    });
  });

  describe('with requests that no client would make', () => {
    const bearer = ({
      iat = now(),
      keyFile = standIn.fields.keyFile,
      encoding = undefined,
    } = {}) => {
      const { keyId: kid, teamId: iss } = standIn.fields;
      return `bearer ${jwtOf(readFileSync(keyFile), { alg: 'ES256', kid }, { iss, iat }, encoding)}`;
    };
    const sized = (bytes) => `{"aps":{"alert":"${'a'.repeat(bytes - 20)}"}}`;
    async function reasonFor(options) {
      const { method = 'POST', path = '/3/device/00ff', body = sized(4_096), ...rest } = options;
      const { session = http.connect(standIn.url), ...changes } = rest;
      const usual = { authorization: bearer(), 'apns-topic': standIn.topic };
      const headers = { ...usual, 'apns-push-type': 'alert', ...changes };
      const { text } = await http.h2(method, standIn.url + path, { headers, body, session });
      return text && JSON.parse(text).reason;
    }

    test.each([
      ['', () => ({})],
      ['PayloadTooLarge', () => ({ body: sized(4_097) })],
      ['PayloadEmpty', () => ({ body: '' })],
      ['MethodNotAllowed', () => ({ method: 'PUT' })],
      ['BadPath', () => ({ path: '/2/device/00ff' })],
      ['MissingDeviceToken', () => ({ path: '/3/device/' })],
      ['DuplicateHeaders', () => ({ 'apns-priority': ['5', '5'] })],
      ['BadExpirationDate', () => ({ 'apns-expiration': `${now()}.5` })],
      ['MissingProviderToken', () => ({ authorization: undefined })],
      ['InvalidProviderToken', () => ({ authorization: bearer({ encoding: 'der' }) })],
      ['InvalidProviderToken', () => ({ authorization: bearer(standIn.newKey()) })],
      ['InvalidProviderToken', () => ({ authorization: bearer({ iat: Date.now() }) })],
      ['ExpiredProviderToken', () => ({ authorization: bearer({ iat: now() - 3_601 }) })],
    ])('answers "%s"', async (reason, optionsOf) => {
      expect(await reasonFor(optionsOf())).toBe(reason);
    });

    test('allows one stream at first, and no second token within 20 minutes', async () => {
      const session = http.connect(standIn.url);
      const limits = [];
      session.on('remoteSettings', (settings) => limits.push(settings.maxConcurrentStreams));
      expect(await reasonFor({ session })).toBe('');
      expect(await reasonFor({ session })).toBe('TooManyProviderTokenUpdates');
      expect(limits).toEqual([1, 1_000]);
    });
  });
});

describe('the stand-in for FCM', () => {
  let standIn, http, account, authorization;

  async function grant(changes = {}, pem = account.private_key) {
    const { client_email: iss, token_uri: aud, private_key_id: kid } = account;
    const [scope, iat] = ['https://www.googleapis.com/auth/firebase.messaging', now()];
    const claims = { iss, aud, scope, iat, exp: iat + 3_600, ...changes };
    const assertion = jwtOf(pem, { alg: 'RS256', kid }, claims);
    const form = { grant_type: 'urn:ietf:params:oauth:grant-type:jwt-bearer', assertion };
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    const body = String(new URLSearchParams(form));
    return JSON.parse((await http.h1('POST', aud, { headers, body })).text);
  }

  async function statusFor(message, changes = {}) {
    const url = `${standIn.url}/v1/projects/${account.project_id}/messages:send`;
    const headers = { authorization, 'content-type': 'application/json', ...changes };
    const body = JSON.stringify({ message: { token: newFcmToken(), ...message } });
    return (await http.h1('POST', url, { headers, body })).status;
  }

  beforeAll(async () => {
    standIn = await FcmStandIn.start();
    http = new Http({ ca: readFileSync(standIn.caFile) });
    account = JSON.parse(readFileSync(standIn.fields.serviceAccountFile, 'utf8'));
    authorization = `Bearer ${(await grant()).access_token}`;
  });

  test('gives a token only for a sound assertion, and takes no other token', async () => {
    const other = JSON.parse(readFileSync(standIn.newKey().serviceAccountFile, 'utf8'));
    const answers = await Promise.all([
      grant({}, other.private_key),
      grant({ iss: 'other@example.org' }),
      grant({ aud: standIn.url }),
      grant({ exp: now() + 7_200 }),
      grant({ iat: now() - 100, exp: now() - 1 }),
      grant({ scope: 'email' }),
    ]);
    expect(answers.map(({ error }) => error)).toEqual([
      ...Array(5).fill('invalid_grant'),
      'invalid_scope',
    ]);
    expect(await statusFor({}, { authorization: 'Bearer other' })).toBe(401);
  });

  test('takes a message at its limits', async () => {
    const android = { ttl: '2419200s', priority: 'high', data: { body: 'b'.repeat(4_092) } };
    expect(await statusFor({ android })).toBe(200);
  });

  test.each([
    ['a byte too many', { data: { body: 'b'.repeat(4_093) } }],
    ['a number', { data: { ver: 1 } }],
    ...['from', 'google.x', 'gcm.n', 'message_type', 'collapse_key'].map((key) => [
      `the key ${key}`,
      { data: { [key]: 'a' } },
    ]),
    ['over 28 days', { ttl: '2419201s' }],
    ['a TTL with no unit', { ttl: 60 }],
    ['an unknown priority', { priority: 'low' }],
    ['an unknown field', { time_to_live: '1s' }],
  ])('refuses %s', async (_, android) => {
    expect(await statusFor({ android })).toBe(400);
  });
});
