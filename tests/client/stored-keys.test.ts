// Keys as other libraries and consoles have written them.
import { createECDH, createPrivateKey, generateKeyPairSync, randomBytes } from 'node:crypto';
import { pushRequest } from '../../packages/client/src/push-request.ts';
import { recipientOf } from '../../packages/cli/src/client/input.ts';
import { parseApnsKey, parseServiceAccount } from '../../services/bridge/src/apps/credentials.ts';

const endpoint = 'https://push.example.org/push/x';
const p256dh = createECDH('prime256v1').generateKeys('base64url');
const auth = randomBytes(16).toString('base64url');
const pkcs8 = { type: 'pkcs8', format: 'pem' };
const headersOf = (subscription, vapid) => pushRequest(subscription, 'secret', {}, vapid).headers;

test.each([
  { publicKey: p256dh, authToken: auth, contentEncoding: 'aesgcm' },
  { public_key: p256dh, auth_token: auth },
  { p256dh, auth, keys: null },
  { keys_p256dh: p256dh, 'keys.auth': auth },
  { pubKey: p256dh, Auth: auth },
  { keys: JSON.stringify({ p256dh, auth }) },
])('a subscription with %j is encrypted for', async (members) => {
  const subscription = { endpoint, ...members };
  expect(await recipientOf(JSON.stringify(subscription))).toEqual({
    endpoint,
    keys: { p256dh, auth },
  });
  expect(headersOf(subscription)['content-encoding']).toBe('aes128gcm');
});

test.each([{ publicKey: p256dh }, { authToken: auth }, { keys: {} }, { deviceKey: p256dh }])(
  'a subscription with only %j is not sent to in plain text',
  async (members) => {
    const subscription = { endpoint, ...members };
    await expect(recipientOf(JSON.stringify(subscription))).rejects.toThrow(/not both/);
    expect(() => headersOf(subscription)).toThrow(/not both/);
  },
);

test('the library signs with a VAPID key in PEM, or one that has lost its leading zero', () => {
  const curve = createECDH('prime256v1');
  const scalar = Buffer.concat([Buffer.of(0), Buffer.alloc(31, 7)]);
  curve.setPrivateKey(scalar);
  const [point, publicKey] = [curve.getPublicKey(), curve.getPublicKey('base64url')];
  const [x, y] = [1, 33].map((start) => point.toString('base64url', start, start + 32));
  const key = { kty: 'EC', crv: 'P-256', x, y, d: scalar.toString('base64url') };
  const pem = createPrivateKey({ format: 'jwk', key }).export(pkcs8);
  for (const privateKey of [pem, scalar.toString('base64url', 1)]) {
    const vapid = { subject: 'mailto:you@example.org', publicKey, privateKey };
    expect(headersOf({ endpoint }, vapid).authorization).toContain(`k=${publicKey}`);
  }
});

test.each(['', ' ', '\\n', '\\\\n', '\\r\\n'])(
  "a provider's key may have %j for line ends",
  (end) => {
    const [apple, google] = [
      generateKeyPairSync('ec', { namedCurve: 'P-256' }),
      generateKeyPairSync('rsa', { modulusLength: 2_048 }),
    ].map(({ privateKey }) => privateKey);
    const written = (key) => key.export(pkcs8).replaceAll('\n', end);
    expect(parseApnsKey(written(apple), 'keyFile').equals(apple)).toBe(true);
    const account = JSON.stringify({
      type: 'service_account',
      client_email: 'push@example.org',
      private_key: written(google),
      project_id: 'example-project',
      token_uri: 'https://127.0.0.1/token',
    });
    expect(parseServiceAccount(account, 'file').key.equals(google)).toBe(true);
  },
);
