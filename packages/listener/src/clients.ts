import { setTimeout as sleep } from 'node:timers/promises';
import { Problem } from '@belfry/protocol';
import { Sweep } from './sweep.ts';

export const protocols = ['server_push', 'event_stream', 'websocket', 'simplepush'] as const;
export type Protocol = (typeof protocols)[number];

export type MoveCause = 'draining' | 'rebalancing';

/** A monitor or WebSocket: something that stays until it is told to go. */
export interface Client {
  readonly protocol: Protocol;
  /** Clients that share a connection are moved off together. */
  readonly connection: object;
  moveOff(cause: MoveCause): void;
}

/** Proxies commonly close a response that has been silent for 30 or 60 seconds. */
const keepAliveMs = 25_000;

/** The long-lived clients of this node. */
export class Clients {
  /** Finds dead connections. */
  readonly pings: Sweep;
  /** Keeps event streams alive. */
  readonly keepAlives: Sweep;
  /** How many have been asked to connect again because this node had too many. */
  rebalanced = 0;
  /** The oldest first. */
  readonly #clients = new Set<Client>();
  readonly #counts = { server_push: 0, event_stream: 0, websocket: 0, simplepush: 0 };
  #draining = false;
  #drainEndsAt = Infinity;

  constructor(pingIntervalSeconds: number) {
    this.pings = new Sweep(pingIntervalSeconds * 1000);
    this.keepAlives = new Sweep(Math.min(keepAliveMs, pingIntervalSeconds * 1000));
  }

  get draining(): boolean {
    return this.#draining;
  }

  get size(): number {
    return this.#clients.size;
  }

  get counts(): Readonly<Record<Protocol, number>> {
    return this.#counts;
  }

  /** To be called, in the same turn of the event loop, before `add`. */
  checkWelcome(): void {
    if (this.#draining) throw drainingProblem();
  }

  add(client: Client): void {
    this.#clients.add(client);
    this.#counts[client.protocol]++;
  }

  /** Returns whether it was still here. */
  delete(client: Client): boolean {
    const was = this.#clients.delete(client);
    if (was) this.#counts[client.protocol]--;
    return was;
  }

  /** Refuses new clients from now on. */
  beginDrain(seconds: number): void {
    this.#draining = true;
    this.#drainEndsAt = Math.min(this.#drainEndsAt, performance.now() + seconds * 1000);
  }

  /** Moves clients off evenly over what is left of the drain, and resolves once none is left. */
  moveAllOff(): Promise<void> {
    return this.#move(this.#oldest(Infinity), 'draining', () => this.#drainEndsAt);
  }

  /** Asks about `count` of the oldest to connect again, evenly over `ms`. A drain ends that. */
  moveSomeOff(count: number, ms: number): Promise<void> {
    const endsAt = performance.now() + ms;
    return this.#move(this.#oldest(count), 'rebalancing', () => endsAt);
  }

  close(): void {
    this.pings.close();
    this.keepAlives.close();
  }

  /** By connection. One that has more clients than are still wanted is left alone. */
  #oldest(count: number): Client[][] {
    const groups = new Map<object, Client[]>();
    for (const client of this.#clients) {
      const group = groups.get(client.connection);
      if (group) group.push(client);
      else groups.set(client.connection, [client]);
    }
    let wanted = count;
    return [...groups.values()].filter(({ length }) => length <= wanted && (wanted -= length) >= 0);
  }

  async #move(groups: Client[][], cause: MoveCause, endsAt: () => number): Promise<void> {
    const start = performance.now();
    for (const [index, group] of groups.entries()) {
      // Short sleeps, because the last client may leave, or a second signal shorten the drain.
      const dueAt = (): number => start + (index / groups.length) * (endsAt() - start);
      while (this.size > 0 && performance.now() < dueAt()) await sleep(20);
      if (cause === 'rebalancing' && this.#draining) return;
      for (const client of group.filter((one) => this.#clients.has(one))) {
        client.moveOff(cause);
        if (cause === 'rebalancing') this.rebalanced++;
      }
    }
  }
}

export function drainingProblem(cause: MoveCause = 'draining'): Problem {
  const state = cause === 'draining' ? 'is shutting down' : 'has more clients than the others';
  return new Problem('draining', `This node ${state}. Connect again to reach another.`);
}
