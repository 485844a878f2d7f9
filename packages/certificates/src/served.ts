import type { X509Certificate } from 'node:crypto';
import type { SecureContextOptions } from 'node:tls';
import type { Tasks } from '@belfry/tasks';
import type { Logger } from 'pino';
import type { Certificate } from './local-ca.ts';
import { readPair, type Pair } from './pair.ts';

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
  #given: Certificate | undefined;
  #pair: Pair | undefined;
  #timer: NodeJS.Timeout | undefined;

  /** `flags` name the source in messages. */
  constructor(flags: string, use: Use) {
    this.#flags = flags;
    this.#use = use;
  }

  get leaf(): X509Certificate | undefined {
    return this.#pair?.leaf;
  }

  /** Returns whether it differs from the one before. Throws, and changes nothing, if it is broken. */
  replace(next: Certificate): boolean {
    if (next.cert === this.#given?.cert && next.key === this.#given.key) return false;
    [this.#pair, this.#given] = [readPair(next, this.#flags), next];
    const apply = (): void =>
      this.#use({ ...policy, cert: this.#pair?.cert, key: this.#pair?.key });
    apply();
    this.#timer ??= setInterval(apply, ticketKeyLifeMs).unref();
    return true;
  }

  close(): void {
    clearInterval(this.#timer);
  }
}

/** In milliseconds since 1970. */
export function expiryOf(certificate: X509Certificate): number {
  return Date.parse(certificate.validTo);
}
