import type { OutgoingHttpHeaders } from 'node:http';
import * as http2 from 'node:http2';
import type { Readable, Writable } from 'node:stream';
import type { Problem } from '@belfry/protocol';
import type { Logger } from 'pino';
import type { Probed, Sweep } from '../sweep.ts';
import { Exchange, type Peer, type Site } from './exchange.ts';
import { headersTooLarge } from './http1.ts';
import { PushWindow } from './push-window.ts';

interface Http2Options {
  site: Site;
  maxStreams: number;
  maxBody: number;
  maxHeaderSize: number;
  pings: Sweep;
  log: Logger;
}

/** No more than its stream takes in any case. */
const smallBodyBytes = 2_048;
const largestWindow = 16 * 1024 * 1024;

/** One HTTP/2 connection. It is closed when it leaves a ping unanswered, or has long been unused. */
class Http2Connection implements Probed {
  readonly session: http2.ServerHttp2Session;
  readonly maxStreams: number;
  openRequests = 0;
  /** Made when a monitor first needs it. */
  pushWindow: PushWindow | undefined;
  /** It left a ping unanswered, and was closed for that. */
  silent = false;
  #used = true;
  #answered = true;

  constructor(session: http2.ServerHttp2Session, maxStreams: number) {
    this.session = session;
    this.maxStreams = maxStreams;
  }

  track(stream: http2.ServerHttp2Stream): void {
    this.openRequests++;
    stream.on('close', () => {
      this.openRequests--;
      this.#used = true;
      this.pushWindow?.requestClosed();
    });
  }

  probe(): void {
    this.silent = !this.#answered && !this.session.closed;
    if (!this.#answered || this.session.destroyed) return this.session.destroy();
    this.#answered = false;
    if (!this.#used && this.openRequests === 0) return this.session.close();
    this.#used = false;
    this.session.ping((error) => (this.#answered = !error));
  }
}

export class Http2Exchange extends Exchange {
  readonly stream: http2.ServerHttp2Stream;
  readonly connection: Http2Connection;

  constructor(
    site: Site,
    connection: Http2Connection,
    stream: http2.ServerHttp2Stream,
    headers: http2.IncomingHttpHeaders,
  ) {
    super(site, headers[':method'] ?? '', headers[':path'] ?? '', headers);
    this.connection = connection;
    this.stream = stream;
  }

  get peer(): Peer {
    return this.stream.session?.socket ?? {};
  }

  get closed(): boolean {
    const { closed, destroyed, headersSent, writableEnded } = this.stream;
    // For a HEAD, Node ends the writable side before anything has been answered.
    return closed || destroyed || (headersSent && writableEnded);
  }

  override get silent(): boolean {
    return this.connection.silent;
  }

  get pushWindow(): PushWindow {
    return (this.connection.pushWindow ??= new PushWindow(this.connection));
  }

  begin(status: number, headers: OutgoingHttpHeaders): Writable {
    this.stream.respond({ ':status': status, ...this.allHeaders(status, headers) });
    return this.stream;
  }

  respond(status: number, headers?: OutgoingHttpHeaders, body: Buffer | string = ''): void {
    const { stream } = this;
    if (stream.closed || stream.destroyed || stream.headersSent) return;
    const endStream = body.length === 0 || this.method === 'HEAD';
    stream.respond({ ':status': status, ...this.allHeaders(status, headers, body) }, { endStream });
    if (!endStream) stream.end(body);
    if (!endStream && body.length > smallBodyBytes) this.#countUntilRead(body.length);
    if (stream.endAfterHeaders || stream.readableEnded) return;
    // The rest of a body that nobody reads is let in for a while, so that the client sees this.
    const timer = setTimeout(() => stream.close(), status === 408 ? 0 : this.site.timeoutMs);
    stream.resume().once('close', () => clearTimeout(timer));
  }

  onClose(callback: () => void): void {
    this.stream.on('close', callback);
  }

  dropConnection(): void {
    this.connection.session.destroy();
  }

  retireConnection(): void {
    this.connection.session.close();
  }

  input(): Readable {
    if (this.expectsContinue()) this.stream.additionalHeaders({ ':status': 100 });
    return this.stream;
  }

  /** A client can keep its windows shut, and so have a body wait on each of its streams. */
  #countUntilRead(bytes: number): void {
    const reader = {
      address: this.client,
      caughtUp: () => undefined,
      drop: () => this.dropConnection(),
    };
    this.stream.once('close', this.site.unread.add(reader, bytes));
  }
}

/** A server with no port of its own: the listener hands it sockets. */
export function createHttp2Server(
  { site, maxStreams, maxBody, maxHeaderSize, pings, log }: Http2Options,
  sessions: Set<http2.Http2Session>,
  onRequest: (exchange: Exchange, refusal?: Problem) => void,
): http2.Http2Server {
  const server = http2.createServer({
    // Beyond this size the stream is reset; up to it, the refusal can say why.
    settings: { maxConcurrentStreams: maxStreams, maxHeaderListSize: 4 * maxHeaderSize },
    // As many as fit in that size, at 32 bytes each. Node would reset a request with over 128.
    maxHeaderListPairs: Math.ceil((4 * maxHeaderSize) / 32),
    maxSessionMemory: 32,
  });
  // Resets and protocol errors are the client's doing, and end only its stream or session.
  const onError = (error: Error): void => log.debug({ err: error }, 'HTTP/2 error');
  server.on('sessionError', onError);

  server.on('session', (session) => {
    const connection = new Http2Connection(session, maxStreams);
    limitHandshake(session, site.timeoutMs);
    // With the usual 64 KiB, a sender that is far away could not fill its streams in time.
    session.setLocalWindowSize(Math.min(65_535 + maxStreams * maxBody, largestWindow));
    sessions.add(session);
    pings.add(connection);
    session.on('close', () => {
      sessions.delete(session);
      pings.delete(connection);
    });
    session.on('stream', (stream, headers) => {
      stream.on('error', onError);
      connection.track(stream);
      const exchange = new Http2Exchange(site, connection, stream, headers);
      const tooLarge = sizeOf(headers) > maxHeaderSize;
      onRequest(exchange, tooLarge ? headersTooLarge(maxHeaderSize) : undefined);
    });
  });
  return server;
}

/** Apart from the connection's other callbacks, which would keep the timer in memory. */
function limitHandshake(session: http2.Http2Session, timeoutMs: number): void {
  const timer = setTimeout(() => session.destroy(), timeoutMs).unref();
  session.once('remoteSettings', () => clearTimeout(timer));
}

function sizeOf(headers: http2.IncomingHttpHeaders): number {
  let size = 0;
  for (const name in headers) size += name.length + String(headers[name]).length;
  return size;
}
