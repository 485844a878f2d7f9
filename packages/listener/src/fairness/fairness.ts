import type { Pressure } from '@belfry/protocol';
import type { Settings } from '@belfry/settings';
import type { Connection } from '../http/connection.ts';
import type { Exchange } from '../http/exchange.ts';
import { Connections } from './connections.ts';
import { Demand } from './demand.ts';
import { Requests } from './requests.ts';
import { Scheduler } from './scheduler.ts';
import { Shares, shareUsed, type Usage } from './shares.ts';
import { Unread } from './unread.ts';
import { costs, Waste } from './waste.ts';

/** Hands a request on. A `surplus` one came on a connection beyond the limit. */
export type Dispatch = (surplus: boolean) => Promise<void> | undefined;

type NodeResource = 'connections' | 'monitors' | 'requests';

/** A further monitor on an HTTP/2 connection takes a fraction of a connection's memory. */
const monitorsForAConnection = 4;

/** Shares out what one listener has among client addresses. It is all in memory. */
export class Fairness {
  readonly connections: Connections;
  readonly requests: Requests;
  readonly monitors: Shares;
  readonly unread: Unread;
  readonly #waste = new Waste();
  readonly #scheduler = new Scheduler(this.#waste, new Demand());

  constructor(
    {
      maxConnections,
      maxStreams,
      maxBody,
    }: Pick<Settings, 'maxConnections' | 'maxStreams' | 'maxBody'>,
    timeoutMs: number,
  ) {
    this.connections = new Connections(maxConnections, timeoutMs, this.#waste);
    this.requests = new Requests(this.#scheduler, this.#waste);
    this.monitors = new Shares(Math.max(monitorsForAConnection * maxConnections, maxStreams));
    this.unread = new Unread(maxBody);
  }

  get pressures(): Record<NodeResource, Pressure> {
    return {
      connections: this.connections.admitted.pressure,
      monitors: this.monitors.pressure,
      requests: this.requests.inFlight.pressure,
    };
  }

  /** Handshakes, requests and frames that are waiting for their turn. */
  get delayed(): number {
    return this.#scheduler.waiting;
  }

  mostConnections(length: number): Usage[] {
    return this.connections.admitted.top(length);
  }

  /** Counted in requests, since each address began to waste. */
  mostWaste(length: number): Usage[] {
    return this.#waste.top(length);
  }

  /** Calls `begin` when a new connection may be read. One that has waited too long is closed. */
  handshake({ client, relayed, socket }: Connection, begin: () => void): void {
    if (relayed || socket.destroyed || !this.#scheduler.paces(client)) return begin();
    this.inTurn(client, begin, costs.connection).catch(() => socket.destroy());
  }

  /** Dispatches a request in its turn, or refuses it. */
  request(exchange: Exchange, connection: Connection, dispatch: Dispatch): void {
    const { connections } = this;
    if (connection.relayed) {
      // A proxy's HTTP/2 connection carries many clients at once, and so remains the proxy's own.
      connections.assign(connection, exchange.stream ? connection.client : exchange.client);
    }
    if (!connections.isSurplus(connection)) {
      connection.used = true;
      return void this.requests.run(exchange, connection, () => dispatch(false));
    }
    exchange.retireConnection();
    if (connections.admitted.singlesOut(connection.client)) {
      exchange.refuse(shareUsed('connections'));
    } else {
      void dispatch(true);
    }
  }

  /** Does work that is no request, such as a frame's, in its client's turn; or throws a refusal. */
  async inTurn<Result>(
    client: string,
    work: () => Result | Promise<Result>,
    cost: number = costs.request,
  ): Promise<Result> {
    const turn = this.#scheduler.enter(client, cost);
    if (turn) await turn;
    try {
      return await work();
    } finally {
      this.#scheduler.leave(client, cost);
    }
  }

  /** Notes a connection that had a request, and still led to nothing. */
  wastedConnection(client: string): void {
    this.#waste.charge(client, costs.connection);
  }

  close(): void {
    this.#waste.close();
  }
}
