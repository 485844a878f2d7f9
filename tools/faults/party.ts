import { connect } from 'node:http2';
import { responseOf } from '../../tests/support/clients/http.ts';
import { until } from '../../tests/support/wait.ts';

export const pathOf = (url) => new URL(url).pathname;

/**
 * Holds one connection at a time, and makes another, to the next node, whenever it ends. A subclass
 * has `open(connection)`, which dials and gives the connection a `destroy`. It sets `attached` once
 * the service has sent something.
 */
export class Party {
  /** Connections that it has left, and that the service has yet to end. */
  abandoned = new Set();
  #timer;
  #current;

  /** `world` has the `ca`, the current `ledger`, `unreadSince` and a seeded `random`. */
  constructor(world, nodes, index) {
    Object.assign(this, { world, nodes, index });
  }

  get node() {
    return this.nodes[this.index % this.nodes.length];
  }

  /** Moves to a node, by default the next. Its old connection is returned, for the service to end. */
  hop(node = undefined) {
    const previous = this.#current;
    clearTimeout(this.#timer);
    this.index = node ? this.nodes.indexOf(node) : this.index + 1;
    this.#current = { node: this.node, openedAt: performance.now() };
    this.open(this.#current);
    this.report();
    // A monitor that had yet to open could do so last, and rightly evict the new one.
    if (previous?.attached) this.abandoned.add(previous);
    else previous?.destroy();
    return previous;
  }

  /** Tells the ledger whether it is connected to a living node. */
  report() {
    const connected = this.#current?.dialled && !this.#current.node.frozen;
    this.world.ledger.timeline[connected ? 'connected' : 'disconnected'](this);
  }

  /** Waits until the service has sent something on the current connection. */
  attached() {
    return until(() => this.#current?.attached, 'an agent to be connected', 60_000);
  }

  /** Drops the connection with no goodbye. */
  drop() {
    const connection = this.#current;
    this.#current = undefined;
    clearTimeout(this.#timer);
    connection?.destroy();
    this.report();
  }

  isCurrent(connection) {
    return this.#current === connection;
  }

  /** From the handshake on, the time is the service's. */
  dialled(connection) {
    connection.dialled = true;
    this.report();
  }

  ended(connection) {
    this.abandoned.delete(connection);
    if (!this.isCurrent(connection)) return;
    this.#current = undefined;
    this.world.ledger.hungUp(Boolean(connection.attached));
    this.report();
    this.#timer = setTimeout(() => this.hop(), 100 + this.world.random() * 200);
  }

  /** Makes it an HTTP/2 connection with one monitor on it. */
  monitor(connection, url, headers = {}) {
    const session = connect(connection.node.origin, { ca: this.world.ca });
    const stream = session.request({ ':path': pathOf(url), ...headers });
    session.on('connect', () => this.dialled(connection));
    // An abandoned monitor rightly ends with 409.
    stream.on('response', (head) => this.isCurrent(connection) && this.monitorAnswered(head));
    // After an error the stream closes too, and that is where it is handled.
    for (const emitter of [session, stream]) emitter.on('error', () => undefined);
    stream.resume().on('close', () => (session.close(), this.ended(connection)));
    return Object.assign(connection, { session, stream, destroy: () => session.destroy() });
  }

  monitorAnswered(head) {
    this.world.ledger.answered('a monitor', head[':status'], head);
  }

  /** True if the service said 204. Otherwise it is to send the item again. */
  async remove(session, path) {
    if (session.closed || session.destroyed) return false;
    const request = session.request({ ':method': 'DELETE', ':path': path });
    const { status, headers } = await responseOf(request).catch(() => ({}));
    this.world.ledger.answered('a DELETE', status, headers);
    return status === 204;
  }
}
