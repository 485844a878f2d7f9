import * as http from 'node:http';
import type { Duplex, Readable, Writable } from 'node:stream';
import { Problem } from '@belfry/protocol';
import type { Settings } from '@belfry/settings';
import { afterBatch, endOfTurn } from '../turn.ts';
import type { ChunkGuard } from './body.ts';
import { Exchange, type Peer, type Site } from './exchange.ts';
import { Request } from './http1-request.ts';
import { keepAliveMsOf } from './idle-times.ts';

class Http1Exchange extends Exchange {
  readonly stream = undefined;
  readonly request: Request;
  readonly #response: http.ServerResponse;
  #answered = false;

  constructor(site: Site, request: Request, response: http.ServerResponse) {
    super(site, request.method ?? '', request.url ?? '', request.headers);
    this.request = request;
    this.#response = response;
  }

  get connection(): object {
    return this.request.socket;
  }

  get peer(): Peer {
    return this.request.socket;
  }

  get closed(): boolean {
    return this.#answered || this.#response.writableEnded || this.request.socket.destroyed;
  }

  begin(status: number, headers: http.OutgoingHttpHeaders): Writable {
    return this.#response.writeHead(status, this.allHeaders(status, headers));
  }

  respond(status: number, headers?: http.OutgoingHttpHeaders, body: Buffer | string = ''): void {
    if (this.#response.headersSent) return;
    if (status === 408) this.retireConnection();
    const response = this.#response.writeHead(status, this.allHeaders(status, headers, body));
    this.#answered = true;
    afterBatch(() => response.end(body));
  }

  onClose(callback: () => void): void {
    // A pipelined response that has not had its turn hears nothing when the socket closes.
    (this.#response.socket ? this.#response : this.request.socket).once('close', callback);
  }

  dropConnection(): void {
    this.request.socket.destroy();
  }

  retireConnection(): void {
    if (!this.#response.headersSent) this.#response.setHeader('connection', 'close');
  }

  /** A small body comes in the turn of its headers, and is taken without a timer or any event. */
  override async readBody(limit: number, guard?: ChunkGuard): Promise<Buffer> {
    const { request } = this;
    request.takeBodyUpTo(limit);
    await endOfTurn();
    const body = request.taken();
    if (!body) return super.readBody(limit, guard);
    const refusal = guard?.(body.length);
    if (refusal) throw refusal;
    return body;
  }

  input(): Readable {
    // HTTP/1.0 has no interim responses (RFC 9110 section 10.1.1).
    if (this.expectsContinue() && this.request.httpVersion !== '1.0')
      this.#response.writeContinue();
    return this.request;
  }
}

/** A request to become a WebSocket. `exchange` is for refusing it. */
export interface Upgrade {
  exchange: Http1Exchange;
  socket: Duplex;
  head: Buffer;
}

/**
 * Holds back the refusal of unparsable bytes until the whole requests before them are answered.
 * The client would take it for the answer to one of those, whose message may well be stored.
 */
class ResponseOrder {
  /** None is kept past its end: it would outlive collections, and lengthen their pauses. */
  readonly #unfinished = new WeakMap<Duplex, http.ServerResponse[]>();
  readonly #failed = new WeakSet<Duplex>();

  add(response: http.ServerResponse): void {
    const { socket } = response.req;
    let responses = this.#unfinished.get(socket);
    if (!responses) this.#unfinished.set(socket, (responses = []));
    responses.push(response);
    response.on('finish', () => responses.shift());
  }

  /** Calls `refuse` in its turn, and once: the parser fails again on all that it reads later. */
  last(socket: Duplex, refuse: () => void): void {
    if (this.#failed.has(socket)) return;
    this.#failed.add(socket);
    const before = this.#unfinished.get(socket)?.findLast((response) => response.req.complete);
    if (before) before.once('close', refuse);
    else refuse();
  }
}

/** A server with no port of its own: the listener hands it sockets. */
export function createHttp1Server(
  site: Site,
  settings: Pick<Settings, 'maxHeaderSize' | 'tls'>,
  onRequest: (exchange: Exchange) => void,
  onUpgrade: (upgrade: Upgrade) => void,
): http.Server<typeof Request> {
  const { maxHeaderSize } = settings;
  const server = http.createServer({
    IncomingMessage: Request,
    maxHeaderSize,
    headersTimeout: site.timeoutMs,
    // Bodies that are read have their own limit; this one ends those that are not.
    requestTimeout: 3 * site.timeoutMs,
    connectionsCheckingInterval: Math.ceil(site.timeoutMs / 10),
    keepAliveTimeout: keepAliveMsOf(settings),
    requireHostHeader: false,
    joinDuplicateHeaders: true,
  });
  const order = new ResponseOrder();
  const handle = (request: Request, response: http.ServerResponse): void => {
    order.add(response);
    onRequest(new Http1Exchange(site, request, response));
  };
  server.on('request', handle).on('checkContinue', handle).on('checkExpectation', handle);

  server.on('upgrade', (request, socket, head) => {
    socket.on('error', destroy);
    const response = new http.ServerResponse(request);
    const exchange = new UpgradeExchange(site, request, response);
    onUpgrade({ exchange, socket, head });
  });
  server.on('clientError', (error: NodeJS.ErrnoException, socket) => {
    const problem = problemOf(error.code ?? '', maxHeaderSize, site.timeoutMs);
    if (!problem || !socket.writable) return void socket.destroy();
    order.last(socket, () => {
      if (!socket.writable) return;
      site.refused(problem);
      const headers = { ...site.headers, 'content-type': 'application/problem+json' };
      respondAndClose(socket, problem.status, headers, JSON.stringify(problem));
    });
  });
  // This event starts the checks of the time limits above.
  server.emit('listening');
  return server;
}

/** Node has let go of the socket of an upgrade, so its refusal is written by hand. */
export class UpgradeExchange extends Http1Exchange {
  override respond(status: number, headers?: http.OutgoingHttpHeaders, body = ''): void {
    respondAndClose(this.request.socket, status, { ...this.site.headers, ...headers }, body);
  }
}

function respondAndClose(
  socket: Duplex,
  status: number,
  headers: http.OutgoingHttpHeaders,
  body: string,
): void {
  const all = { ...headers, 'content-length': Buffer.byteLength(body), connection: 'close' };
  const lines = Object.entries(all).map(([name, value]) => `${name}: ${String(value)}\r\n`);
  const head = `HTTP/1.1 ${status} ${http.STATUS_CODES[status]}\r\n${lines.join('')}\r\n`;
  socket.end(head + body, () => socket.destroy());
}

export function destroy(this: Duplex): void {
  this.destroy();
}

function problemOf(code: string, maxHeaderSize: number, timeoutMs: number): Problem | undefined {
  if (code === 'HPE_HEADER_OVERFLOW') return headersTooLarge(maxHeaderSize);
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') {
    return new Problem(
      'request_timeout',
      `A request must arrive within ${timeoutMs / 1000} seconds.`,
    );
  }
  if (!code.startsWith('HPE_')) return undefined;
  return new Problem('request_invalid', `The request cannot be parsed as HTTP/1.1 (${code}).`);
}

export function headersTooLarge(limit: number): Problem {
  return new Problem('headers_too_large', `The headers may be at most ${limit} bytes in all.`);
}
