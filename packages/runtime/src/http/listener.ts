import type { Server as Http1Server } from 'node:http';
import type { Http2Server, Http2Session } from 'node:http2';
import * as net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import * as tls from 'node:tls';
import type { Problem, ProblemCode } from '@belfry/protocol';
import type { Logger } from 'pino';
import { isLoopback, listen } from '../addresses.ts';
import type { Clients } from '../clients.ts';
import type { Settings } from '../settings/schema.ts';
import { clientKey, plainAddress, TrustedProxies } from './client-address.ts';
import type { Exchange, Peer, Site } from './exchange.ts';
import { createHttp1Server, type Upgrade } from './http1.ts';
import { createHttp2Server } from './http2.ts';
import { readPreamble } from './preamble.ts';
import { mayStartWith, parseProxyHeader } from './proxy-protocol.ts';
import type { Dispatcher } from './router.ts';

/** Connections beyond the limit that are let in to be told so; more are closed unanswered. */
const surplusAllowed = 128;
const http2Preface = Buffer.from('PRI * HTTP/2.0');

/** The public port: an optional PROXY header, optional TLS, then HTTP/1.1 or HTTP/2. */
export class Listener {
  readonly refusals = new Map<ProblemCode, number>();
  readonly #settings: Settings;
  readonly #clients: Clients;
  readonly #log: Logger;
  readonly #trusted: TrustedProxies;
  readonly #site: Site;
  readonly #tcp: net.Server;
  readonly #tls: tls.Server | undefined;
  readonly #http1: Http1Server;
  readonly #http2: Http2Server;
  readonly #sockets = new Set<net.Socket>();
  readonly #sessions = new Set<Http2Session>();
  // By the peer's address and port, which the layers above a socket all report.
  readonly #proxiedFor = new Map<string, string>();
  readonly #surplus = new Set<string>();
  #router: Dispatcher | undefined;

  /** `headers` go on every response. */
  constructor(settings: Settings, headers: Site['headers'], clients: Clients, log: Logger) {
    this.#settings = settings;
    this.#clients = clients;
    this.#log = log;
    this.#trusted = new TrustedProxies(settings.trustedProxy ?? []);
    const site = (this.#site = {
      headers,
      timeoutMs: Math.ceil(settings.requestTimeout * 1000),
      refused: (problem: Problem): void => this.refused(problem),
    });

