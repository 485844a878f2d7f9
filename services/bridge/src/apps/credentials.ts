import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { resolve } from 'node:path';
import { isJsonObject, pemBlock, pemBlocks } from '@belfry/protocol';
import { readText } from '@belfry/settings';
import * as z from 'zod';
import { fieldName, Mistake, parseJson } from './json.ts';
import { address, checked, matching, projectId, type Entry } from './schema.ts';

/** The texts of the files that an entry names. */
export interface Files {
  credential: string;
  ca: string | undefined;
}

export interface ServiceAccount {
  email: string;
  key: KeyObject;
  keyId: string | undefined;
  projectId: string;
  tokenUrl: string;
}

/** Anything longer may be a key that was pasted in the place of its path. */
const longestPathShown = 150;

const serviceAccount = z.object({
  client_email: matching(/^\S+@\S+$/, "the service account's address"),
  private_key: matching(/\S/, 'an RSA key in PEM'),
  private_key_id: matching(/^/, 'a text').optional(),
  project_id: projectId,
  token_uri: address,
});

export function readFiles(entry: Entry, folder: string): Files {
  const read = (field: string, path: string): string => {
    const shown = path.length > longestPathShown ? 'the file' : resolve(folder, path);
    return readFile(resolve(folder, path), `${nameOf(entry, field)}: ${shown}`);
  };
  const { caFile } = entry.fields;
  return {
    credential:
      entry.provider === 'apns'
        ? read('keyFile', entry.fields.keyFile)
        : read('serviceAccountFile', entry.fields.serviceAccountFile),
    ca: caFile === undefined ? undefined : read('caFile', caFile),
  };
}

export function readFile(path: string, subject: string): string {
  try {
    return readText(subject, path);
  } catch (error) {
    const { code = 'not text' } = (error as Error).cause as NodeJS.ErrnoException;
    throw new Mistake(`${subject} cannot be read (${code})`);
  }
}

export function nameOf({ app, provider }: Entry, field: string): string {
  return `${app}.${provider}.${field}`;
}

export function parseApnsKey(text: string, field: string): KeyObject {
  const key = privateKeyIn(text);
  if (key?.asymmetricKeyDetails?.namedCurve === 'prime256v1') return key;
  throw new Mistake(
    `${field} must be Apple's .p8 file, a P-256 key, but holds ${kindOf(text, key)}`,
  );
}

export function parseServiceAccount(text: string, field: string): ServiceAccount {
  const json = parseJson(text, field);
  if (!isJsonObject(json) || json.type !== 'service_account') {
    throw new Mistake(
      `${field} must be a service account's key, with "type": "service_account". The app's google-services.json is not one`,
    );
  }
  const account = checked(serviceAccount, json, (path) => `${field}: ${fieldName(path)}`);
  const key = privateKeyIn(account.private_key);
  if (key?.asymmetricKeyType !== 'rsa' || (key.asymmetricKeyDetails?.modulusLength ?? 0) < 2048) {
    const kind = kindOf(account.private_key, key);
    throw new Mistake(
      `${field}: private_key must be an RSA key of 2,048 bits or more, but holds ${kind}`,
    );
  }
  return {
    email: account.client_email,
    key,
    keyId: account.private_key_id,
    projectId: account.project_id,
    tokenUrl: account.token_uri,
  };
}

/** TLS would pass over what it cannot read, and then trust nobody. */
export function parseAuthorities(text: string, field: string): string {
  const blocks = pemBlocks(text).filter(({ label }) => label === 'CERTIFICATE');
  if (blocks.length === 0) throw new Mistake(`${field} holds no certificate in PEM`);
  try {
    return blocks
      .map(({ pem, whole }) => new X509Certificate(whole ? pem : '').toString())
      .join('\n');
  } catch {
    throw new Mistake(`${field} holds a damaged certificate`);
  }
}

function privateKeyIn(text: string): KeyObject | undefined {
  try {
    // With no passphrase at all, OpenSSL may ask for one at the terminal.
    return createPrivateKey({ key: pemBlock(text, 'PRIVATE KEY')?.pem ?? '', passphrase: '' });
  } catch {
    return undefined;
  }
}

function kindOf(text: string, key: KeyObject | undefined): string {
  if (key) {
    const { namedCurve, modulusLength } = key.asymmetricKeyDetails ?? {};
    const kind = [key.asymmetricKeyType, namedCurve ?? modulusLength].filter(Boolean).join(' ');
    return `a key of another kind (${kind})`;
  }
  if (text.includes('ENCRYPTED')) return 'a key with a passphrase';
  if (pemBlock(text, 'PRIVATE KEY')) return 'a key that is damaged or cut short';
  if (text.includes('BEGIN CERTIFICATE')) return 'a certificate';
  return text.includes('BEGIN PUBLIC KEY') ? 'a public key' : 'no private key in PEM';
}
