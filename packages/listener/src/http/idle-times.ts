import type { Settings } from '@belfry/settings';

type Fronting = Pick<Settings, 'pingInterval' | 'tls' | 'proxyProtocol' | 'trustedProxy'>;

/**
 * The seconds between pings. Each wakes a phone's radio, so they are rare. But a proxy cuts a silent
 * connection: nginx after 60 s, and HAProxy as Debian ships it after 50 s. The sweep may be a second
 * late.
 */
export function pingIntervalOf(settings: Fronting): number {
  const proxied = settings.tls === 'off' || settings.proxyProtocol || settings.trustedProxy;
  return settings.pingInterval ?? (proxied ? 45 : 120);
}

/**
 * How long an unused HTTP/1.1 connection is kept. A proxy has to give it up first, or it may send a
 * push just as the connection closes, and answer 502. Most do so after 60 s, and Caddy after 120 s.
 */
export function keepAliveMsOf({ tls }: Pick<Settings, 'tls'>): number {
  return tls === 'off' ? 130_000 : 75_000;
}
