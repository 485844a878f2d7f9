import { createECDH, createPrivateKey, generateKeyPairSync, createPublicKey } from 'node:crypto';
import { UsageError } from '@belfry/settings';
import { parseVapidPair } from '../src/vapid-pair.ts';

function pairOf(scalar) {
  const curve = createECDH('prime256v1');
  curve.setPrivateKey(scalar);
  return { publicKey: curve.getPublicKey('base64url'), privateKey: scalar.toString('base64url') };
}

// It begins with a zero, and is spelt differently in the two alphabets.
const scalar = Buffer.concat([Buffer.of(0), Buffer.alloc(31, 0xfb)]);
const pair = pairOf(scalar);
const other = pairOf(Buffer.alloc(32, 1));
const point = Buffer.from(pair.publicKey, 'base64url');
const [x, y] = [point.toString('base64url', 1, 33), point.toString('base64url', 33)];
const key = createPrivateKey({
  format: 'jwk',
  key: { kty: 'EC', crv: 'P-256', d: pair.privateKey, x, y },
});
const pem = (type, options) => key.export({ format: 'pem', type, ...options });
const publicPem = (of) => createPublicKey(of).export({ format: 'pem', type: 'spki' });
const newKey = (type, options) => generateKeyPairSync(type, options).privateKey;
const newPem = (type, options) => newKey(type, options).export({ format: 'pem', type: 'pkcs8' });
const rule = '='.repeat(39);
const printed = ({ publicKey, privateKey }) =>
  `\n${rule}\n\nPublic Key:\n${publicKey}\n\nPrivate Key:\n${privateKey}\n\n${rule}\n`;
const parameters = '-----BEGIN EC PARAMETERS-----\nBggqhkjOPQMBBw==\n-----END EC PARAMETERS-----\n';

test.each(
  Object.entries({
    JSON: JSON.stringify(pair),
    'JSON with other names': JSON.stringify({ VAPID_PRIVATE_KEY: pair.privateKey, subject: 'x' }),
    'JSON in plain base64': JSON.stringify({
      publicKey: point.toString('base64'),
      privateKey: scalar.toString('base64'),
    }),
    'JSON that holds PEMs': JSON.stringify({ privateKey: pem('sec1'), publicKey: publicPem(key) }),
    "web-push's text": printed(pair),
    'that text with CRLF': printed(pair).replaceAll('\n', '\r\n'),
    variables: `VAPID_PUBLIC_KEY=${pair.publicKey}\nVAPID_PRIVATE_KEY="${pair.privateKey}"\n`,
    SEC1: pem('sec1'),
    'SEC1 after its parameters': parameters + pem('sec1'),
    'PKCS #8 and its public key': pem('pkcs8') + publicPem(key),
    'a PEM on one line': pem('pkcs8').replaceAll('\n', '\\n'),
    'the body of PKCS #8': pem('pkcs8').replace(/-----.*/g, ''),
    'the body of SEC1': key.export({ format: 'der', type: 'sec1' }).toString('base64url'),
    'the private key': `${pair.privateKey}\n`,
    'the private key in quotes': `"${pair.privateKey}"`,
    'the private key in plain base64': scalar.toString('base64'),
    'the private key without its leading zero': scalar.subarray(1).toString('base64url'),
    'the private key with a sign': Buffer.concat([Buffer.of(0), scalar]).toString('base64'),
  }),
)('%s gives the pair', (_, text) => {
  expect(parseVapidPair('--vapid-keys', text)).toEqual(pair);
});

test.each([
  [' \n', 'is empty'],
  [JSON.stringify({ ...pair, publicKey: other.publicKey }), 'does not belong to its private key'],
  [printed({ ...pair, publicKey: other.publicKey }), 'does not belong to its private key'],
  [pem('sec1') + publicPem(newKey('ec', { namedCurve: 'P-256' })), 'does not belong'],
  [JSON.stringify({ ...pair, publicKey: pair.publicKey.slice(0, 40) }), 'not 65 bytes'],
  [JSON.stringify({ publicKey: pair.publicKey }), 'has only a public key'],
  [publicPem(key), 'has only a public key'],
  [pair.publicKey, 'a public key in place of the private one'],
  [JSON.stringify({ privateKey: 7 }), 'must have a text as its "privateKey"'],
  ['{}', 'has no private key'],
  [JSON.stringify(pair).slice(0, -1), 'not a valid JSON object'],
  [pair.privateKey.slice(0, 40), 'of 30 bytes'],
  ['not a key!', 'is not base64'],
  [Buffer.alloc(32).toString('base64'), 'outside the range'],
  [Buffer.alloc(32, 0xff).toString('base64'), 'outside the range'],
  [pem('pkcs8', { cipher: 'aes-128-cbc', passphrase: 'word' }), 'protected by a password'],
  [pem('sec1', { cipher: 'aes-128-cbc', passphrase: 'word' }), 'protected by a password'],
  [pem('sec1').slice(0, 90), 'cut short'],
  [pem('sec1').replace(/\n.*/, ''), 'is damaged'],
  [newPem('ec', { namedCurve: 'P-384' }), 'of the kind secp384r1'],
  [newPem('ed25519'), 'of the kind ed25519'],
])('refusal %# names its cause, and quotes no key', (text, cause) => {
  const parse = () => parseVapidPair('--vapid-keys', text);
  expect(parse).toThrow(UsageError);
  expect(parse).toThrow(new RegExp(`^--vapid-keys .*${cause}`));
  expect(parse).not.toThrow(/[\w+/-]{20}/);
});
