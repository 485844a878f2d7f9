import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import * as net from 'node:net';
import * as tls from 'node:tls';
import { PushError } from './push-error.ts';

const connectWithinMs = 10_000;

/** Opens sockets that are ready for HTTP. */
export class Dialer {
  readonly secureContext: tls.SecureContext;

  constructor(ca: string | undefined) {
    this.secureContext = tls.createSecureContext(ca ? { ca: [...defaultRoots(), ca] } : {});
  }

  async dial(url: URL, signal: AbortSignal): Promise<net.Socket> {
    signal.throwIfAborted();
    const secure = url.protocol === 'https:';
    const { host, port } = addressOf(url);
    const socket = secure
      ? tls.connect({
          host,
          port,
          servername: net.isIP(host) ? undefined : host,
          ALPNProtocols: ['h2', 'http/1.1'],
          secureContext: this.secureContext,
        })
      : net.connect({ host, port });
    const timer = setTimeout(() => socket.destroy(new Error('no answer')), connectWithinMs);
    try {
      await once(socket, secure ? 'secureConnect' : 'connect', { signal });
      return socket.setNoDelay();
    } catch (cause) {
      socket.destroy();
      signal.throwIfAborted();
      throw failureToConnect(url, socket, cause);
    } finally {
      clearTimeout(timer);
    }
  }
}

export function addressOf(url: URL): { host: string; port: number } {
  const host = url.hostname.replace(/^\[(.*)\]$/, '$1');
  return { host, port: Number(url.port || (url.protocol === 'https:' ? 443 : 80)) };
}

export function failureToConnect(url: URL, socket: net.Socket, cause: unknown): PushError {
  if (socket instanceof tls.TLSSocket && Boolean(socket.authorizationError)) {
    const message = `The certificate of ${url.origin} is not trusted: ${reasonOf(cause)}.`;
    return new PushError('untrusted', message, { cause });
  }
  return new PushError('unreachable', `Cannot reach ${url.origin}: ${reasonOf(cause)}.`, { cause });
}

/** Without TLS there is nothing to negotiate, and only trying HTTP/2 can tell. */
export function maySpeakHttp2(socket: net.Socket): boolean {
  return !(socket instanceof tls.TLSSocket) || socket.alpnProtocol === 'h2';
}

export function interruption(url: URL, cause: unknown): PushError {
  const message = `Lost the connection to ${url.origin}: ${reasonOf(cause)}.`;
  return new PushError('interrupted', message, { cause });
}

export function reasonOf(cause: unknown): string {
  const { message, code, reason } = cause as Partial<Record<string, string>>;
  if (code === 'ECONNREFUSED') return 'nothing listens there';
  // OpenSSL's message is a dump and its reason a phrase; an AggregateError has only a code.
  return (reason || message || code || String(cause)).replace(/\.?\s*$/, '');
}

/** Naming any CA replaces those that Node trusts, so they have to be named again. */
function defaultRoots(): readonly string[] {
  // From Node 22.15, which also knows of --use-system-ca.
  const { getCACertificates } = tls as { getCACertificates?: () => string[] };
  if (getCACertificates) return getCACertificates();
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  // Node has already warned of a file that is missing.
  if (!extra || !existsSync(extra)) return tls.rootCertificates;
  return [...tls.rootCertificates, readFileSync(extra, 'utf8')];
}
