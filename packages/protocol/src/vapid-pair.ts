import { createECDH, createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import { decodeBase64 } from './base64.ts';
import { pemBlock } from './pem.ts';
import { parseJsonObject, unquoted } from './text.ts';

/** In base64url. */
interface VapidKeys {
  publicKey: string;
  privateKey: string;
}

/** As they were written. The public half is optional, since it follows from the private one. */
interface Halves {
  private?: string;
  public?: string;
}

/** The end of a sentence that begins with the name of the flag or file. It quotes no key. */
export class UnusableKey extends Error {}

const scalarBytes = 32;
const forms =
  'Give what "belfry keys" or "web-push generate-vapid-keys" prints, a PEM, or the private key alone.';

/** Reads a VAPID pair in the forms that people have it in. */
export function vapidPairIn(text: string): VapidKeys {
  return vapidPairOf(halvesOf(text.trim()));
}

function halvesOf(text: string): Halves {
  if (!text) throw new UnusableKey(`is empty. ${forms}`);
  if (/^[{[]/.test(text)) return halvesOfJson(text);
  if (text.includes('-----BEGIN ')) {
    return { private: pemOf('PRIVATE', text), public: pemOf('PUBLIC', text) };
  }
  // What `web-push generate-vapid-keys` prints without --json, or lines such as VAPID_PUBLIC_KEY=….
  const after = (half: string): string | undefined =>
    new RegExp(`${half}[ _-]?key["']?\\s*[:=]\\s*["']?([\\w+/-]+)`, 'i').exec(text)?.[1];
  const labelled = { private: after('private'), public: after('public') };
  if (labelled.private ?? labelled.public) return labelled;
  return { private: unquoted(text) };
}

function halvesOfJson(text: string): Halves {
  const json = parseJsonObject(text);
  if (!json) throw new UnusableKey(`begins as JSON, but is not a valid JSON object. ${forms}`);
  const member = (half: string): string | undefined => {
    const pattern = new RegExp(`^(vapid)?[ _-]?${half}[ _-]?key$`, 'i');
    const [name, value] = Object.entries(json).find(([name]) => pattern.test(name)) ?? [];
    if (value === undefined || value === null) return undefined;
    if (typeof value === 'string') return value.trim();
    throw new UnusableKey(`must have a text as its "${name}".`);
  };
  return { private: member('private'), public: member('public') };
}

function pemOf(half: 'PRIVATE' | 'PUBLIC', text: string): string | undefined {
  const block = pemBlock(text, `${half} KEY`);
  if (block?.hasPassphrase) {
    throw new UnusableKey('is protected by a password. Remove that with "openssl pkey -in FILE".');
  }
  if (block?.whole === false) {
    throw new UnusableKey('is a PEM that is cut short: its END line is missing.');
  }
  return block?.pem;
}

/** Each half may be a PEM, or in base64 of either alphabet. */
export function vapidPairOf(halves: Halves): VapidKeys {
  if (!halves.private) {
    const holds = halves.public ? 'only a public key' : 'no private key';
    throw new UnusableKey(`has ${holds}. ${forms}`);
  }
  const scalar = scalarOf(halves.private);
  const curve = createECDH('prime256v1');
  try {
    curve.setPrivateKey(scalar);
  } catch {
    throw new UnusableKey('has a private key that is outside the range of the curve P-256.');
  }
  if (halves.public && !pointOf(halves.public).equals(curve.getPublicKey())) {
    throw new UnusableKey('has a public key that does not belong to its private key.');
  }
  return { publicKey: curve.getPublicKey('base64url'), privateKey: scalar.toString('base64url') };
}

function scalarOf(text: string): Buffer {
  const pem = pemOf('PRIVATE', text);
  if (pem) return numbersOf([() => createPrivateKey(pem)]).d;
  const key = decodeBase64(text.replace(/\s*\n\s*/g, ''));
  if (!key) throw new UnusableKey(`has a private key that is not base64. ${forms}`);
  if (isPoint(key)) throw new UnusableKey(`has a public key in place of the private one. ${forms}`);
  // A PEM without its first and last line, which pywebpush takes.
  if (key.length > scalarBytes + 16 && key[0] === 0x30) {
    const types = ['pkcs8', 'sec1'] as const;
    return numbersOf(types.map((type) => () => createPrivateKey({ key, format: 'der', type }))).d;
  }
  if (key.length === scalarBytes) return key;
  // Libraries that write the key as a number drop a leading zero, or add one for its sign.
  if (key.length === scalarBytes - 1) return Buffer.concat([Buffer.alloc(1), key]);
  if (key.length === scalarBytes + 1 && key[0] === 0) return key.subarray(1);
  throw new UnusableKey(
    `has a private key of ${key.length} bytes, where a VAPID key has ${scalarBytes}. Was all of it copied?`,
  );
}

function pointOf(text: string): Buffer {
  const pem = pemOf('PUBLIC', text);
  if (pem) return numbersOf([() => createPublicKey(pem)]).point;
  const point = decodeBase64(text);
  if (point && isPoint(point)) return point;
  throw new UnusableKey('has a public key that is not 65 bytes in base64. Was all of it copied?');
}

function isPoint(bytes: Buffer): boolean {
  return bytes.length === 65 && bytes[0] === 4;
}

/** Those of the first reading that works. OpenSSL's own errors name only its internals. */
function numbersOf([read, ...others]: (() => KeyObject)[]): { d: Buffer; point: Buffer } {
  if (!read) throw new UnusableKey('has a key that is damaged: it is not valid PEM or DER.');
  let key: KeyObject;
  try {
    key = read();
  } catch {
    return numbersOf(others);
  }
  const curve = key.asymmetricKeyDetails?.namedCurve;
  if (curve !== 'prime256v1') {
    const kind = curve ?? key.asymmetricKeyType;
    throw new UnusableKey(
      `has a key of the kind ${kind}, where VAPID needs one on the curve P-256.`,
    );
  }
  const { d, x, y } = key.export({ format: 'jwk' });
  const bytes = (text = ''): Buffer => Buffer.from(text, 'base64url');
  return { d: bytes(d), point: Buffer.concat([Buffer.of(4), bytes(x), bytes(y)]) };
}
