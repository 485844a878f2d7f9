import { createHash, createPrivateKey, generateKeyPairSync, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { asOwner } from '@belfry/file-owner';
import { reasonOf } from '@belfry/protocol';
import type { Certificate } from '../local-ca.ts';

/** What is kept of one CA. Each has its own folder, so a test CA's certificate is never served for another. */
export class AcmeFolder {
  readonly certificatePath: string;
  readonly #dataDir: string;
  readonly #folder: string;

  constructor(dataDir: string, directory: string, domain: string) {
    const { hostname, href } = new URL(directory);
    const hash = createHash('sha256').update(href).digest('hex').slice(0, 8);
    this.#dataDir = dataDir;
    this.#folder = join(dataDir, 'acme', `${hostname}-${hash}`);
    this.certificatePath = join(this.#folder, `${domain}.pem`);
  }

  /** Makes one if there is none. */
  accountKey(): string {
    const path = join(this.#folder, 'account.key');
    const key = this.#readIfPresent(path) ?? this.#write(path, newKey());
    try {
      createPrivateKey(key);
      return key;
    } catch (cause) {
      throw new Error(`${path} holds no key. Delete it to get a new account.`, { cause });
    }
  }

  readCertificate(): Certificate | undefined {
    const both = this.#readIfPresent(this.certificatePath);
    return both === undefined ? undefined : { cert: both, key: both };
  }

  /** The key and the chain share a file, so that no crash can leave one without the other. */
  writeCertificate({ cert, key }: Certificate): void {
    this.#write(this.certificatePath, `${key.trim()}\n${cert.trim()}\n`);
  }

  #write(path: string, text: string): string {
    try {
      this.#asOwner(path, (file) => replaceFile(file, text));
      return text;
    } catch (cause) {
      // The message of the cause names the draft, and so would differ each time.
      const reason = (cause as NodeJS.ErrnoException).code ?? reasonOf(cause);
      throw new Error(`Cannot write ${path} (${reason}). Check its owner and the free space.`, {
        cause,
      });
    }
  }

  #readIfPresent(path: string): string | undefined {
    try {
      return this.#asOwner(path, (file) => fs.readFileSync(file, 'utf8'));
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw new Error(`Cannot read what is kept for --domain: ${reasonOf(cause)}`, { cause });
    }
  }

  #asOwner<T>(path: string, work: (file: string) => T): T {
    return asOwner(this.#dataDir, (top) => work(join(top, relative(this.#dataDir, path))));
  }
}

/** On P-256, as every key here is: a challenge can only take the place of a key of its own type. */
export function newKey(): string {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  return privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
}

function replaceFile(path: string, text: string): void {
  const draft = join(dirname(path), `draft-${randomUUID()}`);
  fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    fs.writeFileSync(draft, text, { mode: 0o600, flush: true });
    fs.renameSync(draft, path);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}