    const onRequest = (exchange: Exchange): void => this.#onRequest(exchange);
    this.#http1 = createHttp1Server(site, settings.maxHeaderSize, onRequest, (upgrade: Upgrade) => {
      this.#router?.upgrade(upgrade, this.isSurplus(upgrade.exchange));
    });
    const options = { ...settings, site, pings: clients.pings, log };
    this.#http2 = createHttp2Server(options, this.#sessions, onRequest);
    this.#tls = settings.tls === 'on' ? this.#createTlsServer() : undefined;
    this.#tcp = net.createServer({ pauseOnConnect: true, noDelay: true }, (socket) => {
      this.#admit(socket);
    });
    this.#tcp.maxConnections = settings.maxConnections + surplusAllowed;
  }

  get connections(): number {
    return this.#sockets.size;
  }

  get full(): boolean {
    return this.#sockets.size - this.#surplus.size >= this.#settings.maxConnections;
  }

  /** Takes the port. Connections wait until `serve` is called. */
  async bind(host: string, port: number, flag: string): Promise<number> {
    const bound = await listen(this.#tcp, host, port, flag);
    this.#tcp.on('error', (error) => this.#log.error({ err: error }, 'Cannot take a connection'));
    return bound;
  }

  useCertificate(options: tls.SecureContextOptions): void {
    this.#tls?.setSecureContext(options);
  }

  serve(router: Dispatcher): void {
    this.#router = router;
    for (const socket of this.#sockets) this.#begin(socket);
  }

  /** Whether a request came on a connection that the node had no room for. */
  isSurplus(exchange: Exchange): boolean {
    return this.#surplus.size > 0 && this.#surplus.has(keyOf(exchange.peer));
  }

  /** Who is asking, as far as trusted proxies say. */
  addressOf(exchange: Exchange): string {
    return plainAddress(this.#reportedAddress(exchange));
  }

  /** The same, in the form that rate limits count under. */
  clientOf(exchange: Exchange): string {
    return clientKey(this.#reportedAddress(exchange));
  }

  /** Counts a refusal, and logs it if it is the service's own fault. */
  refused(problem: Problem): void {
    const { code, cause } = problem;
    this.refusals.set(code, (this.refusals.get(code) ?? 0) + 1);
    if (code === 'internal_error') this.#log.error({ err: cause }, 'A request failed');
  }

  /** Takes no more connections, and gives requests under way the time that any request has. */
  async close(): Promise<void> {
    this.#tcp.close();
    this.#http1.close();
    for (const session of this.#sessions) session.close();
    await waitWhile(() => Boolean(this.#router?.inFlight), this.#site.timeoutMs + 10_000);
    this.#http1.closeIdleConnections();
    // For the last responses and closing handshakes.
    await waitWhile(() => this.#sockets.size > 0, this.#router ? 1_000 : 0);
    for (const socket of this.#sockets) socket.destroy();
  }

  #reportedAddress(exchange: Exchange): string {
    const peer = this.#proxiedFor.get(keyOf(exchange.peer)) ?? exchange.peer.remoteAddress ?? '';
    return this.#trusted.clientBehind(peer, exchange.header('x-forwarded-for'));
  }

  #admit(socket: net.Socket): void {
    const noted = this.full || this.#settings.proxyProtocol ? keyOf(socket) : '';
    if (this.full) {
      this.#surplus.add(noted);
      setTimeout(() => socket.destroy(), this.#site.timeoutMs).unref();
    }
    this.#sockets.add(socket);
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      this.#sockets.delete(socket);
      this.#surplus.delete(noted);
      this.#proxiedFor.delete(noted);
    });
    if (this.#router) this.#begin(socket);
  }

  #begin(socket: net.Socket): void {
    if (!this.#settings.proxyProtocol) return this.#handOver(socket);
    readPreamble(socket, this.#site.timeoutMs, parseProxyHeader, ({ source }) => {
      const proxy = socket.remoteAddress ?? '';
      const believed = this.#settings.trustedProxy
        ? this.#trusted.includes(proxy)
        : isLoopback(proxy);
      if (source && believed && !socket.destroyed) this.#proxiedFor.set(keyOf(socket), source);
      this.#handOver(socket);
    });
  }

  #handOver(socket: net.Socket): void {
    if (socket.destroyed) return;
    if (this.#tls) return void this.#tls.emit('connection', socket);
    readPreamble(socket, this.#site.timeoutMs, sniffVersion, ({ http2 }) => {
      if (socket.destroyed) return;
      if (http2) this.#http2.emit('connection', socket);
      else this.#http1.emit('connection', socket.resume());
    });
  }

  #createTlsServer(): tls.Server {
    const options = { ALPNProtocols: ['h2', 'http/1.1'], handshakeTimeout: this.#site.timeoutMs };
    return tls
      .createServer(options, (socket) => {
        (socket.alpnProtocol === 'h2' ? this.#http2 : this.#http1).emit('connection', socket);
      })
      .on('tlsClientError', (error, socket) => {
        this.#log.debug({ err: error }, 'A TLS handshake failed');
        socket.destroy();
      });
  }

  #onRequest(exchange: Exchange): void {
    const surplus = this.isSurplus(exchange);
    // A draining node's HTTP/2 connections may carry monitors, and get their GOAWAY in turn.
    if (surplus || (this.#clients.draining && !exchange.stream)) exchange.retireConnection();
    void this.#router?.handle(exchange, surplus);
  }
}

function keyOf({ remoteAddress, remotePort }: Peer): string {
  return `${remoteAddress} ${remotePort}`;
}

function sniffVersion(bytes: Buffer): { length: 0; http2: boolean } | 'incomplete' {
  const http2 = mayStartWith(bytes, http2Preface);
  return http2 && bytes.length < http2Preface.length ? 'incomplete' : { length: 0, http2 };
}

async function waitWhile(condition: () => boolean, atMostMs: number): Promise<void> {
  const deadline = performance.now() + atMostMs;
  while (condition() && performance.now() < deadline) await sleep(10);
}
