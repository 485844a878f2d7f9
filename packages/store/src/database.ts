import { Problem, reasonOf } from '@belfry/protocol';
import { Tasks, type Rest, type Stop } from '@belfry/tasks';
import pg from 'pg';
import type { Logger } from 'pino';
import { lengthOf } from './batching/arrays.ts';
import { overloaded } from './batching/batcher.ts';
import { Cleanup, type Horizon } from './connection/cleanup.ts';
import { causeOf, diskFull, isBug, refusesMoreConnections } from './connection/errors.ts';
import { retryable, storageFull, unavailable } from './connection/errors.ts';
import { DatabaseHealth } from './connection/health.ts';
import { SessionPool } from './connection/pool.ts';
import { PrimaryWatch } from './connection/primary-watch.ts';
import type { Tenancy } from './connection/tenancy.ts';
import { soleTrial, trial } from './connection/trial.ts';
import { serversOf } from './connection/url.ts';
import { migrate } from './migrate.ts';

/** SQL that each direct connection prepares once, under its name. */
export interface Statement {
  name: string;
  text: string;
  /** Its first value has one element for each request of a batch. */
  batched?: boolean;
  /** It only reads, or writes `unflushed`, and so is still run while commits stall. */
  flushless?: boolean;
  /** A chore runs it whether or not anything has happened, so it does not end a rest. */
  routine?: boolean;
}

/** A condition that lets its statement commit without waiting for the disk or a standby. */
export const unflushed = `set_config('synchronous_commit', 'off', true) is not null`;

/**
 * The most connections that a node holds, abandoned ones included. Each kind of batch uses one at a
 * time. The nodes that hold clients are the ones that a large cluster has many of.
 */
export const connectionLimits = { holdingClients: 4, other: 11 };

const maxWaitingForConnection = 2_000;
const trialEveryMs = 2_000;
/** A stall takes 7 s to show, and has to within 15 s. Each trial is a flush. */
const trialAtRestMs = 6_000;

export class Database {
  readonly watch: PrimaryWatch;
  readonly health: DatabaseHealth;
  readonly cleanup = new Cleanup();
  readonly rest: Rest;
  /** Hears of each batch that is sent. */
  onBatch: ((operation: string, size: number) => void) | undefined;
  readonly #pool: SessionPool;
  readonly #stopTrials: Stop;
  /** The server has said so since the last trial commit. It may have ended over it. */
  #diskIsFull = false;

  /** Connects, and applies any migrations that are due. */
  static async open(
    url: string,
    tenancy: Tenancy,
    log: Logger,
    maxConnections = connectionLimits.other,
  ): Promise<Database> {
    const watch = new PrimaryWatch(
      serversOf(url),
      tenancy,
      (servers) => migrate(servers, log),
      log,
    );
    try {
      await watch.start();
      return new Database(watch, maxConnections, log);
    } catch (error) {
      await watch.stop();
      throw error;
    }
  }

  private constructor(watch: PrimaryWatch, maxConnections: number, log: Logger) {
    this.watch = watch;
    this.rest = watch.rest;
    this.health = new DatabaseHealth(watch, log);
    this.#pool = new SessionPool(watch, maxConnections, (error) => {
      log.debug({ err: error }, 'An idle connection to PostgreSQL has ended');
    });
    watch.on('reconnected', () => this.cleanup.forget());
    watch.clock.on('jumped', () => this.cleanup.forget());
    this.#stopTrials = new Tasks(log).repeat(
      trial.name,
      trialEveryMs,
      () => this.#tryCommit(),
      this.rest,
      trialAtRestMs,
    );
  }

  /** A random name that all nodes on this database share. It changes if that is replaced. */
  get installation(): string {
    return this.watch.installation;
  }

  /** Whether a message can be committed, as far as is known. */
  get writable(): boolean {
    return this.watch.up && !this.health.commitsStall;
  }

  /**
   * Runs one statement as its own transaction. An outage is thrown as a passing Problem; the
   * statement may then have committed or not.
   */
  async query<Row extends object>(statement: Statement, values: unknown[] = []): Promise<Row[]> {
    const { name, text } = statement;
    const { turns } = this.#pool;
    if (!statement.flushless && !statement.routine) this.rest.stir();
    this.#checkCanRun(statement);
    if (turns.waiting >= maxWaitingForConnection && turns.hasWaiting(name)) throw overloaded();
    if (statement.batched) this.onBatch?.(statement.name, lengthOf(values[0]));
    for (let attempt = 1; ; attempt++) {
      try {
        const rows = await turns.run(name, () => {
          // Commits may have begun to stall while it waited.
          this.#checkCanRun(statement);
          return this.#pool.run<Row>({ name, text, values });
        });
        this.health.succeeded(statement.name);
        return rows;
      } catch (error) {
        this.rest.stir();
        if (error instanceof Problem) throw error;
        const state = error instanceof pg.DatabaseError ? (error.code ?? '') : '';
        const mayQueue = refusesMoreConnections(state, error) && this.#pool.stopGrowing();
        if (mayQueue) this.health.mention(reasonOf(error));
        if ((mayQueue || retryable.has(state)) && attempt < 3) continue;
        throw this.#failure(statement, state, error);
      }
    }
  }

  /** For a statement that always returns one row. */
  async queryRow<Row extends object>(statement: Statement, values?: unknown[]): Promise<Row> {
    const [row] = await this.query<Row>(statement, values);
    if (!row) throw new Error(`No row from ${statement.name}`);
    return row;
  }

  /** As when its password has changed. Throws, and keeps the old one, unless the new URL works. */
  useUrl(url: string): Promise<void> {
    return this.watch.moveTo(serversOf(url));
  }

  async close(): Promise<void> {
    await this.#stopTrials();
    await this.watch.stop();
    await this.#pool.end();
  }

  #checkCanRun(statement: Statement): void {
    const runsInStall = statement.flushless || statement === trial || statement === soleTrial;
    if (runsInStall ? this.watch.up : this.writable) return;
    throw this.#diskIsFull ? storageFull() : unavailable();
  }

  #failure({ name }: Statement, state: string, error: unknown): Error {
    this.health.failed(name, state, causeOf(state, error));
    if (isBug(state)) return new Error(`SQLSTATE ${state} in ${name}`);
    this.#diskIsFull ||= state === diskFull;
    const overFullDisk = state === diskFull || (this.#diskIsFull && state === '');
    return overFullDisk ? storageFull() : unavailable(error);
  }

  /** Finds commits that stall before any sender does, and is the only way out of that state. */
  async #tryCommit(): Promise<void> {
    let horizon: Horizon | undefined;
    try {
      [horizon] = await this.query<Horizon>(this.health.commitsStall ? soleTrial : trial);
      if (!horizon) return;
      if (this.health.commitsStall) this.cleanup.forget();
      this.cleanup.note(horizon);
      this.#diskIsFull = false;
    } finally {
      this.health.review(horizon !== undefined);
    }
  }
}
