import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../tests/support/scratch.ts';
import { issueLocalCertificate } from '../src/local-ca.ts';
import { readPair } from '../src/pair.ts';

const folder = scratchFolder();
const issued = await issueLocalCertificate(folder, []);
const [{ key }, leaf] = [issued, new X509Certificate(issued.cert).toString()];
const ca = new X509Certificate(readFileSync(join(folder, 'tls/ca.pem'))).toString();
const locked = (type) =>
  createPrivateKey(key).export({ type, format: 'pem', cipher: 'aes-128-cbc', passphrase: 'x' });

test.each([
  ['with the CA first', (text) => text, ca + leaf],
  ['on one line', (text) => text.replaceAll('\n', ' '), leaf + ca],
  ['with escaped line ends', (text) => text.replaceAll('\n', '\\n'), leaf + ca],
  ['indented, from Windows', (text) => text.replaceAll('\n', '\r\n  '), leaf + ca],
])('a pair is taken %s', (_, change, chain) => {
  expect(readPair({ cert: change(chain), key: change(key) }, 'These').cert).toBe(leaf + ca);
});

test.each([
  [{ cert: leaf, key: locked('pkcs8') }, /has a passphrase.*openssl pkey/],
  [{ cert: leaf, key: locked('sec1') }, /has a passphrase/],
  [{ cert: key, key: leaf }, /swapped/],
  [{ cert: leaf, key: leaf }, /key's file holds only "CERTIFICATE"/],
  [{ cert: ca, key }, /belongs to another/],
  [{ cert: leaf.slice(0, 300), key }, /cut short/],
  [{ cert: new X509Certificate(leaf).raw.toString(), key }, /no PEM.*DER/],
  [{ cert: leaf, key: '\n' }, /is empty/],
])('a pair is refused with its cause (%#)', (pair, cause) => {
  expect(() => readPair(pair, 'These')).toThrow(cause);
});
