import { createECDH, generateKeyPairSync, sign } from 'node:crypto';
import fc from 'fast-check';
import { parseSubscribeOptions, VapidVerifier } from '../src/index.ts';

const presentAt = (seconds) => ({ earliest: seconds, latest: seconds });
const origin = 'https://push.example:8443';
const now = 1_800_000_000;
const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const point = publicKey.export({ type: 'spki', format: 'der' }).subarray(-65);
const key = point.toString('base64url');

function signed(claims, alphabet = 'base64url') {
  const parts = [{ alg: 'ES256' }, { aud: origin, exp: now, ...claims }];
  const text = parts.map((part) => Buffer.from(JSON.stringify(part)).toString(alphabet)).join('.');
  const signature = sign('sha256', Buffer.from(text), {
    key: privateKey,
    dsaEncoding: 'ieee-p1363',
  });
  return `${text}.${signature.toString(alphabet)}`;
}

async function verdict(token, at = now, verifier = new VapidVerifier(origin)) {
  try {
    return (
      (await verifier.signerOf(
        { authorization: `vapid t="${token}", k=${key}` },
        presentAt(at),
      )) === key
    );
  } catch (error) {
    if (error.code === 'vapid_invalid') return false;
    throw error;
  }
}

test('every way to send a token and key yields the same key', async () => {
  const alphabet = fc.constantFrom('base64url', 'base64');
  const form = fc.constantFrom(
    (t, k) => ({ authorization: `vapid t=${t}, k=${k}` }),
    (t, k) => ({ authorization: `VAPID  K = "${k}",realm="t=1, k=2",T="${t}"` }),
    (t, k) => ({ authorization: `vapid t=${t};k=${k}`, 'crypto-key': `p256ecdsa=${k}` }),
    (t, k) => ({ authorization: `WebPush ${t}`, 'crypto-key': `dh=BA; p256ecdsa=${k}` }),
    (t, k) => ({ authorization: `bearer ${t}`, 'crypto-key': [`p256ecdsa="${k}"`, 'dh=BA'] }),
  );
  const property = fc.asyncProperty(
    form,
    alphabet,
    alphabet,
    fc.jsonValue(),
    async (headers, a, b, sub) => {
      const request = headers(signed({ sub }, a), point.toString(b));
      expect(await new VapidVerifier(origin).signerOf(request, presentAt(now))).toBe(key);
    },
  );
  await fc.assert(property);
});

test('a remembered token is not taken with another key in Crypto-Key', async () => {
  const verifier = new VapidVerifier(origin);
  const other = createECDH('prime256v1').generateKeys('base64url');
  const authorization = `WebPush ${signed({})}`;
  const signerWith = (k) =>
    verifier.signerOf({ authorization, 'crypto-key': `p256ecdsa=${k}` }, presentAt(now));
  expect(await signerWith(key)).toBe(key);
  await expect(signerWith(other)).rejects.toThrow('does not match');
});

test('exp may be from 5 minutes ago to 24 hours and 5 minutes ahead, also when remembered', async () => {
  const offset = fc.oneof(
    fc.integer({ min: -305, max: -295 }),
    fc.integer({ min: 86_695, max: 86_705 }),
  );
  const spelling = fc.constantFrom(Number, String, (exp) => exp + 0.25);
  const property = fc.asyncProperty(offset, spelling, async (ahead, spell) => {
    const verifier = new VapidVerifier(origin);
    const token = signed({ exp: spell(now + ahead) });
    expect(await verdict(token, now + ahead, verifier)).toBe(true);
    expect(await verdict(token, now, verifier)).toBe(ahead >= -300 && ahead <= 86_700);
  });
  await fc.assert(property);
});

test.each([
  ['https://push.example', true],
  ['HTTPS://PUSH.example:8443/', true],
  [['https://other.example', origin], true],
  ['https://push.example:443', false],
  ['https://push.example:844', false],
  ['http://push.example:8443', false],
  ['https://push.example.other.example', false],
  ['https://push.example:8443@other.example', false],
  ['push.example', false],
  [undefined, false],
])('aud %j is accepted: %s', async (aud, accepted) => {
  expect(await verdict(signed({ aud }))).toBe(accepted);
});

test('a token with any one character changed is refused', async () => {
  const token = signed({});
  // The last character of the signature has spare bits.
  const property = fc.asyncProperty(
    fc.nat(token.length - 2),
    fc.constantFrom(...'Ab0-.= '),
    async (at, other) => {
      expect(await verdict(token.slice(0, at) + other + token.slice(at + 1))).toBe(
        token[at] === other,
      );
    },
  );
  await fc.assert(property);
});

test('subscription options give the same key in each encoding, whatever else they hold', () => {
  const encode = fc.constantFrom(
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\ufeff${text}\r\n`),
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  );
  const property = fc.property(
    encode,
    fc.dictionary(fc.string(), fc.jsonValue()),
    (bytesOf, others) => {
      const options = JSON.stringify({ ...others, vapid: point.toString('base64') });
      expect(parseSubscribeOptions(bytesOf(options))).toBe(key);
    },
  );
  fc.assert(property);
});

test('65 random bytes are no key', () => {
  const property = fc.property(fc.uint8Array({ minLength: 64, maxLength: 64 }), (bytes) => {
    const vapid = Buffer.from([4, ...bytes]).toString('base64url');
    expect(() => parseSubscribeOptions(Buffer.from(JSON.stringify({ vapid })))).toThrow('P-256');
  });
  fc.assert(property);
});
