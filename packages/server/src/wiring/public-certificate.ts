import { setTimeout as sleep } from 'node:timers/promises';
import { AcmeCertificates, expiryOf, provideCertificates } from '@belfry/certificates';
import type { Certificates, Reporting, Use } from '@belfry/certificates';
import type { Listener } from '@belfry/listener';
import { dataDirOf, hostOf } from '@belfry/settings';
import type { Settings } from '@belfry/settings';
import { directoryOf } from '../planning/domain.ts';
import type { ServiceOrigins } from '../planning/plan.ts';

/** How long "Ready" waits for a first certificate. The order goes on after that. */
const firstWithinMs = 20_000;

/** The one certificate of the public port and the DAV port, unless TLS is off. */
export async function openPublicCertificate(
  settings: Settings,
  origins: ServiceOrigins,
  listeners: readonly Listener[],
  reporting: Reporting,
): Promise<Certificates | undefined> {
  if (settings.tls === 'off') return undefined;
  const use: Use = (tls) => listeners.forEach((listener) => listener.useCertificate(tls));
  const { domain } = settings;
  if (domain === undefined) {
    const hosts = Object.values<string>({ ...origins }).map(hostOf);
    return provideCertificates(settings, hosts, reporting, use);
  }
  return AcmeCertificates.open(
    {
      domain,
      directory: directoryOf(settings),
      email: settings.acmeEmail,
      binding: settings.acmeEab,
      dataDir: dataDirOf(settings),
      use,
      // Port 443 may lead to either.
      useChallenge: (challenge) => listeners.forEach((one) => (one.challenge = challenge)),
    },
    reporting,
  );
}

/** Begins to order, once the ports answer. Waits only if there is no certificate to serve. */
export async function beginRenewing(certificates: Certificates | undefined): Promise<void> {
  if (!(certificates instanceof AcmeCertificates)) return;
  const { current } = certificates;
  const tried = certificates.renewIfDue();
  if (current && expiryOf(current) > Date.now()) return;
  await Promise.race([tried, sleep(firstWithinMs, undefined, { ref: false })]);
}
