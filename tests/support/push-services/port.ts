import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createSecureServer } from 'node:http2';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { issueLocalCertificate } from '../../../packages/certificates/src/local-ca.ts';
import { freePort, onRelease, scratchFolder } from '../scratch.ts';

let issued;

async function issue() {
  const folder = scratchFolder();
  const tls = await issueLocalCertificate(folder, []);
  return { tls, ca: readFileSync(join(folder, 'tls/ca.pem'), 'utf8') };
}

/** A TLS port on loopback that can go down. All those of one process have the same `ca`. */
export class Port {
  origin;
  ca;
  caPath;
  /** Connections so far. */
  opened = 0;
  #sockets = new Set();
  #server;

  async listen({ hasHttp2 }, onRequest) {
    const { tls, ca } = await (issued ??= issue());
    Object.assign(this, { ca, caPath: join(scratchFolder(), 'ca.pem') });
    writeFileSync(this.caPath, ca);
    const settings = { maxConcurrentStreams: 100 };
    this.#server = hasHttp2
      ? createSecureServer({ ...tls, allowHTTP1: true, settings, maxSessionMemory: 64 })
      : createServer({ ...tls, keepAliveTimeout: 60_000 });
    this.#server.on('connection', (socket) => {
      this.opened++;
      this.#sockets.add(socket.on('close', () => this.#sockets.delete(socket)));
    });
    this.#server.on('request', (request, response) => {
      const chunks = [];
      request.on('error', () => response.destroy());
      request.on('data', (chunk) => chunks.push(chunk));
      request.on('end', () => {
        if (!request.aborted) onRequest(request, Buffer.concat(chunks), response);
      });
    });
    this.origin = `https://127.0.0.1:${await freePort()}`;
    await this.up();
    onRelease(() => this.down());
    return this;
  }

  /** Cuts every connection, with no goodbye. */
  cut() {
    for (const socket of this.#sockets) socket.destroy();
  }

  /** Refuses connections until `up`. */
  async down() {
    if (!this.#server.listening) return;
    const closed = once(this.#server, 'close');
    this.#server.close();
    this.cut();
    await closed;
  }

  async up() {
    if (this.#server.listening) return;
    const { hostname: host, port } = new URL(this.origin);
    await once(this.#server.listen({ host, port: Number(port), backlog: 2_048 }), 'listening');
  }
}
