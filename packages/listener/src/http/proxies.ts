import type { Socket } from 'node:net';
import { isLoopback } from '@belfry/settings';
import type { Settings } from '@belfry/settings';
import ipaddr from 'ipaddr.js';
import type { Logger } from 'pino';
import { clientKey, TrustedProxies } from './client-address.ts';
import { Connection } from './connection.ts';
import type { Exchange } from './exchange.ts';

/** A proxy that writes one of these passes the others on from its clients, so none is believed. */
const otherHeaders = ['forwarded', 'x-real-ip', 'cf-connecting-ip', 'true-client-ip'];
const forwardingHeaders = ['x-forwarded-for', ...otherHeaders];

const mistakes = {
  untrusted:
    'A peer that is not trusted names a client. If it is your proxy, list it in --trusted-proxy: until then all its clients share the limits of one address.',
  otherHeader:
    'A trusted proxy names its client, but not in X-Forwarded-For. Have it send that header: until then all its clients share the limits of one address.',
  headerMissing:
    'A connection without a PROXY header was dropped. If it came from your proxy, have that send the header, or leave out --proxy-protocol.',
  headerUnexpected:
    'A connection that began with a PROXY header was dropped. If it came from your proxy, add --proxy-protocol.',
  notTls:
    'A connection that did not begin with TLS was dropped. If your proxy sends a PROXY header, add --proxy-protocol.',
};

/** Finds the client behind trusted proxies, and warns once of each mistake in their set-up. */
export class Proxies {
  readonly #settings: Pick<Settings, 'trustedProxy' | 'proxyProtocol'>;
  readonly #trusted: TrustedProxies;
  readonly #log: Logger;
  readonly #warned = new Set<keyof typeof mistakes>();

  constructor(settings: Pick<Settings, 'trustedProxy' | 'proxyProtocol'>, log: Logger) {
    this.#settings = settings;
    this.#trusted = new TrustedProxies(settings.trustedProxy ?? []);
    this.#log = log;
  }

  connectionOf(socket: Socket): Connection {
    const { trustedProxy, proxyProtocol } = this.#settings;
    const peer = socket.remoteAddress ?? '';
    const relayed = trustedProxy ? this.#trusted.includes(peer) : proxyProtocol && isLoopback(peer);
    return new Connection(socket, peer, relayed);
  }

  /** Takes the `source` of a connection's PROXY header, if its peer is believed. */
  learnSource(connection: Connection, source: string | undefined): void {
    // A health check that has been reset already has no address left to be trusted by.
    if (connection.address === '') return;
    if (!connection.relayed) return source ? this.warn('untrusted', 'PROXY') : undefined;
    connection.address = source ?? connection.address;
    connection.relayed = this.#trusted.includes(connection.address);
  }

  addressOf({ address }: Connection, exchange: Exchange): string {
    return this.#trusted.clientBehind(address, exchange.header('x-forwarded-for'));
  }

  /** The same, in the form that limits count under. */
  clientOf(connection: Connection, exchange: Exchange): string {
    const { headers } = exchange;
    const mistake = connection.relayed ? 'otherHeader' : 'untrusted';
    const isSound = connection.relayed && headers['x-forwarded-for'];
    if (!isSound && !this.#warned.has(mistake)) {
      const header = forwardingHeaders.find((name) => headers[name]);
      if (header) this.warn(mistake, header);
    }
    return connection.relayed ? clientKey(this.addressOf(connection, exchange)) : connection.client;
  }

  /** OpenSSL does not tell what it read, and strangers send all sorts, so only neighbours count. */
  handshakeFailed(connection: Connection | undefined, { code = '' }: NodeJS.ErrnoException): void {
    if (!connection || this.#settings.proxyProtocol) return;
    if (!/WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG/.test(code)) return;
    const { address, relayed } = connection;
    const isNear = ipaddr.isValid(address) && ipaddr.process(address).range() !== 'unicast';
    if (relayed || isNear) this.warn('notTls');
  }

  warn(mistake: keyof typeof mistakes, header?: string): void {
    if (this.#warned.has(mistake)) return;
    this.#warned.add(mistake);
    this.#log.warn({ header }, mistakes[mistake]);
  }
}
