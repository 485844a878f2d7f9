import type { X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import { expiryOf } from '@belfry/certificates';
import { hostOf, isLoopback, isWildcard } from '@belfry/settings';
import { challengePort } from './domain.ts';
import type { Plan, ServiceOrigins } from './plan.ts';

/** How a node has come up. */
interface Start {
  plan: Pick<Plan, 'services' | 'settings'>;
  origins: ServiceOrigins;
  /** As the system has bound it. */
  bound: { address: string; port: number };
  certificate: X509Certificate | undefined;
}

/** What is allowed, but most likely keeps somebody from reaching this node. */
export function startWarnings(start: Start): string[] {
  return [localEndpoints, uncoveredHosts, expired, unusualPort, oddToken].flatMap((check) =>
    check(start),
  );
}

function oddToken({ plan: { settings } }: Start): string[] {
  if (!settings.clusterToken?.some((token) => token.includes(','))) return [];
  return [
    'The comma in --cluster-token is part of the token. To give two, put a space between them.',
  ];
}

function localEndpoints({ plan: { services, settings }, origins, bound }: Start): string[] {
  const urls = [origins.ingress, ...services.map((service) => origins[service])];
  const local = urls.find((url) => isOwnMachine(hostOf(url)));
  if (local === undefined) return [];
  const proxied = settings.tls === 'off' || settings.trustedProxy || settings.proxyProtocol;
  if (!proxied && isLoopback(bound.address)) return [];
  const situation = proxied ? 'is set up for a proxy' : `listens on ${bound.address}`;
  return [
    `Belfry ${situation}, but gives out URLs at ${local}, which no other machine can reach. Give --public-url the URL that phones and senders use.`,
  ];
}

function isOwnMachine(host: string): boolean {
  return isLoopback(host) || isWildcard(host) || /(^|\.)localhost\.?$/.test(host);
}

/** The URLs of services that run elsewhere are left to the certificates of their own nodes. */
function uncoveredHosts({ plan: { services, settings }, origins, certificate }: Start): string[] {
  const { domain, tlsCert } = settings;
  const names = domain ?? (tlsCert && (certificate?.subjectAltName ?? 'no alternative name'));
  if (names === undefined) return [];
  const covers = (host: string): boolean =>
    domain ? host === domain : certificate !== undefined && isFor(certificate, host);
  const urls = services.map((service) => origins[service]).filter((url) => /^https:/.test(url));
  return [...new Set(urls.map((url) => hostOf(url).replace(/\.$/, '')))]
    .filter((host) => !covers(host))
    .map(
      (host) =>
        `The certificate does not cover ${host}, so clients will refuse it there. It is for ${names}. Correct --public-url or ${domain ? '--domain' : '--tls-cert'}.`,
    );
}

/** As browsers judge it, which ignore the common name. */
function isFor(certificate: X509Certificate, host: string): boolean {
  if (isIP(host)) return certificate.checkIP(host) !== undefined;
  return certificate.checkHost(host, { subject: 'never', partialWildcards: false }) !== undefined;
}

function expired({ plan: { settings }, certificate }: Start): string[] {
  if (!settings.tlsCert || !certificate || expiryOf(certificate) > Date.now()) return [];
  const when = new Date(expiryOf(certificate)).toISOString();
  return [`The certificate expired at ${when}, so clients will refuse it. Renew --tls-cert.`];
}

function unusualPort({ plan: { settings }, bound: { port } }: Start): string[] {
  const { domain, publicUrl } = settings;
  if (domain === undefined || port === challengePort || publicUrl !== undefined) return [];
  return [
    `A public CA connects to port ${challengePort}, but Belfry listens on ${port}. Forward the one to the other, and give --public-url https://${domain} if clients come that way too.`,
  ];
}
