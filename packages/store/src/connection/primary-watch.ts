import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '@belfry/protocol';
import { Rest, vital } from '@belfry/tasks';
import pg from 'pg';
import type { Logger } from 'pino';
import { AbandonedSessions } from './abandoned.ts';
import { DatabaseClock } from './clock.ts';
import { connectToPrimary, type Session } from './session.ts';
import { tablesMark, TablesWatch } from './tables-watch.ts';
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
  /** Just before `reconnected`: it is the database of another installation, such as a new one. */
  replaced: [];
  /** After each check: whether a commit has waited for a synchronous standby for seconds. */
  checked: [waitsForStandby: boolean];
  /** Another process took the database while this one was cut off from it. */
  displaced: [error: Error];
}

const checkEveryMs = 1_000;
/** A lease lasts 10 s, and a check may take 4 s. */
const checkAtRestMs = 3_000;
const retryEveryMs = 250;
const reapEveryMs = 50;
const patience = { query_timeout: 4_000 };

interface Check {
  now: number;
  waits: boolean;
  kept: boolean;
  tables: string | null;
}

const check = (keeping: string): string => `
  select ${keeping} as kept, clock_timestamp() as now, ${tablesMark} as tables, exists (
    select from pg_stat_get_activity(null)
    where wait_event = 'SyncRep' and query_start < now() - interval '3 seconds'
      and usesysid = (select oid from pg_roles where rolname = session_user)
      and datid = (select oid from pg_database where datname = current_database())
  ) as waits
  where current_setting('transaction_read_only') = 'off'`;

/**
 * One connection that is checked every second. It says whether the database is up and which server
 * is the primary, sets the clock, ends abandoned sessions, and keeps the tenancy.
 */
export class PrimaryWatch extends EventEmitter<WatchEvents> {
  readonly clock = new DatabaseClock();
  readonly abandoned = new AbandonedSessions();
  readonly rest: Rest;
  readonly #migrate: () => Promise<unknown>;
  readonly #tables: TablesWatch;
  readonly #tenant: Tenant;
  readonly #log: Logger;
  readonly #stopped = new AbortController();
  #servers: readonly Server[];
  #primary: { server: Server; history: string | undefined } | undefined;
  #client: Session | undefined;
  #up = false;
  #hasMoved = false;

  constructor(
    servers: readonly Server[],
    tenancy: Tenancy,
    migrate: (servers: readonly Server[]) => Promise<unknown>,
    log: Logger,
  ) {
    super();
    this.#migrate = (): Promise<unknown> => migrate(this.#servers);
    this.#tables = new TablesWatch(this.#migrate);
    this.#servers = servers;
    this.#tenant = new Tenant(tenancy);
    this.rest = new Rest(tenancy === 'alone');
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

  /** A random name that all nodes on this database share. */
  get installation(): string {
    return this.#tables.installation;
  }

  /** Takes the tenancy, and migrates. */
  async start(): Promise<void> {
    await this.#connect();
    vital('PostgreSQL', this.#watch());
    await this.#migrate();
    await withSession(this.#servers, (session) => this.#tables.learn(session));
  }

  /** Changes to a new URL of the same database. Throws, and keeps the old one, unless it works. */
  async moveTo(servers: readonly Server[]): Promise<void> {
    await withSession(servers, async (session, server) => {
      if (!(await this.#tables.areAt(session))) {
        throw new Error('It leads to another database. Restart the node to use that');
      }
      // The pool's next connection already goes there.
      if (this.#primary) this.#primary.server = server;
    });
    this.#servers = servers;
    this.#hasMoved = true;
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
    for (let installation = ''; ;) {
      await this.#pause();
      if (this.#stopped.signal.aborted) return;
      if (this.#client) ({ installation } = this);
      // One broken connection is not an outage: only a failure to open another is.
      if (this.#client && (await this.#stillPrimary(this.#client))) continue;
      this.rest.stir();
      try {
        const sameHistory = await this.#connect();
        if (installation !== '' && installation !== this.installation) this.emit('replaced');
        this.emit('reconnected', sameHistory);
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
      const timer = setTimeout(wake, this.rest.resting ? checkAtRestMs : checkEveryMs).unref();
      this.abandoned.on('changed', wake);
    });
  }

  async #stillPrimary(client: Session): Promise<boolean> {
    try {
      if (this.#hasMoved) throw new Error('There is a new URL');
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

  /** Returns whether the database has the same history as before. */
  async #connect(): Promise<boolean> {
    this.#hasMoved = false;
    const { client, server } = await connectToPrimary(this.#servers, patience);
    let sameHistory: boolean;
    try {
      await client.mark(this.abandoned.add);
      // Before the tenancy, which one of them may hold.
      await this.abandoned.reap(client);
      // A lease is kept in a table.
      if (client.shared && !this.#primary) await this.#migrate();
      await this.#tenant.take(client, () => this.#keptOut());
      const history = await historyOf(client);
      const sameServer = history !== undefined && history === this.#primary?.history;
      sameHistory = (await this.#confirmTables(client, sameServer)) && sameServer;
      await this.#check(client);
      this.#stopped.signal.throwIfAborted();
      this.#primary = { server, history };
    } catch (error) {
      void client.end();
      throw error;
    }
    this.#client = client;
    this.#up = true;
    return sameHistory;
  }

  /** A later step of connecting may fail, and the next try must still tell of a change. */
  async #confirmTables(client: Session, sameServer: boolean): Promise<boolean> {
    const same = await this.#tables.confirm(client, sameServer);
    if (same || !this.#primary) return true;
    this.#primary.history = undefined;
    this.#log.warn('The tables of the database have been restored or replaced');
    return false;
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
    if (this.#tables.differs(row.tables)) throw new Error('The tables have changed');
    this.clock.sample(row.now, asked, performance.now());
    this.emit('checked', row.waits);
  }
}

async function withSession<Result>(
  servers: readonly Server[],
  work: (session: Session, server: Server) => Promise<Result>,
): Promise<Result> {
  const { client, server } = await connectToPrimary(servers, patience);
  try {
    return await work(client, server);
  } finally {
    await client.end();
  }
}

/** Which server's data this is, and its timeline, which a promotion changes. Some hosts hide both. */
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
