import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import * as net from 'node:net';
import { pipeline } from 'node:stream';
import * as tls from 'node:tls';
import { freePort, onRelease } from '../scratch.ts';

const usualPorts = [80, 443, 4222, 5432, 6379, 8222, 9090, 9464, 9465, 26379];
const publicPorts = [8443, 8444, 8445, 8446, 8447, 8448, 8449];

/**
 * The network of a cluster, on loopback. Each name has an address of its own in 127.0.0.0/8, and
 * each port that a manifest names stands for one that is free.
 */
export class LocalNetwork {
  #prefix = `127.${randomInt(2, 255)}.${randomInt(256)}`;
  #addresses = new Map();
  #ports = new Map();

  static async create() {
    const network = new LocalNetwork();
    for (const port of [...usualPorts, ...publicPorts]) network.#ports.set(port, await freePort());
    return network;
  }

  address(name) {
    if (!this.#addresses.has(name)) this.alias(name, `${this.#prefix}.${this.#addresses.size + 1}`);
    return this.#addresses.get(name);
  }

  alias(name, address) {
    this.#addresses.set(name, address);
  }

  port(number) {
    const port = this.#ports.get(Number(number));
    if (!port) throw new Error(`Port ${number} has no stand-in`);
    return port;
  }

  /** Text with its addresses replaced, as the host with the address `own` means them. */
  localize(text, own = '127.0.0.1') {
    return text
      .replace(/\b(0\.0\.0\.0|127\.0\.0\.1)\b/g, own)
      .replace(/^(https:\/\/[\w.-]+)$/, (url) => `${url}:443`)
      .replace(/[a-z][\w.-]*(?=:\d{2,5}\b)/g, (name) =>
        // Every name gets an address, so that nothing is ever looked up or dialled elsewhere.
        name === 'localhost' ? name : this.address(name),
      )
      .replace(/(?<![\w.])\d+(?![\w.])/g, (number) => this.#ports.get(Number(number)) ?? number);
  }

  /** Makes a server that listens on 127.0.0.1 at `localPort` answer as `name:port`. */
  serve(name, port, localPort) {
    return this.forward(this.address(name), port, () => ({ host: '127.0.0.1', port: localPort }));
  }

  /** Passes connections on to where `target()` says, ending TLS first if given a `cert` and `key`. */
  async forward(host, port, target, certificate = undefined) {
    const sockets = new Set();
    const relay = (near) => {
      const far = target();
      if (!far) return near.destroy();
      sockets.add(near);
      pipeline(near, net.connect({ ...far, noDelay: true }), near, () => sockets.delete(near));
    };
    const server = certificate
      ? tls.createServer({ ...certificate, ALPNProtocols: ['http/1.1'] }, relay)
      : net.createServer({ noDelay: true }, relay);
    await once(server.listen(this.port(port), host), 'listening');
    onRelease(() => (server.close(), sockets.forEach((socket) => socket.destroy())));
  }
}
