import { createPrivateKey, X509Certificate } from 'node:crypto';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { reasonOf, type Tasks } from '@belfry/health';
import type { Logger } from 'pino';
import { dataDirOf, readText, UsageError } from '../settings/read.ts';
import type { Settings } from '../settings/schema.ts';
import type { Certificate } from './local-ca.ts';

/** RFC 7525, as RFC 8030 section 3 requires: TLS 1.2 or later, forward secrecy and AEAD only. */
const policy = {
  minVersion: 'TLSv1.2',
  ciphers: 'ECDHE+AESGCM:ECDHE+CHACHA20',
  honorCipherOrder: true,
} as const;

/** Given files are compared this often. Watching them would miss a swapped Kubernetes volume. */
const rereadMs = 1_000;
const reissueMs = 7 * 24 * 60 * 60 * 1000;
/**
 * Whoever learns the key of session tickets can read the sessions that it was used for. Each new
 * context makes a new key; a client with an older ticket then goes through a whole handshake.
 */
const ticketKeyLifeMs = 60 * 60 * 1000;

interface Reporting {
  log: Logger;
  tasks: Tasks;
}

type Use = (options: SecureContextOptions) => void;

interface Source {
  /** The flags that name it, for messages. */
  flags: string;
  everyMs: number;
  load(): Certificate | Promise<Certificate>;
}

/** Follows the certificate of the public port: the given files, or else one of the local CA. */
export function provideCertificates(
  settings: Settings,
  hosts: readonly string[],
  reporting: Reporting,
  use: Use,
): Promise<() => void> {
  const { tlsCert: cert, tlsKey: key } = settings;
  if (cert !== undefined && key !== undefined) {
    return followCertificateFiles('--tls', { cert, key }, reporting, use);
  }
  async function load(): Promise<Certificate> {
    // Loaded only here: it takes a noticeable part of the start.
    const { issueLocalCertificate } = await import('./local-ca.ts');
    return issueLocalCertificate(dataDirOf(settings), hosts);
  }
  return follow({ flags: '--tls-cert and --tls-key', everyMs: reissueMs, load }, reporting, use);
}

/** Follows the files of the flags `<prefix>-cert` and `<prefix>-key`. */
export function followCertificateFiles(
  prefix: string,
  paths: { cert: string; key: string },
  reporting: Reporting,
  use: Use,
): Promise<() => void> {
  const [certFlag, keyFlag] = [`${prefix}-cert`, `${prefix}-key`];
  const load = (): Certificate => ({
    cert: readText(certFlag, paths.cert),
    key: readText(keyFlag, paths.key),
  });
  return follow({ flags: `${certFlag} and ${keyFlag}`, everyMs: rereadMs, load }, reporting, use);
}

/**
 * Calls `use` with the certificate, again each time it changes, and hourly. Open connections keep
 * the one they began with. Returns the way to stop.
 */
async function follow(source: Source, { log, tasks }: Reporting, use: Use): Promise<() => void> {
  const condition = tasks.named(`reload ${source.flags}`, {
    failed: 'Keeping the previous certificate',
    recovered: 'The certificate can be read again',
  });
  let current: Certificate | undefined;

  async function refresh(): Promise<void> {
    const next = await source.load();
    if (next.cert === current?.cert && next.key === current.key) return;
    checkCertificate(next, source.flags);
    use({ ...policy, ...next });
    if (current) log.info({ flags: source.flags }, 'Using a new certificate');
    current = next;
  }

  // Each cause is an aspect of its own: it follows from a new edit, and is told at once.
  const note = (cause?: string): void =>
    condition.setAll({ [condition.cause ?? '']: undefined, [cause ?? '']: cause });
  const reload = (): void =>
    void refresh().then(
      () => note(),
      (error: unknown) => note(reasonOf(error)),
    );
  await refresh();
  const timers = [
    setInterval(reload, source.everyMs),
    setInterval(() => use({ ...policy, ...current }), ticketKeyLifeMs),
  ];
  return () => timers.forEach(clearInterval);
}

export function checkCertificate(certificate: Certificate, flags: string): void {
  try {
    createSecureContext(certificate);
    // OpenSSL lets a key of another type pass, and then fails every handshake.
    if (!new X509Certificate(certificate.cert).checkPrivateKey(createPrivateKey(certificate.key))) {
      throw new Error('the key belongs to another certificate');
    }
  } catch (cause) {
    const reason = (cause as Error).message;
    throw new UsageError(`${flags} must be a certificate and its key, in PEM: ${reason}`, {
      cause,
    });
  }
}
