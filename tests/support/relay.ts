import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { freePort, onRelease } from './scratch.ts';

/** A TCP relay on loopback that can go silent without closing anything, as a broken network does. */
export class Relay {
  /** Each socket, and whether what it sends goes `to` the target or comes `from` it. */
  #sockets = new Map();
  #stalled = [];
  #cut = false;
  #refusing = false;

  static async to(targetPort) {
    const relay = new Relay();
    relay.targetPort = targetPort;
    relay.port = await freePort();
    const server = createServer({ noDelay: true }, (near) => {
      if (relay.#refusing) return near.destroy();
      const far = connect({ port: relay.targetPort, host: '127.0.0.1', noDelay: true });
      relay.#forward(near, far, 'to');
      relay.#forward(far, near, 'from');
    });
    await once(server.listen(relay.port, '127.0.0.1'), 'listening');
    onRelease(() => (server.close(), relay.heal()));
    return relay;
  }

  /** From now on bytes vanish, and neither side learns that the other has closed. */
  cut() {
    this.#cut = true;
  }

  /** Closes every connection, and each new one. */
  refuse() {
    this.heal();
    this.#refusing = true;
  }

  /** New connections work again. Those that lost bytes are reset, as they would be. */
  heal() {
    for (const socket of this.#sockets.keys()) socket.destroy();
    this.#cut = this.#refusing = false;
  }

  /** Resets the clients' side alone, so that the target keeps its connections. */
  orphan() {
    for (const [socket, way] of this.#sockets) {
      if (way === 'to') socket.removeAllListeners('close').destroy();
      if (way === 'to') this.#sockets.delete(socket);
    }
  }

  /** Holds bytes back, and loses none. With no ways, they flow again. */
  stall(...ways) {
    this.#stalled = ways;
    for (const [socket, way] of this.#sockets) socket[ways.includes(way) ? 'pause' : 'resume']();
  }

  #forward(from, to, way) {
    this.#sockets.set(from, way);
    from.on('data', (bytes) => this.#cut || to.write(bytes));
    if (this.#stalled.includes(way)) from.pause();
    from.on('error', () => from.destroy());
    from.on('close', () => {
      this.#sockets.delete(from);
      if (!this.#cut) to.end();
    });
  }
}
