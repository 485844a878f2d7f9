import { createECDH, randomBytes } from 'node:crypto';
import { keysOf } from '../src/keys.ts';

const endpoint = 'https://push.invalid/1';
const p256dh = createECDH('prime256v1').generateKeys('base64url');
const auth = randomBytes(16).toString('base64url');

test.each([
  { vapidKey: p256dh },
  { applicationServerKey: p256dh },
  { author: 'the shop' },
  { apiKey: 'k-1', sortKey: 7, authenticated: true },
])('a subscription with %j has no keys, and can be sent plain text', (others) => {
  expect(keysOf({ endpoint, ...others })).toBeUndefined();
});

test.each([
  { keys: { p256dh } },
  { keys: 'neither' },
  { auth },
  { browserKey: p256dh, browserSecret: auth },
  { encryptionKeys: { p256dh, auth } },
])('one that seems to have keys is never sent plain text: %#', (others) => {
  expect(() => keysOf({ endpoint, ...others })).toThrow(/not both of "keys.p256dh"/);
});
