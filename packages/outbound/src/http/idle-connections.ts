import type { Connection } from './connection.ts';

export type IdleSeconds = Record<Connection['protocol'], number>;

const maxIdle = 512;
const sweepMs = 500;

/** The connections that wait for a next request, of all origins. The oldest make room. */
export class IdleConnections {
  readonly #seconds: IdleSeconds;
  readonly #until = new Map<Connection, number>();
  #timer: NodeJS.Timeout | undefined;

  constructor(seconds: IdleSeconds) {
    this.#seconds = seconds;
  }

  note(connection: Connection): void {
    if (!connection.isIdle) return void this.#until.delete(connection);
    if (this.#until.has(connection)) return;
    this.#until.set(connection, performance.now() + this.#seconds[connection.protocol] * 1000);
    if (this.#until.size > maxIdle) this.#close(this.#until.keys().next().value);
    this.#sweepLater();
  }

  #sweepLater(): void {
    if (this.#timer) return;
    const earliest = Math.min(...this.#until.values());
    if (earliest === Infinity) return;
    // One of the other protocol may be added meanwhile, and have less time.
    const ms = Math.min(earliest - performance.now(), this.#seconds.http1 * 1000);
    this.#timer = setTimeout(() => this.#sweep(), Math.max(sweepMs, ms)).unref();
  }

  #sweep(): void {
    const now = performance.now();
    for (const [connection, until] of this.#until) if (until <= now) this.#close(connection);
    this.#timer = undefined;
    this.#sweepLater();
  }

  #close(connection: Connection | undefined): void {
    if (!connection) return;
    this.#until.delete(connection);
    connection.retire(new Error('The connection was idle'));
  }
}
