import * as net from 'node:net';
import * as tls from 'node:tls';
import { hostOf } from './guard.ts';

export interface DialOptions {
  url: URL;
  /** For a name whose addresses have to be judged. */
  lookup: net.LookupFunction | undefined;
  secureContext: tls.SecureContext;
  timeoutMs: number;
  /** Offers nothing else, and speaks it in the clear too. */
  http2Only: boolean;
}

export type Dialled = { socket: net.Socket; isHttp2: boolean } | { error: Error };

/** Makes the sockets of one origin. */
export class Dialler {
  readonly #options: DialOptions;
  readonly #pending = new Set<net.Socket>();
  /** Spares later handshakes the certificate. */
  #session: Buffer | undefined;

  constructor(options: DialOptions) {
    this.#options = options;
  }

  get pending(): number {
    return this.#pending.size;
  }

  /** Calls `done` once, and never before it returns. */
  dial(done: (dialled: Dialled) => void): void {
    const { url, timeoutMs, http2Only } = this.#options;
    const isSecure = url.protocol === 'https:';
    const socket = this.#connect(isSecure).setNoDelay();
    const timer = setTimeout(() => fail(new Error('No connection in time')), timeoutMs);
    const settle = (dialled: Dialled): void => {
      clearTimeout(timer);
      if (this.#pending.delete(socket)) done(dialled);
    };
    const fail = (error: Error): void => {
      if (!this.#pending.has(socket)) return;
      this.#session = undefined;
      socket.destroy();
      settle({ error });
    };
    this.#pending.add(socket);
    socket.on('error', fail).on('close', () => fail(new Error('The connection was closed')));
    socket.once(isSecure ? 'secureConnect' : 'connect', () => {
      const hasAgreed = socket instanceof tls.TLSSocket && socket.alpnProtocol === 'h2';
      settle({ socket, isHttp2: http2Only || hasAgreed });
    });
  }

  close(): void {
    for (const socket of this.#pending) socket.destroy();
  }

  #connect(isSecure: boolean): net.Socket {
    const { url, lookup, secureContext, http2Only } = this.#options;
    const host = hostOf(url);
    const address = { host, port: Number(url.port || (isSecure ? 443 : 80)), lookup };
    if (!isSecure) return net.connect(address);
    const socket = tls.connect({
      ...address,
      servername: net.isIP(host) ? undefined : host,
      secureContext,
      session: this.#session,
      ALPNProtocols: http2Only ? ['h2'] : ['h2', 'http/1.1'],
    });
    return socket.on('session', (session: Buffer) => {
      // A resumed session is not checked against the name again.
      if (socket.authorized) this.#session = session;
    });
  }
}
