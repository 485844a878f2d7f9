import { basePathOf, type Origins } from '@belfry/protocol';
import { flagOf, isLoopback, isWildcard, UsageError, type Settings } from '@belfry/settings';
import { checkDomain } from './domain.ts';

const coreServices = ['ingress', 'connection', 'receipt'] as const;
export const serviceNames = [...coreServices, 'notify', 'gateway', 'dav', 'bridge'] as const;
export type ServiceName = (typeof serviceNames)[number];

/** Settings that have been checked against each other. */
export interface Plan {
  services: ServiceName[];
  settings: Settings;
  /** Whether other processes may share the database. */
  clustered: boolean;
}

/** These services are off without these settings. */
const switches: Partial<Record<ServiceName, keyof Settings>> = {
  gateway: 'gatewayToken',
  dav: 'davUpstream',
  bridge: 'bridgeApps',
};

const pairs = [
  ['tlsCert', 'tlsKey'],
  ['natsCert', 'natsKey'],
  ['controlCert', 'controlKey'],
] as const;

export function planOf(named: readonly ServiceName[], settings: Settings): Plan {
  const services = servicesOf(named, settings);
  checkGatewayTokens(settings);
  checkConnectionPath(settings);
  const missing = (['databaseUrl', 'natsUrl', 'redisUrl'] as const).filter(
    (name) => !settings[name],
  );
  if (!coreServices.every((name) => services.includes(name)) && missing.length > 0) {
    throw new UsageError(
      `Running ${services.join(' and ')} apart from the other services needs ${missing.map(flagOf).join(', ')}.`,
    );
  }
  for (const [cert, key] of pairs) {
    if ((settings[cert] === undefined) === (settings[key] === undefined)) continue;
    throw new UsageError(`Give both ${flagOf(cert)} and ${flagOf(key)}, or neither.`);
  }
  if (settings.tls === 'off' && settings.tlsCert) {
    throw new UsageError('--tls-cert has no use with --tls off.');
  }
  if (settings.controlCa && !settings.controlCert) {
    throw new UsageError('--control-ca needs --control-cert: all nodes use TLS, or none does.');
  }
  if (!settings.clusterToken && !isLoopback(settings.controlHost)) {
    throw new UsageError('--cluster-token is required when --control-host is not on loopback.');
  }
  const clustered = missing.length === 0;
  checkDomain(settings, clustered);
  if (clustered && isWildcard(settings.advertiseHost ?? settings.controlHost)) {
    throw new UsageError(
      '--advertise-host must give the address at which other nodes reach this one.',
    );
  }
  return { services, settings, clustered };
}

function servicesOf(named: readonly ServiceName[], settings: Settings): ServiceName[] {
  return serviceNames.filter((name) => {
    const setting = switches[name];
    if (!setting || settings[setting]) return named.length === 0 || named.includes(name);
    if (!named.includes(name)) return false;
    throw new UsageError(`The ${name} service needs ${flagOf(setting)}.`);
  });
}

/** One name may have several secrets, which is how a secret is changed. */
export function checkGatewayTokens({ gatewayToken = [] }: Settings): void {
  const names = new Map(gatewayToken.map(({ name, secret }) => [secret, name]));
  if (gatewayToken.every(({ name, secret }) => names.get(secret) === name)) return;
  throw new UsageError('--gateway-token gives one secret to two names; each needs its own.');
}

/** Under any other path, the route or the method tells a kept path from a stripped one. */
function checkConnectionPath(settings: Settings): void {
  const name = settings.connectionUrl ? 'connectionUrl' : 'publicUrl';
  const url = settings[name];
  if (url === undefined || basePathOf(url) !== '/simplepush') return;
  throw new UsageError(
    `${flagOf(name)} cannot have the path /simplepush: a WebSocket there could mean Web Push or SimplePush. Choose another path.`,
  );
}

/** The paths under which a node serves its routes, beside the root. */
export function basePathsOf(settings: Settings): string[] {
  const names = ['public', ...serviceNames.filter((name) => name !== 'dav')] as const;
  const urls = names.map((name) => settings[`${name}Url`]);
  return urls.filter((url) => url !== undefined).map(basePathOf);
}

export type ServiceOrigins = Origins & Record<ServiceName, string>;

/** The ports are those that were bound, which `--port 0` leaves to the system. */
export function originsOf(
  settings: Settings,
  port: number,
  davPort = settings.davPort,
): ServiceOrigins {
  const scheme = settings.tls === 'on' ? 'https' : 'http';
  const host = settings.domain ?? 'localhost';
  const publicUrl = settings.publicUrl ?? new URL(`${scheme}://${host}:${port}`).origin;
  const onDavPort = Object.assign(new URL(publicUrl), { port: String(davPort) });
  return {
    ingress: settings.ingressUrl ?? publicUrl,
    connection: settings.connectionUrl ?? publicUrl,
    receipt: settings.receiptUrl ?? publicUrl,
    notify: settings.notifyUrl ?? publicUrl,
    gateway: settings.gatewayUrl ?? publicUrl,
    dav: settings.davUrl ?? onDavPort.origin,
    bridge: settings.bridgeUrl ?? publicUrl,
  };
}
