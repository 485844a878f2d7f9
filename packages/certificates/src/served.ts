import { createPrivateKey, X509Certificate } from 'node:crypto';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { UsageError } from '@belfry/settings';
import type { Tasks } from '@belfry/tasks';
import type { Logger } from 'pino';
import type { Certificate } from './local-ca.ts';

/** RFC 7525, as RFC 8030 section 3 requires: TLS 1.2 or later, forward secrecy and AEAD only. */
const policy = {
  minVersion: 'TLSv1.2',
  ciphers: 'ECDHE+AESGCM:ECDHE+CHACHA20',
  honorCipherOrder: true,
} as const;

/**
 * Whoever learns the key of session tickets can read the sessions that it was used for. Each new
 * context makes a new key; a client with an older ticket then goes through a whole handshake.
 */
const ticketKeyLifeMs = 60 * 60 * 1000;

export interface Reporting {
  log: Logger;
  tasks: Tasks;
}

export type Use = (options: SecureContextOptions) => void;

/** Keeps the certificate of a port current. */
export interface Certificates {
  /** Absent while an ACME CA has issued none. */
  readonly current: X509Certificate | undefined;
  /** Looks for a new certificate now. A failure is reported, and the previous one stays. */
  reload(): Promise<void> | void;
  close(): Promise<void> | void;
}

/**
 * Calls `use` with each new certificate, and hourly with the same. Open connections keep the one
 * that they began with.
 */
export class ServedCertificate {
  readonly #flags: string;
  readonly #use: Use;
  #pair: Certificate | undefined;
  #leaf: X509Certificate | undefined;
  #timer: NodeJS.Timeout | undefined;

  /** `flags` name the source in messages. */
  constructor(flags: string, use: Use) {
    this.#flags = flags;
    this.#use = use;
  }

  get leaf(): X509Certificate | undefined {
    return this.#leaf;
  }

  /** Returns whether it differs from the one before. Throws, and changes nothing, if it is broken. */
  replace(next: Certificate): boolean {
    if (next.cert === this.#pair?.cert && next.key === this.#pair.key) return false;
    const leaf = checkCertificate(next, this.#flags);
    const apply = (): void => this.#use({ ...policy, ...this.#pair });
    [this.#pair, this.#leaf] = [next, leaf];
    apply();
    this.#timer ??= setInterval(apply, ticketKeyLifeMs).unref();
    return true;
  }

  close(): void {
    clearInterval(this.#timer);
  }
}

/** Returns the first certificate of the chain. */
export function checkCertificate(certificate: Certificate, flags: string): X509Certificate {
  try {
    const leaf = new X509Certificate(certificate.cert);
    // A context takes a key of another type, and then fails every handshake.
    if (!leaf.checkPrivateKey(createPrivateKey(certificate.key))) {
      throw new Error('the key belongs to another certificate');
    }
    createSecureContext(certificate);
    return leaf;
  } catch (cause) {
    const reason = (cause as Error).message;
    throw new UsageError(`${flags} must be a certificate and its key, in PEM: ${reason}`, {
      cause,
    });
  }
}

/** In milliseconds since 1970. */
export function expiryOf(certificate: X509Certificate): number {
  return Date.parse(certificate.validTo);
}
