import { createECDH, randomBytes } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { pino } from 'pino';
import { decryptAs } from '../../../tests/support/push-services/decrypt.ts';
import { Encryptor } from '../src/web-push/encryptor.ts';

const built = new URL('../../../dist/lib/encrypt-thread.js', import.meta.url);
const browser = { privateKey: createECDH('prime256v1'), auth: randomBytes(16) };
const to = { p256dh: browser.privateKey.generateKeys('base64url'), auth: browser.auth };
const texts = Array.from({ length: 100 }, (_, index) => `Grüße, number ${index}`);

function start(script) {
  const warnings = [];
  const log = pino({ level: 'warn' }, { write: (line) => warnings.push(JSON.parse(line).msg) });
  const encryptor = new Encryptor(log, script);
  const encryptAll = () => Promise.all(texts.map((text) => encryptor.encrypt(to, text)));
  return { encryptor, encryptAll, warnings };
}

const opened = (bodies) => bodies.map((body) => decryptAs(browser, body));

test('each of many gets its own text, salt and key, and a bad key fails alone', async () => {
  const { encryptor, encryptAll, warnings } = start(built);
  const bad = encryptor.encrypt({ ...to, p256dh: 'AAAA' }, 'text').catch((error) => error);
  const bodies = await encryptAll();

  expect(opened(bodies)).toEqual(texts);
  expect(new Set(bodies.map((body) => body.toString('hex', 0, 16))).size).toBe(texts.length);
  expect(new Set(bodies.map((body) => body.toString('hex', 21, 86))).size).toBe(texts.length);
  expect(await bad).toMatchObject({ code: 'ERR_CRYPTO_ECDH_INVALID_PUBLIC_KEY' });
  expect(warnings).toEqual([]);
});

test('without its thread it encrypts all the same, and says so once', async () => {
  const { encryptAll, warnings } = start(new URL('missing.js', built));

  expect(opened(await encryptAll())).toEqual(texts);
  expect(opened(await encryptAll())).toEqual(texts);
  // With one core no thread is tried.
  expect(warnings).toHaveLength(Math.min(1, availableParallelism() - 1));
});
