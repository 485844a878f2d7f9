import type { X509Certificate } from 'node:crypto';
import { reasonOf } from '@belfry/protocol';
import { dataDirOf, readText } from '@belfry/settings';
import type { Settings } from '@belfry/settings';
import type { Certificate } from './local-ca.ts';
import { ServedCertificate, type Certificates, type Reporting, type Use } from './served.ts';

/** Given files are compared this often. Watching them would miss a swapped Kubernetes volume. */
const rereadMs = 1_000;
const reissueMs = 7 * 24 * 60 * 60 * 1000;

interface Source {
  /** The flags that name it, for messages. */
  flags: string;
  everyMs: number;
  /** Whether each load makes a new one, which a reload then has no reason to do. */
  issues?: boolean;
  load(): Certificate | Promise<Certificate>;
}

/** Follows the certificate of the public port: the given files, or else one of the local CA. */
export function provideCertificates(
  settings: Settings,
  hosts: readonly string[],
  reporting: Reporting,
  use: Use,
): Promise<Certificates> {
  const { tlsCert: cert, tlsKey: key } = settings;
  if (cert !== undefined && key !== undefined) {
    return followCertificateFiles('--tls', { cert, key }, reporting, use);
  }
  async function load(): Promise<Certificate> {
    // Loaded only here: it takes a noticeable part of the start.
    const { issueLocalCertificate } = await import('./local-ca.ts');
    return issueLocalCertificate(dataDirOf(settings), hosts);
  }
  const source = { flags: '--tls-cert and --tls-key', everyMs: reissueMs, issues: true, load };
  return follow(source, reporting, use);
}

/** Follows the files of the flags `<prefix>-cert` and `<prefix>-key`. */
export function followCertificateFiles(
  prefix: string,
  paths: { cert: string; key: string },
  reporting: Reporting,
  use: Use,
): Promise<Certificates> {
  const [certFlag, keyFlag] = [`${prefix}-cert`, `${prefix}-key`];
  const load = (): Certificate => ({
    cert: readText(certFlag, paths.cert),
    key: readText(keyFlag, paths.key),
  });
  return follow({ flags: `${certFlag} and ${keyFlag}`, everyMs: rereadMs, load }, reporting, use);
}

async function follow(source: Source, { log, tasks }: Reporting, use: Use): Promise<Certificates> {
  const { flags } = source;
  const condition = tasks.named(`reload ${flags}`, {
    failed: 'Keeping the previous certificate',
    recovered: 'The certificate can be read again',
  });
  const served = new ServedCertificate(flags, use);
  served.replace(await source.load());

  async function reload(): Promise<void> {
    try {
      if (served.replace(await source.load())) log.info({ flags }, 'Using a new certificate');
      condition.setOnly(undefined);
    } catch (error) {
      condition.setOnly(reasonOf(error));
    }
  }
  const timer = setInterval(() => void reload(), source.everyMs);
  return {
    get current(): X509Certificate | undefined {
      return served.leaf;
    },
    reload: () => (source.issues && condition.up ? undefined : reload()),
    close(): void {
      clearInterval(timer);
      served.close();
    },
  };
}
