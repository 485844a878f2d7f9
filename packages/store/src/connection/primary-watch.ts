import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '@belfry/health';
import pg from 'pg';
import type { Logger } from 'pino';
import { AbandonedSessions } from './abandoned.ts';
import { DatabaseClock } from './clock.ts';
import { connectToPrimary } from './session.ts';
import type { Server } from './url.ts';

/** A process without NATS and Redis cannot tell others anything, so it must be `alone`. */
export type Tenancy = 'alone' | 'clustered';

interface WatchEvents {
  /** No server can be used. It comes again after each try. */
  unreachable: [cause: string];
  /**
   * The database answers again. Unless it has the `sameHistory`, it is a promoted standby or a
   * restored copy, and may lack what was committed before.
   */
  reconnected: [sameHistory: boolean];
  /** After each check: whether a commit has waited for a synchronous standby for seconds. */
  checked: [waitsForStandby: boolean];
  /** Another process took the database while this one was cut off from it. */
  displaced: [error: Error];
}

class TenancyError extends Error {}

export const tenancyLock = '108170593120889'; // Any number that other applications do not use.
const checkEveryMs = 1_000;
const retryEveryMs = 250;
const reapEveryMs = 50;

const check = `
  select clock_timestamp() as now, exists (
    select from pg_stat_get_activity(null)
    where wait_event = 'SyncRep' and query_start < now() - interval '3 seconds'
      and application_name = current_setting('application_name')
  ) as waits
  where current_setting('transaction_read_only') = 'off'`;

/**
 * One connection that is checked every second. It says whether the database is up and which server
 * is the primary, sets the clock, ends abandoned sessions, and holds the lock of the tenancy.
 */
export class PrimaryWatch extends EventEmitter<WatchEvents> {
  readonly clock = new DatabaseClock();
  readonly abandoned = new AbandonedSessions();
  readonly #servers: readonly Server[];
  readonly #tenancy: Tenancy;
  readonly #log: Logger;
  readonly #stopped = new AbortController();
  #primary: { server: Server; history: string | undefined } | undefined;
  #client: pg.Client | undefined;
  #up = false;

  constructor(servers: readonly Server[], tenancy: Tenancy, log: Logger) {
    super();
    this.#servers = servers;
    this.#tenancy = tenancy;
    this.#log = log;
  }

  get up(): boolean {
    return this.#up;
  }

  /** The one that was last found to be the primary. */
  get server(): Server {
    if (!this.#primary) throw new TypeError('The watch has not started');
    return this.#primary.server;
  }

  async start(): Promise<void> {
    await this.#connect();
    void this.#watch();
  }

  stop(): void {
    this.#stopped.abort();
    void this.#client?.end();
  }

  async #watch(): Promise<void> {
    for (;;) {
      await this.#pause();
      if (this.#stopped.signal.aborted) return;
      // One broken connection is not an outage: only a failure to open another is.
      if (this.#client && (await this.#stillPrimary(this.#client))) continue;
      try {
        const before = this.#primary?.history;
        await this.#connect();
        this.emit('reconnected', before !== undefined && before === this.#primary?.history);
      } catch (error) {
        this.#up = false;
        if (error instanceof TenancyError) this.emit('displaced', error);
        else this.emit('unreachable', reasonOf(error));
      }
    }
  }

  /** Cut short while sessions are abandoned, since the pool is the smaller for each. */
  async #pause(): Promise<void> {
    if (!this.#client) return sleep(retryEveryMs, undefined, { ref: false });
    if (this.abandoned.count > 0) return sleep(reapEveryMs, undefined, { ref: false });
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.abandoned.off('changed', wake);
        resolve();
      };
      const timer = setTimeout(wake, checkEveryMs).unref();
      this.abandoned.on('changed', wake);
    });
  }

  async #stillPrimary(client: pg.Client): Promise<boolean> {
    try {
      await this.#check(client);
      await this.abandoned.reap(client);
      return true;
    } catch (error) {
      if (this.#stopped.signal.aborted) return true;
      this.#log.debug({ err: error }, 'Lost the connection to PostgreSQL');
      void client.end();
      this.#client = undefined;
      return false;
    }
  }

  async #connect(): Promise<void> {
    const { client, server } = await connectToPrimary(this.#servers, { query_timeout: 4_000 });
    try {
      await client.mark(this.abandoned.add);
      // Before the tenancy, which one of them may hold.
      await this.abandoned.reap(client);
      await this.#takeTenancy(client);
      await this.#check(client);
      const history = await historyOf(client);
      this.#stopped.signal.throwIfAborted();
      this.#primary = { server, history };
    } catch (error) {
      void client.end();
      throw error;
    }
    this.#client = client;
    this.#up = true;
  }

  async #takeTenancy(client: pg.Client): Promise<void> {
    // The server drops the lock of a process that froze or whose machine died. After being cut
    // off, this process may itself be that holder, so it waits longer than that before giving up.
    await client.query(`set idle_session_timeout = '10s'`);
    const deadline = performance.now() + (this.#primary ? 12_000 : 2_000);
    const take = this.#tenancy === 'alone' ? 'pg_try_advisory_lock' : 'pg_try_advisory_lock_shared';
    while (performance.now() < deadline) {
      const { rows } = await client.query<{ taken: boolean }>(`select ${take}($1) as taken`, [
        tenancyLock,
      ]);
      if (rows[0]?.taken) return;
      await sleep(retryEveryMs);
    }
    throw new TenancyError(
      'Another Belfry process is using this database. To run several, give every one of them --nats-url and --redis-url.',
    );
  }

  async #check(client: pg.Client): Promise<void> {
    const asked = performance.now();
    const { rows } = await client.query<{ now: number; waits: boolean }>(check);
    if (!rows[0]) throw new Error('The server has become read-only');
    this.clock.sample(rows[0].now, asked, performance.now());
    this.emit('checked', rows[0].waits);
  }
}

/** Which installation this is, and its timeline, which a promotion changes. Some hosts hide both. */
async function historyOf(client: pg.Client): Promise<string | undefined> {
  try {
    const { rows } = await client.query<{ history: string }>(`
      select system_identifier || left(pg_walfile_name(pg_current_wal_lsn()), 8) as history
      from pg_control_system()`);
    return rows[0]?.history;
  } catch (error) {
    if (error instanceof pg.DatabaseError) return undefined;
    throw error;
  }
}
