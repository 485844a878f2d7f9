import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '@belfry/protocol';
import pg from 'pg';
import type { Logger } from 'pino';
import { AbandonedSessions } from './abandoned.ts';
import { DatabaseClock } from './clock.ts';
import { connectToPrimary, type Session } from './session.ts';
import { TenancyError, Tenant, type Tenancy } from './tenancy.ts';
import type { Server } from './url.ts';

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

const checkEveryMs = 1_000;
const retryEveryMs = 250;
const reapEveryMs = 50;

interface Check {
  now: number;
  waits: boolean;
  kept: boolean;
}

const check = (keeping: string): string => `
  select ${keeping} as kept, clock_timestamp() as now, exists (
    select from pg_stat_get_activity(null)
    where wait_event = 'SyncRep' and query_start < now() - interval '3 seconds'
      and application_name = current_setting('application_name')
  ) as waits
  where current_setting('transaction_read_only') = 'off'`;

/**
 * One connection that is checked every second. It says whether the database is up and which server
 * is the primary, sets the clock, ends abandoned sessions, and keeps the tenancy.
 */
export class PrimaryWatch extends EventEmitter<WatchEvents> {
  readonly clock = new DatabaseClock();
  readonly abandoned = new AbandonedSessions();
  readonly #servers: readonly Server[];
  readonly #tenant: Tenant;
  readonly #log: Logger;
  readonly #stopped = new AbortController();
  #primary: { server: Server; history: string | undefined } | undefined;
  #client: Session | undefined;
  #up = false;

  constructor(servers: readonly Server[], tenancy: Tenancy, log: Logger) {
    super();
    this.#servers = servers;
    this.#tenant = new Tenant(tenancy);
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

  /** `makeTables` is called first if the tenancy has to be a lease, which is kept in one. */
  async start(makeTables: () => Promise<unknown>): Promise<void> {
    await this.#connect(makeTables);
    void this.#watch();
  }

  async stop(): Promise<void> {
    this.#stopped.abort();
    const client = this.#client;
    if (!client) return;
    try {
      await this.#tenant.giveUp(client);
    } catch (error) {
      this.#log.debug({ err: error }, 'The lease on the database is left to run out');
    }
    void client.end();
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

  async #stillPrimary(client: Session): Promise<boolean> {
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

  async #connect(makeTables?: () => Promise<unknown>): Promise<void> {
    const { client, server } = await connectToPrimary(this.#servers, { query_timeout: 4_000 });
    try {
      await client.mark(this.abandoned.add);
      // Before the tenancy, which one of them may hold.
      await this.abandoned.reap(client);
      if (client.shared) await makeTables?.();
      await this.#tenant.take(client, () => this.#keptOut());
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

  #keptOut(): void {
    this.#stopped.signal.throwIfAborted();
    this.#up = false;
    this.emit('unreachable', 'another process holds the database');
  }

  async #check(client: Session): Promise<void> {
    const asked = performance.now();
    const [row] = await client.run<Check>({ text: check(this.#tenant.keeping(client)) });
    if (!row) throw new Error('The server has become read-only');
    // Behind a pooler, this may be the only sign of a crash or a failover.
    if (!row.kept) throw new Error('The lease on the database has ended');
    this.clock.sample(row.now, asked, performance.now());
    this.emit('checked', row.waits);
  }
}

/** Which installation this is, and its timeline, which a promotion changes. Some hosts hide both. */
async function historyOf(client: Session): Promise<string | undefined> {
  try {
    const text = `
      select system_identifier || left(pg_walfile_name(pg_current_wal_lsn()), 8) as history
      from pg_control_system()`;
    return (await client.run<{ history: string }>({ text }))[0]?.history;
  } catch (error) {
    if (error instanceof pg.DatabaseError) return undefined;
    throw error;
  }
}
