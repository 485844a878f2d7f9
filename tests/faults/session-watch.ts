import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { onRelease } from '../support/scratch.ts';

/** The most connections that a node may hold, as docs/reference/limits.md states. */
export const statedLimit = 11;

const census = `
  select application_name as name, count(*)::integer, bool_or(not ssl) as plain
  from pg_stat_activity join pg_stat_ssl using (pid)
  where backend_type = 'client backend' and application_name like 'belfry%'
  group by application_name`;

/**
 * Looks at Belfry's sessions on some PostgreSQL servers five times a second. Each process of a node
 * has an application name of its own.
 */
export class SessionWatch {
  /** By process, the most sessions that it has had at once since the last `take`. */
  most = new Map();
  #plain = new Set();
  #watching = true;

  constructor(servers) {
    const watches = servers.map((server) => this.#watch(server));
    onRelease(() => ((this.#watching = false), Promise.all(watches)));
  }

  /** Returns what was wrong since the last call, as sentences. */
  take() {
    const excess = [...this.most].filter(([, count]) => count > statedLimit);
    const complaints = [
      ...(this.most.size === 0 ? ['no session of a node was seen in PostgreSQL'] : []),
      ...excess.map(([name, count]) => `${name} held ${count} database connections`),
      ...[...this.#plain].map((name) => `${name} reached PostgreSQL in plain text`),
    ];
    this.most.clear();
    this.#plain.clear();
    return complaints;
  }

  async #watch({ url }) {
    // Killing the server is one of the faults. A watch that sees nothing at all says so in `take`.
    const whileDown = () => sleep(200);
    while (this.#watching) {
      const client = new pg.Client(url).on('error', whileDown);
      await this.#count(client).catch(whileDown);
      await client.end();
    }
  }

  async #count(client) {
    await client.connect();
    while (this.#watching) {
      for (const { name, count, plain } of (await client.query(census)).rows) {
        this.most.set(name, Math.max(count, this.most.get(name) ?? 0));
        if (plain) this.#plain.add(name);
      }
      await sleep(200);
    }
  }
}
